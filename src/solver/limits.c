#include <ohmstar/bench.h>

#include "backends/backends.h"
#include "stepper/stepper.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

static double thread_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

ohmstar_status ohmstar_measure_core(ohmstar_work *per_second, ohmstar_error *error)
{
    enum { LENGTH = 1 << 24, REPEATS = 3 }; /* two such arrays outgrow any cache that a core has */
    double *x = calloc(2L * LENGTH, sizeof *x);
    if (!x)
        return ohmstar_fail(error, OHMSTAR_SYSTEM, "out of memory");
    double *volatile y = x + LENGTH;
    memset(x, 1, 2L * LENGTH * sizeof *x);
    *per_second = (ohmstar_work){0, 0};
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const double start = thread_seconds(), operations = cpu_spin(1 << 22),
                     middle = thread_seconds();
        double *restrict sum = y;
        for (long i = 0; i < LENGTH; i++)
            sum[i] += x[i];
        const double bytes = 3.0 * LENGTH * sizeof *x;
        per_second->bytes = fmax(per_second->bytes, bytes / (thread_seconds() - middle));
        per_second->operations = fmax(per_second->operations, operations / (middle - start));
    }
    free(x);
    return OHMSTAR_OK;
}

ohmstar_status ohmstar_count_device_step(ohmstar_case *c, ohmstar_work *per_cell,
                                         ohmstar_error *error)
{
    const struct settings *settings = NULL;
    const ohmstar_status status = case_settings(c, &settings, error);
    if (status)
        return status;
    const struct solver_size size =
        solver_size(settings, (struct solver_team){.ranks = 1, .devices = 1});
    const struct tiling tiling = tiling_of(&settings->grid, size.tile, 1);
    const struct setup setup = setup_of(settings, tile_shape(&tiling, (int[3]){0, 0, 0}));
    const struct rounds rounds = rounds_of(tableau_of(settings->scheme.integrator));
    const struct cost cost = device_step_cost(&setup, &rounds, settings->runtime.fuse);
    const double cells = (double)setup.shape.cells[0] * setup.shape.cells[1] * setup.shape.cells[2];
    *per_cell = (ohmstar_work){cost.operations / cells, cost.bytes / cells};
    return OHMSTAR_OK;
}
