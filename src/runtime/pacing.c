/* StarPU has no hook in its polling loop, but it runs a message's callback there. So a rank keeps
 * one message to itself going, whose callback sleeps while there is nothing to do. Lowering the
 * thread's priority or having it yield would instead cost every message whole time slices. */
#include "pacing.h"

#include <semaphore.h>
#include <starpu_mpi.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <time.h>

/* In nanoseconds. Naps double while no halo arrives and no worker waits. */
enum { SHORTEST_NAP = 50000, LONGEST_NAP = 2000000 };

static struct {
    struct ranks ranks;
    int hook;
    long nap;
    starpu_data_handle_t sent, received;
    char bytes[2];
    atomic_bool going, worker_waits;
    sem_t ended;
} pacer;

static unsigned rest_worker(void *unused)
{
    (void)unused;
    atomic_store(&pacer.worker_waits, true);
    nanosleep(&(struct timespec){.tv_nsec = SHORTEST_NAP}, NULL);
    return 0;
}

static void rest_poller(void)
{
    int backlog;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, pacer.ranks.comm, &backlog, MPI_STATUS_IGNORE);
    if (atomic_exchange(&pacer.worker_waits, false) || backlog)
        pacer.nap = SHORTEST_NAP;
    if (backlog)
        return;
    nanosleep(&(struct timespec){.tv_nsec = pacer.nap}, NULL);
    pacer.nap = 2 * pacer.nap < LONGEST_NAP ? 2 * pacer.nap : LONGEST_NAP;
}

static void go_round(void *unused)
{
    (void)unused;
    if (!atomic_load(&pacer.going)) {
        sem_post(&pacer.ended);
        return;
    }
    rest_poller();
    /* No halo goes from a rank to itself, so any tag will do. */
    const struct ranks *ranks = &pacer.ranks;
    starpu_mpi_irecv_detached(pacer.received, ranks->rank, 0, ranks->comm, go_round, NULL);
    starpu_mpi_isend_detached(pacer.sent, ranks->rank, 0, ranks->comm, NULL, NULL);
}

static starpu_data_handle_t register_byte(char *byte)
{
    starpu_data_handle_t handle;
    starpu_variable_data_register(&handle, STARPU_MAIN_RAM, (uintptr_t)byte, 1);
    /* Else each message would be a task, and a wait for all tasks might never end. */
    starpu_data_set_sequential_consistency_flag(handle, 0);
    return handle;
}

void pacing_start(const struct ranks *ranks)
{
    pacer.ranks = *ranks;
    pacer.nap = SHORTEST_NAP;
    pacer.sent = register_byte(&pacer.bytes[0]);
    pacer.received = register_byte(&pacer.bytes[1]);
    pacer.hook = starpu_idle_hook_register(rest_worker, NULL);
    sem_init(&pacer.ended, 0, 0);
    atomic_store(&pacer.going, true);
    go_round(NULL);
}

void pacing_stop(void)
{
    if (!atomic_exchange(&pacer.going, false))
        return;
    while (sem_wait(&pacer.ended) != 0)
        continue; /* a signal came */
    sem_destroy(&pacer.ended);
    starpu_idle_hook_deregister(pacer.hook);
    starpu_data_unregister(pacer.sent);
    starpu_data_unregister(pacer.received);
}
