/* One run, from its case to its summary. Every rank has one, and all get the same status. */
#ifndef OHMSTAR_RUN_RUN_H
#define OHMSTAR_RUN_RUN_H

#include "io/checkpoint.h"
#include "io/folder.h"
#include "io/history.h"
#include "runtime/runtime.h"

#include <ohmstar/run.h>

struct run {
    ohmstar_run_options options;
    struct ranks ranks;
    double start_seconds;
    struct folder folder;
    struct checkpoint origin; /* open until a resumed run has been restored from it */
    bool resumed;
    const char *damaged; /* the name of a checkpoint that had to be passed over */

    const struct settings *settings;
    struct output output;
    struct history history;
    struct workers workers;
    struct solver *solver;

    struct milestone at; /* the last step that all ranks found sound */
    ohmstar_result result;
    ohmstar_error error;
};

/* run.c */
ohmstar_status run_open(struct run *run, const ohmstar_run_options *options);
ohmstar_status run_case(struct run *run, ohmstar_case *c);
/* Hands the outcome to the caller, whose pointers may be NULL. */
ohmstar_status run_close(struct run *run, ohmstar_status status, ohmstar_result *result,
                         ohmstar_error *error);
void run_notice(const struct run *run, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
double wall_seconds(void);

static inline ohmstar_status run_agree(struct run *run, ohmstar_status status)
{
    return ranks_agree(&run->ranks, status, &run->error);
}

static inline ohmstar_status run_allocated(struct run *run, bool allocated)
{
    return run_agree(run, allocated ? OHMSTAR_OK
                                    : ohmstar_fail(&run->error, OHMSTAR_SYSTEM, "out of memory"));
}

/* plan.c */
ohmstar_status run_check_memory(struct run *run, const struct solver_size *size);

/* loop.c: steps until the end, a stop or a failure. */
ohmstar_status run_steps(struct run *run);

/* outcome.c: these explain why a run ended early. `reached` is the solver's present state. */
ohmstar_status run_stopped(struct run *run, int signal);
ohmstar_status run_unphysical(struct run *run, const struct failure *failure,
                              const struct milestone *reached);

/* usage.c: waits for all tasks. */
void run_sum_usage(struct run *run);

/* accuracy.c: finds the L1 errors, and gives the caller the fields. */
ohmstar_status run_read_fields(struct run *run);

#endif
