#include "solver/solver.h"

#include "solver/object.h"

#include "runtime/ranks.h"
#include "runtime/runtime.h"
#include "solver/feeding.h"
#include "solver/setup.h"
#include "solver/tile_size.h"
#include "stepper/tableau.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* Kernels number a tile's cells, and StarPU an array's values, in 32 bits. */
static bool tile_fits(const struct tiling *tiling, const struct setup *setup)
{
    double values = CAUSES;
    for (int slot = 0; slot < ARRAYS; slot++)
        values = fmax(values, setup->extent[slot].fields * setup->extent[slot].stages);
    for (int d = 0; d < tiling->grid->dims; d++)
        values *= tiling->size[d] + 2.0 * ALIGNMENT;
    return values < UINT_MAX;
}

static bool arrays_fit(const struct tiles *tiles)
{
    long largest = 0;
    for (long n = 0; n < tiles->count; n++) {
        for (int slot = 0; slot < ARRAYS; slot++) {
            const long length = array_length(&tiles->tile[n].setup, slot);
            largest = length > largest ? length : largest;
        }
    }
    return tasks_can_allocate(largest);
}

ohmstar_status solver_create(const struct settings *settings, const struct scales *scales,
                             struct solver_team team, struct solver **created, ohmstar_error *error)
{
    /* Hosts may differ in their caches, and all must cut the grid alike. */
    int size[3];
    struct setup setup = setup_of(settings, scales);
    choose_tile(settings, &setup, team, size);
    const struct ranks ranks = ranks_of(runtime_comm());
    ranks_broadcast(&ranks, 0, size, sizeof size);
    const struct tiling tiling = tiling_of(&settings->grid, size, team.ranks);

    *created = NULL;
    if (!tile_fits(&tiling, &setup))
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "grid.tile: a tile of %d x %d x %d cells is too large to index",
                            tiling.size[0], tiling.size[1], tiling.size[2]);
    struct solver *solver = calloc(1, sizeof *solver);
    if (!solver)
        return ohmstar_fail(error, OHMSTAR_SYSTEM, "out of memory");
    solver->settings = settings;
    solver->features = setup.features;
    solver->unit = setup.unit;
    setup.callback = settings->own.source_function ? (uintptr_t)&solver->callback : 0;
    struct stepper *stepper = &solver->stepper;
    stepper->rounds = rounds_of(tableau_of(settings->scheme.integrator));
    if (tiles_create(&stepper->tiles, &setup, tiling, team.rank))
        solver->seen = calloc((size_t)stepper->tiles.count + 1, sizeof *solver->seen);
    if (!solver->seen || !feeding_open(solver) ||
        !stepper_prepare(stepper, settings->runtime.fuse) || !arrays_fit(&stepper->tiles) ||
        !tasks_open(stepper->scratch)) {
        solver_free(solver);
        return ohmstar_fail(error, OHMSTAR_SYSTEM,
                            "a worker has too little memory for tiles of %d x %d x %d cells; make "
                            "grid.tile smaller",
                            tiling.size[0], tiling.size[1], tiling.size[2]);
    }
    *created = solver;
    return OHMSTAR_OK;
}

void solver_free(struct solver *solver)
{
    if (!solver)
        return;
    solver_wait(solver);
    feeding_close(solver);
    stepper_free(&solver->stepper);
    tasks_close();
    free(solver->seen);
    free(solver);
}

static void submit_for_all(const struct stepper *stepper, enum side_task task)
{
    for (long n = 0; n < stepper->tiles.count; n++)
        stepper_submit(stepper, n, task);
}

/* The current is a change of E over a step, and errors in E would swamp it in a sliver of one. */
static bool is_sliver(const struct settings *settings, double dt)
{
    const double every = settings->output.every;
    return dt < 0.1 * fmin(time_step(settings), every > 0 ? every : INFINITY);
}

static bool has_pending_current(const struct solver *solver)
{
    return solver->at.pending > 0 && !is_sliver(solver->settings, solver->at.dt);
}

static bool gives_current(const struct solver *solver, double dt)
{
    const struct tableau *tableau = tableau_of(solver->settings->scheme.integrator);
    if (tableau->pending > 0)
        return has_pending_current(solver);
    if (tableau->stiffly_accurate)
        return solver->at.pending == 0 && !is_sliver(solver->settings, dt);
    /* The others leave an error in E for the next step to remove, which cancels only between steps
     * of equal length. */
    return solver->at.pending == 0 && fabs(dt - solver->at.dt) < 1e-5 * dt;
}

/* For the tasks that observe the state. */
static void stand_at(struct solver *solver, struct instant at)
{
    solver->at = at;
    solver->stepper.step = (struct step){solver->stepper.step.number, at.time, at.dt, at.pending,
                                         has_pending_current(solver)};
}

void solver_begin(struct solver *solver, struct instant at)
{
    stand_at(solver, at);
    const struct stepper *stepper = &solver->stepper;
    const bool senses = solver->fresh && solver->settings->scheme.fallback != FALLBACK_NONE;
    if (senses || solver->lacks_eta) {
        submit_for_all(stepper, TASK_SEND_PRIMITIVES);
        tiles_exchange(&stepper->tiles, HALO_PRIMITIVES, false);
    }
    if (senses)
        submit_for_all(stepper, TASK_FIRST_FLAGS);
    if (solver->lacks_eta)
        submit_for_all(stepper, TASK_FIRST_RESISTIVITY);
    submit_for_all(stepper, TASK_SEND_MEANS);
    tiles_exchange(&stepper->tiles, HALO_MEANS, true);
}

struct instant solver_step(struct solver *solver, long number, double time, double dt)
{
    solver->stepper.step = (struct step){(unsigned)number, solver->at.time, dt, solver->at.pending,
                                         gives_current(solver, dt)};
    stepper_step(&solver->stepper);
    solver->stepped = true;
    const double pending = tableau_of(solver->settings->scheme.integrator)->pending * dt;
    stand_at(solver, (struct instant){time, dt, pending});
    return solver->at;
}

void solver_drive(struct solver *solver, struct drive drive)
{
    solver->drive = drive;
}

ohmstar_status solver_boundary_error(const struct solver *solver, ohmstar_error *error)
{
    if (!solver->boundary.failed)
        return OHMSTAR_OK;
    *error = solver->boundary.error;
    return error->status;
}

void solver_wait(struct solver *solver)
{
    (void)solver;
    starpu_task_wait_for_all();
}
