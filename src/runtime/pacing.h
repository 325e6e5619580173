/* Lets StarPU's MPI thread share a core with a worker. Left alone, it polls without pause, and so
 * does an idle worker; each would take half of the core from the other. */
#ifndef OHMSTAR_RUNTIME_PACING_H
#define OHMSTAR_RUNTIME_PACING_H

#include "ranks.h"

/* `ranks` has StarPU-MPI's communicator. */
void pacing_start(const struct ranks *ranks);

/* Ends the MPI thread's sleep, when there are halos to send. Any thread may call it, at any time.
 */
void pacing_stir(void);

/* Before StarPU-MPI shuts down. It does nothing unless started. */
void pacing_stop(void);

#endif
