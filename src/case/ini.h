/* The syntax of case files, both ways. */
#ifndef OHMSTAR_CASE_INI_H
#define OHMSTAR_CASE_INI_H

#include "entries.h"

ohmstar_status ini_read(const char *text, const char *origin, struct entries *entries,
                        ohmstar_error *error);

/* Keys of one section must be together. The caller frees `text`. */
ohmstar_status ini_write(const struct entries *entries, char **text, ohmstar_error *error);

/* Puts "file:line: " before the message, if there is a file. Returns OHMSTAR_BAD_INPUT. */
ohmstar_status ini_locate(const char *file, int line, ohmstar_error *error);

#endif
