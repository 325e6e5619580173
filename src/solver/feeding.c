#include "solver/feeding.h"

#include "solver/driver.h"
#include "solver/sampler.h"
#include "tasks/simulated.h"

#include <stdlib.h>

struct refill {
    struct solver *solver;
    const struct tile *tile;
    enum halo halo;
    int neighbour;
    double time;
};

/* StarPU calls it on whichever thread frees the halo, so the tiles' are filled side by side. */
static void refill_halo(void *argument)
{
    struct refill *refill = argument;
    struct solver *solver = refill->solver;
    starpu_data_handle_t handle = refill->tile->incoming[refill->halo][refill->neighbour];
    struct host_tile host = {
        .settings = solver->settings, .tile = refill->tile, .time = refill->time};
    fill_fixed_halo(&host, refill->halo, refill->neighbour,
                    starpu_data_handle_to_pointer(handle, STARPU_MAIN_RAM));
    if (host.error.status && !atomic_exchange(&solver->boundary.claimed, true)) {
        ohmstar_fail(&solver->boundary.error, OHMSTAR_UNPHYSICAL,
                     "a boundary became unphysical at t = %g: %s", refill->time,
                     host.error.message);
        solver->boundary.failed = true;
    }
    free(refill);
    starpu_data_release(handle);
}

void feed_boundaries(struct solver *solver, enum halo halo, double time)
{
    const struct tiles *tiles = &solver->stepper.tiles;
    for (long n = 0; n < tiles->count && solver->settings->own.boundary_moves && !SIMULATED; n++) {
        const struct tile *tile = &tiles->tile[n];
        for (int neighbour = 0; neighbour < NEIGHBOURS; neighbour++) {
            if (!halo_is_fixed(&tile->setup.shape, neighbour) || !tile->incoming[halo][neighbour])
                continue;
            struct refill *refill = malloc(sizeof *refill);
            if (!refill)
                abort(); /* as StarPU would */
            *refill = (struct refill){solver, tile, halo, neighbour, time};
            starpu_data_acquire_cb(tile->incoming[halo][neighbour], STARPU_W, refill_halo, refill);
        }
    }
}

static void share_modes(struct solver *solver, starpu_data_handle_t modes)
{
    if (solver->modes)
        starpu_data_unregister_submit(solver->modes);
    solver->modes = modes;
    for (long n = 0; n < solver->stepper.tiles.count; n++)
        solver->stepper.tiles.tile[n].array[SLOT_DRIVING] = modes;
}

/* Each stage has a handle of its own, so that no tile waits for the others to be done with the
 * last. */
static void feed_modes(struct solver *solver, double time)
{
    starpu_data_handle_t modes = NULL;
    starpu_vector_data_register(&modes, -1, 0, (uint32_t)driver_length(solver->driver),
                                sizeof(double));
    starpu_data_acquire(modes, STARPU_W);
    driver_advance(solver->driver, solver->stepper.step.time);
    if (!SIMULATED)
        driver_list(solver->driver, time, &solver->drive,
                    starpu_data_handle_to_pointer(modes, STARPU_MAIN_RAM));
    starpu_data_release(modes);
    share_modes(solver, modes);
}

static void feed_stage(void *context, enum halo halo, double time)
{
    struct solver *solver = context;
    feed_boundaries(solver, halo, time);
    if (solver->driver && halo == HALO_PRIMITIVES)
        feed_modes(solver, time);
}

static void call_sources(const struct source_callback *callback,
                         const double inputs[FORMULA_INPUTS], const int cell[3],
                         double sources[GIVEN_SOURCES])
{
    const struct settings *settings = ((const struct own_callback *)callback)->settings;
    const double *of = inputs + INPUT_VARIABLES;
    ohmstar_point at = {.t = inputs[INPUT_T]};
    ohmstar_state state = {.rho = of[VAR_RHO], .p = of[VAR_P], .has_E = true};
    for (int d = 0; d < 3; d++) {
        at.x[d] = inputs[INPUT_X + d];
        at.cell[d] = wrapped_cell(&settings->grid, d, cell[d]);
        state.v[d] = of[VAR_VX + d];
        state.E[d] = of[VAR_EX + d];
        state.B[d] = of[VAR_BX + d];
    }
    settings->own.source_function(settings->context, &at, &state, inputs + INPUT_TRACERS,
                                  sources + SOURCE_M, sources + SOURCE_ENERGY);
}

bool feeding_open(struct solver *solver)
{
    solver->stepper.before_reading = feed_stage;
    solver->stepper.context = solver;
    solver->callback = (struct own_callback){{call_sources}, solver->settings};
    if (solver->settings->driving.power == 0)
        return true;
    solver->driver = driver_create(solver->settings);
    return solver->driver;
}

void feeding_close(struct solver *solver)
{
    if (solver->modes)
        starpu_data_unregister_no_coherency(solver->modes);
    solver->modes = NULL;
    share_modes(solver, NULL);
    free(solver->driver);
}
