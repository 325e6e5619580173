/* The memory that a solver will take. */
#include "solver/solver.h"

#include "runtime/pages.h"
#include "solver/setup.h"
#include "solver/tile_size.h"
#include "stepper/stepper.h"
#include "stepper/tableau.h"

#include <string.h>

/* StarPU's own records, as measured in 1.3.10. A handle has a replica for each memory node, with a
 * request from each other one; in 1.4 that is a list with two ends. */
enum {
    REQUEST_BYTES = STARPU_MAJOR_VERSION == 1 && STARPU_MINOR_VERSION < 4 ? 8 : 16,
    HANDLE_BYTES = 1300 + STARPU_MAXNODES * (96 + STARPU_MAXNODES * REQUEST_BYTES),
    TASK_BYTES = 1450,
    TASK_BUFFER_BYTES = 212
};

/* Where tiles are many. */
enum { STEPS_IN_FLIGHT = 3 };

/* How well malloc packs them varies. */
static void add_records(struct solver_size *size, double bytes)
{
    size->bytes += bytes;
    size->reserve += 0.25 * bytes;
}

static void add_handles(struct solver_size *size, double count, long doubles)
{
    const size_t bytes = (size_t)doubles * sizeof(double);
    size->bytes += count * (double)bytes;
    size->reserve += count * (double)pages_padding(bytes);
    add_records(size, doubles ? count * HANDLE_BYTES : 0);
}

/* The copies that files and measurements are made from. */
static void add_copies(struct solver_size *size, double count, const struct settings *settings,
                       const struct setup *setup)
{
    struct solver_size observed = {0};
    add_handles(&observed, count, array_length(setup, SLOT_OBSERVED));
    const bool measures = formula_variables(settings->own.column_values) & STENCIL_VARIABLES;
    const bool exports = settings->output.dir || settings->problem->exact;
    /* A program may yet ask for the last fields. */
    size->reserve += (1 + measures) * observed.reserve + (exports ? 0 : observed.bytes);
    size->bytes += (exports + measures) * observed.bytes;
    if (settings->output.dir)
        add_handles(size, count, array_length(setup, SLOT_SAVED));
}

/* Returns the scratch that a core needs for them, in doubles. */
static long add_tiles(struct solver_size *size, double count, const struct settings *settings,
                      const struct setup *setup)
{
    for (int slot = 0; slot < SLOT_OBSERVED; slot++)
        add_handles(size, count, array_length(setup, slot));
    add_copies(size, count, settings, setup);
    for (int n = 0; n < HALOS * NEIGHBOURS; n++) {
        const int neighbour = n % NEIGHBOURS;
        add_handles(size, count, halo_length(setup, n / NEIGHBOURS, neighbour, true));
        if (halo_is_fixed(&setup->shape, neighbour))
            add_handles(size, count, halo_length(setup, n / NEIGHBOURS, neighbour, false));
    }
    const struct rounds rounds = rounds_of(tableau_of(settings->scheme.integrator));
    const struct step_cost step =
        step_cost(setup, &rounds, settings->runtime.fuse, (struct speed){1, 1});
    const size_t tasks = step.tasks * (TASK_BYTES + sizeof(struct task_argument)) +
                         (size_t)step.buffers * TASK_BUFFER_BYTES;
    add_records(size, count * (double)(sizeof(struct tile) + STEPS_IN_FLIGHT * tasks));
    return step.scratch;
}

struct solver_size solver_size(const struct settings *settings, const struct scales *scales,
                               struct solver_team team)
{
    struct solver_size size = {0};
    struct setup setup = setup_of(settings, scales);
    choose_tile(settings, &setup, team, size.tile);
    const struct tiling tiling = tiling_of(&settings->grid, size.tile, team.ranks);
    size.tiles = tiling_total(&tiling);
    memcpy(size.tile, tiling.size, sizeof size.tile);
    const long own = rank_first_tile(&tiling, team.rank + 1) - rank_first_tile(&tiling, team.rank);

    /* Tiles differ only in whether they are the first or the last along an axis. */
    long scratch = 0;
    for (int kind = 0; kind < 27; kind++) {
        int at[3];
        double count = (double)own / (double)size.tiles;
        for (int d = 0, digits = kind; d < 3; d++, digits /= 3) {
            const int along = tiling.count[d];
            at[d] = (int[]){0, 1, along - 1}[digits % 3];
            count *= (int[]){1, along > 2 ? along - 2 : 0, along > 1}[digits % 3];
        }
        if (count == 0)
            continue;
        setup.shape = tile_shape(&tiling, at);
        const long needed = add_tiles(&size, count, settings, &setup);
        scratch = needed > scratch ? needed : scratch;
    }
    add_handles(&size, team.cpus, scratch);
    return size;
}
