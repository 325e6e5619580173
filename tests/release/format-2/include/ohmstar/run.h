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
    /* On rank 0: after every step, and for what a user should be told. */
    void (*progress)(void *context, const ohmstar_progress *progress);
    void (*notice)(void *context, const char *text);
    /* At the end, for each of output.variables on each of this rank's tiles. */
    void (*fields)(void *context, const ohmstar_block *block);
} ohmstar_run_options;

/* One codelet's tasks on one kind of worker. */
typedef struct {
    const char *codelet;
    const char *worker; /* "cpu", "cuda" or "opencl" */
    long tasks;
    double seconds;
    double operations, bytes; /* counted, not measured */
} ohmstar_codelet_usage;

enum { OHMSTAR_USAGE_ROWS = 96 };

/* Where the workers' time went during the steps, over all ranks. */
typedef struct {
    int rows;
    ohmstar_codelet_usage row[OHMSTAR_USAGE_ROWS];
    double idle_share;  /* of the workers' time, that no task ran */
    double bytes_moved; /* between the memories of a host and its devices */
} ohmstar_usage;

typedef struct {
    long steps; /* from t = 0, as are the counts of repairs */
    double time;
    double seconds;               /* spent stepping */
    double cell_steps_per_second; /* stepping alone */
    double max_div_b;             /* times the cell width, over max |B| */
    long floors, failed_solves;
    long fallbacks; /* values replaced by a mean or a line, to keep them physical */
    long cpu_tasks, cuda_tasks, opencl_tasks;
    ohmstar_usage usage;
    ohmstar_totals first, last; /* at this run's start and end */
    bool has_l1_error;
    ohmstar_state l1_error; /* the mean |difference| from the exact solution */
    bool has_l1_error_q;    /* where output.variables has q */
    double l1_error_q;
} ohmstar_result;

/* `options` and `result` may be NULL. */
OHMSTAR_API ohmstar_status ohmstar_run(ohmstar_case *c, const ohmstar_run_options *options,
                                       ohmstar_result *result, ohmstar_error *error);

/* Goes on from the checkpoint in `dir`. `problem` is NULL unless it is the caller's own.
 * `overrides` is NULL, or a list of "section.key=value" that ends with NULL. */
OHMSTAR_API ohmstar_status ohmstar_resume(const char *dir, const ohmstar_problem *problem,
                                          const char *const *overrides,
                                          const ohmstar_run_options *options,
                                          ohmstar_result *result, ohmstar_error *error);

/* What a run of a case would take. Counts are doubles, since a mistyped case overflows a long. */
typedef struct {
    double dt, steps, snapshots;
    double cells, tiles;
    int dims, extent[3]; /* the grid's directions, and its cells along each */
    int tile[3];
    double bytes;      /* of memory, over all ranks */
    double host_bytes; /* what the host of rank 0 has */
} ohmstar_plan;

/* Checks the case, and writes nothing. */
OHMSTAR_API ohmstar_status ohmstar_check(ohmstar_case *c, ohmstar_plan *plan, ohmstar_error *error);

#ifdef __cplusplus
}
#endif
#endif
