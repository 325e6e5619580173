/* Starting and stopping StarPU. */
#ifndef OHMSTAR_RUNTIME_RUNTIME_H
#define OHMSTAR_RUNTIME_RUNTIME_H

#include "case/settings.h"

#include <mpi.h>

struct workers {
    int cpus, cuda, opencl;
    const char *scheduler;
};

/* `comm` holds the run's ranks, with MPI_THREAD_MULTIPLE; it is MPI_COMM_NULL for a lone process,
 * which then never calls MPI. All ranks call this together, and all fail if one does. */
ohmstar_status runtime_start(const struct settings *settings, MPI_Comm comm,
                             struct workers *workers, ohmstar_error *error);
void runtime_stop(void);

/* Checks the keys that do not depend on the machine. */
ohmstar_status runtime_check(const struct settings *settings, int ranks, ohmstar_error *error);

/* The communicator of the halos; MPI_COMM_NULL for a lone process. */
MPI_Comm runtime_comm(void);

#endif
