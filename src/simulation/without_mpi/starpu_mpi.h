/* A simulation is one process, and its StarPU has no MPI. None of these calls is reached. */
#ifndef OHMSTAR_SIMULATION_STARPU_MPI_H
#define OHMSTAR_SIMULATION_STARPU_MPI_H

#include <mpi.h>
#include <starpu.h>

static inline int no_starpu_mpi(int unused, ...)
{
    (void)unused;
    return -ENOSYS;
}

#define starpu_mpi_init_comm(...) no_starpu_mpi(0, __VA_ARGS__)
#define starpu_mpi_irecv_detached(...) no_starpu_mpi(0, __VA_ARGS__)
#define starpu_mpi_isend_detached(...) no_starpu_mpi(0, __VA_ARGS__)
#define starpu_mpi_wait_for_all(...) no_starpu_mpi(0, __VA_ARGS__)
#define starpu_mpi_shutdown() no_starpu_mpi(0)

#endif
