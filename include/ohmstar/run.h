/* Running a case. Under mpirun every rank makes the same calls and gets the same status. */
#ifndef OHMSTAR_RUN_H
#define OHMSTAR_RUN_H

#include "case.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    long step;
    double time, end;
    double cell_steps_per_second;
    double seconds_left;
    double fraction; /* of the run that is done */
} ohmstar_progress;

/* One variable on one tile: point values at cell centres, x fastest. */
typedef struct {
    const char *variable;
    int lower[3], count[3]; /* in global cells */
    int cells[3];           /* of the whole grid */
    const double *values;
} ohmstar_block;

typedef struct {
    bool overwrite;
    void *context; /* for the callbacks */
    void (*progress)(void *context, const ohmstar_progress *progress);
    void (*notice)(void *context, const char *text);
    /* At the end, for each of output.variables on each of this rank's tiles. */
    void (*fields)(void *context, const ohmstar_block *block);
} ohmstar_run_options;

typedef struct {
    long steps;
    double time;
    double cell_steps_per_second; /* stepping alone */
    double max_div_b;             /* times the cell width, over max |B| */
    long floors, failed_solves;
    long cpu_tasks, cuda_tasks, opencl_tasks;
    ohmstar_totals first, last; /* at this run's start and end */
    bool has_l1_error;
    ohmstar_state l1_error; /* the mean |difference| from the exact solution */
} ohmstar_result;

/* `options` and `result` may be NULL. */
OHMSTAR_API ohmstar_status ohmstar_run(ohmstar_case *c, const ohmstar_run_options *options,
                                       ohmstar_result *result, ohmstar_error *error);

#ifdef __cplusplus
}
#endif
#endif
