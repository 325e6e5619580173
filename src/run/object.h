/* The state of a run, its notices and its clock. Every rank has one, and all get the same status.
 */
#ifndef OHMSTAR_RUN_OBJECT_H
#define OHMSTAR_RUN_OBJECT_H

#include "values.h"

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
    char *origin_case;        /* its case, which outlasts it */
    bool resumed;
    const char *damaged; /* the name of a checkpoint that had to be passed over */

    const struct settings *settings;
    struct output output;
    struct history history;
    struct workers workers;
    struct solver *solver;

    struct milestone at; /* the last step that all ranks found sound */
    struct {
        long step; /* negative: there is none */
        double time;
    } saved; /* the newest checkpoint that has gone to the writer */
    struct {
        char haste[400]; /* the notice, or empty */
        struct flaws flaws;
    } warned;
    struct totals totals; /* at the end */
    ohmstar_result result;
    struct named_values values;
    ohmstar_error error;
};

ohmstar_status run_open(struct run *run, const ohmstar_run_options *options);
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

#endif
