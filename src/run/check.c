#include "check.h"
#include "schedule.h"

#include "problems/file/file.h"
#include "runtime/binding.h"
#include "runtime/topology.h"
#include "tasks/simulated.h"

#include <math.h>
#include <string.h>

static const double gibibyte = 1 << 30;

/* This rank's. */
static double peak_bytes(const struct run *run, const struct solver_size *size)
{
    const double cells = (double)cell_count(&run->settings->grid) / run->ranks.count;
    /* A file's variables are gathered one at a time, and traded between ranks. */
    const int arrays = !run->settings->output.dir ? 0 : run->ranks.count > 1 ? 4 : 2;
    return size->bytes + cells * (arrays * (double)sizeof(double) +
                                  file_problem_bytes_per_cell(run->settings, size->tile));
}

ohmstar_status run_check_memory(struct run *run, const struct solver_size *size,
                                const struct allowance *allowance)
{
    const double bytes = peak_bytes(run, size), present = topology_memory();
    struct ranks host = ranks_on_host(&run->ranks);
    double needed = allowance->resident + bytes;
    ranks_combine(&host, &needed, 1, MPI_DOUBLE, MPI_SUM);
    ranks_close(&host);
    if (SIMULATED)
        return OHMSTAR_OK;
    if (needed > present)
        return ohmstar_fail(&run->error, OHMSTAR_SYSTEM,
                            "the grid needs %.1f GiB of memory on this host, which has %.1f GiB: "
                            "lower grid.cells, or spread the ranks over more hosts",
                            needed / gibibyte, present / gibibyte);
    const bool has_writer = run->settings->output.dir;
    return allowance_for_grid(allowance, bytes + size->reserve, (int)starpu_worker_get_count() + 1,
                              has_writer, &run->error);
}

/* As far as can be told without starting the devices. */
static struct solver_team likely_team(const struct run *run)
{
    const struct runtime_settings *keys = &run->settings->runtime;
    const int cores = binding_take(&run->ranks).cores;
    binding_release();
    int most[] = {keys->cpus == AUTO ? cores : keys->cpus,
                  (keys->cuda == AUTO ? 0 : keys->cuda) +
                      (keys->opencl == AUTO ? 0 : keys->opencl)};
    ranks_combine(&run->ranks, most, 2, MPI_INT, MPI_MAX);
    return (struct solver_team){
        .rank = run->ranks.rank, .ranks = run->ranks.count, .cpus = most[0], .devices = most[1]};
}

ohmstar_status ohmstar_check(ohmstar_case *c, ohmstar_plan *plan, ohmstar_error *error)
{
    struct run run;
    if (run_open(&run, NULL) || run_agree(&run, case_settings(c, &run.settings, &run.error)) ||
        check_columns(c, run.settings, &run.error) ||
        run_agree(&run, runtime_check(run.settings, run.ranks.count, &run.error)) ||
        file_problem_check(run.settings, &run.ranks, &run.error))
        return run_close(&run, run.error.status, NULL, error);
    const struct solver_size size = solver_size(run.settings, &run.at.scales, likely_team(&run));
    const struct remainder left = schedule_remainder(run.settings, &run.at);
    int written = 0; /* streams, each with a snapshot at the start */
    for (int n = 0; n <= run.settings->further_streams; n++)
        written += stream_of(run.settings, n)->every >= 0;
    *plan = (ohmstar_plan){
        .dt = time_step(run.settings),
        .steps = left.steps,
        .snapshots = run.settings->output.dir ? written + left.snapshots : 0,
        .cells = (double)cell_count(&run.settings->grid),
        .tiles = (double)size.tiles,
        .bytes = peak_bytes(&run, &size),
        .host_bytes = topology_memory(),
    };
    plan->dims = run.settings->grid.dims;
    memcpy(plan->extent, run.settings->grid.cells, sizeof plan->extent);
    memcpy(plan->tile, size.tile, sizeof plan->tile);
    ranks_combine(&run.ranks, &plan->bytes, 1, MPI_DOUBLE, MPI_SUM);
    return run_close(&run, OHMSTAR_OK, NULL, error);
}
