/* The subcommands. Each gets the words after its name, in a list that ends with NULL. Under mpirun
 * all ranks run it, and only rank 0's standard output is kept. */
#ifndef OHMSTAR_APP_COMMANDS_H
#define OHMSTAR_APP_COMMANDS_H

#include <ohmstar/ohmstar.h>

typedef ohmstar_status command(char **words, ohmstar_error *error);

command command_run, command_resume, command_check, command_problems, command_info, command_bench;
command command_tune;

/* Removes `flag` from the words, and returns whether it was there. */
bool take_flag(char **words, const char *flag);

/* Fails if a word is an option: call it after taking those that are known. */
ohmstar_status refuse_options(char **words, ohmstar_error *error);

/* Opens the case `name` and applies the overrides, on all ranks or on none. */
ohmstar_status open_case(const char *name, char **overrides, ohmstar_case **c,
                         ohmstar_error *error);

/* The same for the words CASE [section.key=value ...]. */
ohmstar_status open_named_case(char **words, ohmstar_case **c, ohmstar_error *error);

#endif
