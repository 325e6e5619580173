/* The scheduling policies: StarPU's, and one that runs each task at its tile's home. */
#ifndef OHMSTAR_RUNTIME_POLICY_H
#define OHMSTAR_RUNTIME_POLICY_H

#include <starpu.h>

extern struct starpu_sched_policy home_policy;

/* Each in turn; NULL after the last. */
struct starpu_sched_policy *policy_numbered(int number);

#endif
