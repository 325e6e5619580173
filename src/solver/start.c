/* Filling the tiles on the host: from the problem, or from a checkpoint. */
#include "solver/solver.h"

#include "solver/object.h"

#include "kernel/stencil.h"
#include "solver/host_tile.h"
#include "solver/tables.h"
#include "tasks/simulated.h"

#include <stdlib.h>
#include <string.h>

/* The others are written before they are read. */
static const enum slot filled[] = {SLOT_START,   SLOT_PRIMITIVES, SLOT_FLAGS,
                                   SLOT_CURRENT, SLOT_REPAIRS,    SLOT_BUDGET,
                                   SLOT_ETA,     SLOT_TABLES,     SLOT_STATUS};
enum { FILLED = sizeof filled / sizeof *filled };

static double *acquire(starpu_data_handle_t handle)
{
    if (!handle)
        return NULL;
    starpu_data_acquire(handle, STARPU_W);
    return starpu_data_handle_to_pointer(handle, STARPU_MAIN_RAM);
}

static void acquire_tile(struct host_tile *host)
{
    const struct tile *tile = host->tile;
    for (int n = 0; n < FILLED; n++) {
        host->array[filled[n]] = acquire(tile->array[filled[n]]);
        host->view[filled[n]] = array_view(&tile->setup, filled[n]);
    }
    for (int halo = 0; halo < HALOS; halo++) {
        for (int neighbour = 0; neighbour < NEIGHBOURS; neighbour++) {
            if (halo_is_fixed(&tile->setup.shape, neighbour))
                host->fixed[halo][neighbour] = acquire(tile->incoming[halo][neighbour]);
        }
    }
}

static void release_tile(const struct host_tile *host)
{
    for (int slot = 0; slot < ARRAYS; slot++) {
        if (host->array[slot])
            starpu_data_release(host->tile->array[slot]);
    }
    for (int halo = 0; halo < HALOS; halo++) {
        for (int neighbour = 0; neighbour < NEIGHBOURS; neighbour++) {
            if (host->fixed[halo][neighbour])
                starpu_data_release(host->tile->incoming[halo][neighbour]);
        }
    }
}

static void prepare_task(void *buffers[], void *argument)
{
    (void)buffers;
    struct host_tile *host = argument;
    for (int slot = 0; slot < ARRAYS; slot++) {
        if (host->array[slot])
            memset(host->array[slot], 0,
                   (size_t)array_length(&host->tile->setup, slot) * sizeof(double));
    }
    unsigned *status = (unsigned *)host->array[SLOT_STATUS];
    status[STATUS_FAILURE_STEP] = status[STATUS_FAILURE] = NO_FAILURE;
    if (host->array[SLOT_TABLES])
        fill_tables(host->settings, host->tile, host->array[SLOT_TABLES]);
    fill_fixed_boundaries(host);
    fill_resistivity(host);
}

static void initial_task(void *buffers[], void *argument)
{
    prepare_task(buffers, argument);
    fill_initial_state(argument);
}

static struct starpu_codelet prepare_codelet = {.name = "prepare", .cpu_funcs = {prepare_task}};
static struct starpu_codelet initial_codelet = {.name = "initial", .cpu_funcs = {initial_task}};

/* A problem's callbacks are host code, so without CPU workers the caller runs them. */
static void run_on_host(struct starpu_codelet *codelet, struct host_tile *host)
{
    struct starpu_task *task = starpu_task_create();
    task->cl = codelet;
    task->cl_arg = host;
    if (starpu_cpu_worker_get_count() == 0 || starpu_task_submit(task) != 0) {
        task->destroy = 0;
        starpu_task_destroy(task);
        codelet->cpu_funcs[0](NULL, host);
    }
}

static ohmstar_status read_tile(const struct host_tile *host, const struct saved_source *saved,
                                ohmstar_error *error)
{
    const struct box most = grown_box(&host->tile->setup.shape, 0, 1);
    double *values = malloc((size_t)box_cells(&most) * sizeof *values);
    if (!values)
        return ohmstar_fail(error, OHMSTAR_SYSTEM, "out of memory");
    ohmstar_status status = OHMSTAR_OK;
    for (int v = 0; v < saved_field_count(host->tile->setup.features) && status == OHMSTAR_OK;
         v++) {
        const struct region region = saved_region(host->tile, v);
        const struct saved_field place = saved_field(host->tile->setup.features, v);
        const char *name = place.field->saved[place.component];
        /* The run that saved it may have done without. It then starts from 0, as not known. */
        if (place.field->needs && !saved->holds(saved->context, name))
            continue;
        status = saved->read(saved->context, name, &region, values, error);
        const double unit = host->tile->setup.unit.of[place.field->dimension];
        int at[3];
        for (size_t n = 0; status == OHMSTAR_OK && region_cell(&region, n, at); n++) {
            const struct cell c = {at[0] - region.lower[0], at[1] - region.lower[1],
                                   at[2] - region.lower[2]};
            put(host_values(host, place.field->slot, c), place.field->index + place.component,
                values[n] / unit);
        }
    }
    free(values);
    return status;
}

/* A checkpoint's flags may be another fallback's, and those of format 1 have no grade. */
static void regrade(const struct host_tile *host)
{
    const struct box cells = grown_box(&host->tile->setup.shape, 0, 0);
    if (host->tile->setup.fallback != FALLBACK_LINEAR)
        return;
    FOR_CELLS (c, cells) {
        const struct values flag = host_values(host, SLOT_FLAGS, c);
        if (grade_in(get(flag, 0), OF_GAS) == GRADE_WENO3)
            put(flag, 0, copysign(GRADE_MINMOD, get(flag, 0)));
    }
}

static ohmstar_status fill(struct solver *solver, const struct saved_source *saved,
                           ohmstar_error *error)
{
    const struct tiles *tiles = &solver->stepper.tiles;
    struct host_tile *hosts = calloc((size_t)tiles->count + 1, sizeof *hosts);
    if (!hosts)
        return ohmstar_fail(error, OHMSTAR_SYSTEM, "out of memory");
    for (long n = 0; n < tiles->count; n++) {
        hosts[n].settings = solver->settings;
        hosts[n].tile = &tiles->tile[n];
        acquire_tile(&hosts[n]);
        if (!SIMULATED)
            run_on_host(saved ? &prepare_codelet : &initial_codelet, &hosts[n]);
    }
    starpu_task_wait_for_all();

    solver->lacks_eta =
        solver->features & WITH_ETA_OF_STATE && !(saved && saved->holds(saved->context, "eta"));
    ohmstar_status status = OHMSTAR_OK;
    for (long n = 0; n < tiles->count; n++) {
        if (status == OHMSTAR_OK && hosts[n].error.status != OHMSTAR_OK)
            status = ohmstar_fail(error, hosts[n].error.status, "%s", hosts[n].error.message);
        if (status == OHMSTAR_OK && saved) {
            status = read_tile(&hosts[n], saved, error);
            regrade(&hosts[n]);
        }
        if (status == OHMSTAR_OK && solver->lacks_eta && !SIMULATED)
            fill_state_for_eta(&hosts[n], saved);
        release_tile(&hosts[n]);
    }
    free(hosts);
    solver->fresh = !saved;
    return status;
}

ohmstar_status solver_initialise(struct solver *solver, ohmstar_error *error)
{
    return fill(solver, NULL, error);
}

ohmstar_status solver_restore(struct solver *solver, struct saved_source saved,
                              ohmstar_error *error)
{
    return fill(solver, &saved, error);
}
