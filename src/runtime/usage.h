/* Where this rank's workers spent their time. */
#ifndef OHMSTAR_RUNTIME_USAGE_H
#define OHMSTAR_RUNTIME_USAGE_H

#include "tasks/timing.h"

/* Doubles only, all of which add up over ranks. */
struct usage {
    struct codelet_time codelet[CODELETS][WORKER_KINDS];
    double worker_seconds[WORKER_KINDS]; /* busy or idle */
    double bytes_between_memories;       /* by StarPU's own count */
};

/* Counts from now on. runtime_start calls it too. */
void runtime_usage_reset(void);
void runtime_usage(struct usage *usage);

#endif
