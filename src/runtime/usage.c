#include "usage.h"

#include "tasks/simulated.h"

static double since; /* microseconds */
static double bytes_moved;

/* Reading a bus's count clears it. */
static void read_buses(void)
{
    for (int bus = 0; bus < starpu_bus_get_count(); bus++) {
        struct starpu_profiling_bus_info info;
        starpu_bus_get_profiling_info(bus, &info);
        bytes_moved += (double)info.transferred_bytes;
    }
}

void runtime_usage_reset(void)
{
    starpu_task_wait_for_all(); /* a task is counted after its results are out */
    read_buses();
    bytes_moved = 0;
    timing_reset();
#ifdef STARPU_SIMGRID
    simulated_ideal_seconds();
#endif
    since = starpu_timing_now();
}

void runtime_usage(struct usage *usage)
{
    read_buses();
    *usage = (struct usage){.bytes_between_memories = bytes_moved};
    timing_read(usage->codelet);
    const double seconds = 1e-6 * (starpu_timing_now() - since);
    for (int worker = 0; worker < (int)starpu_worker_get_count(); worker++)
        usage->worker_seconds[worker_kind(worker)] += seconds;
}
