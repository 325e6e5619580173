#include "commands.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static const struct subcommand {
    const char *name, *arguments, *summary;
    command *run;
} subcommands[] = {
    {"run", "CASE [section.key=value ...] [--overwrite]",
     "Run a case: an .ini file, or a built-in problem. --overwrite replaces an earlier run.",
     command_run},
    {"resume", "DIR [section.key=value ...]", "Go on from DIR/checkpoint.nc.", command_resume},
    {"check", "CASE [section.key=value ...]",
     "Print the whole case as an .ini file, with its steps and memory.", command_check},
    {"problems", "", "List the built-in problems.", command_problems},
    {"info", "[runtime.key=value ...]",
     "Show the build, the machine, and each rank's cores and workers.", command_info},
    {"bench", "[section.key=value ...]",
     "Measure each codelet and the whole step, on the Alfven wave.", command_bench},
    {"tune", "CASE [section.key=value ...] [--budget SECONDS] [--csv FILE] [--overwrite]",
     "Calibrate, then rank schedulers and tile sizes: by default for 60 s, into tune.csv.",
     command_tune},
};

enum { SUBCOMMANDS = sizeof subcommands / sizeof *subcommands };

static void describe(FILE *stream, const struct subcommand *subcommand)
{
    fprintf(stream, "  ohmstar %s%s%s\n      %s\n", subcommand->name,
            *subcommand->arguments ? " " : "", subcommand->arguments, subcommand->summary);
}

static void print_help(FILE *stream)
{
    fputs("Ohmstar: fourth-order resistive relativistic MHD\n\nUsage:\n", stream);
    for (int i = 0; i < SUBCOMMANDS; i++)
        describe(stream, &subcommands[i]);
    fputs("  ohmstar --help | --version\n"
          "\nExamples:\n"
          "  ohmstar run rotor grid.cells=200,200 physics.eta=1e-3\n"
          "  ohmstar check rotor > mine.ini\n"
          "  mpirun -n 4 ohmstar run mine.ini\n"
          "\nExit codes:\n"
          "  0 finished; 2 bad input; 3 the solution became unphysical;\n"
          "  4 a file, memory or device failed; 75 stopped early, with a checkpoint\n",
          stream);
}

static ohmstar_status dispatch(char **words, ohmstar_error *error)
{
    const bool help = take_flag(words, "--help") + take_flag(words, "-h") > 0;
    if (*words && strcmp(*words, "--version") == 0) {
        printf("ohmstar %s\n", ohmstar_version());
        return OHMSTAR_OK;
    }
    if (*words ? strcmp(*words, "help") == 0 : help) {
        print_help(stdout);
        return OHMSTAR_OK;
    }
    if (!*words) {
        if (ohmstar_rank() == 0)
            print_help(stderr);
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "name a command");
    }
    for (int i = 0; i < SUBCOMMANDS; i++) {
        if (strcmp(*words, subcommands[i].name) != 0)
            continue;
        if (!help)
            return subcommands[i].run(words + 1, error);
        puts("Usage:");
        describe(stdout, &subcommands[i]);
        return OHMSTAR_OK;
    }
    return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "unknown command %s; see `ohmstar --help`",
                        *words);
}

int main(int argc, char **argv)
{
    (void)argc;
    ohmstar_error error = {0};
    ohmstar_status status = ohmstar_start(&error);
    const bool speaks = ohmstar_rank() == 0;
    if (!speaks && !freopen("/dev/null", "w", stdout))
        return OHMSTAR_SYSTEM;
    if (!status)
        status = dispatch(argv + 1, &error);
    if (fflush(stdout) != 0 && errno != EPIPE && !status)
        status = ohmstar_fail(&error, OHMSTAR_SYSTEM, "cannot print: %s", strerror(errno));
    /* Before MPI ends, since a launcher kills all ranks once one has exited with an error. */
    if (status && speaks)
        fprintf(stderr, "ohmstar: %s\n", error.message);
    ohmstar_finish();
    return (int)status;
}
