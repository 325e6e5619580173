/* Copies of the tiles, which the host reads while stepping goes on. */
#include "solver/object.h"

#include "flux/kernels.h"

#include <stdlib.h>

struct copy {
    starpu_data_handle_t handle;
    double *values; /* once acquired */
};

struct export
{
    const struct tiles *tiles;
    enum slot slot;
    struct copy copy[];
};

static struct export *open_export(struct solver *solver, enum slot slot)
{
    const struct tiles *tiles = &solver->stepper.tiles;
    struct export *export = calloc(1, sizeof *export + (size_t)tiles->count * sizeof *export->copy);
    if (!export)
        abort(); /* as StarPU would, on the handles that follow */
    export->tiles = tiles;
    export->slot = slot;
    for (long n = 0; n < tiles->count; n++) {
        const struct tile *tile = &tiles->tile[n];
        export->copy[n].handle = tile_register(tile, array_length(&tile->setup.shape, slot, 1));
    }
    return export;
}

static void errand_into(struct solver *solver, const struct export *export, enum errand errand)
{
    for (long n = 0; n < export->tiles->count; n++) {
        starpu_data_handle_t *slot = &solver->stepper.tiles.tile[n].array[export->slot];
        *slot = export->copy[n].handle;
        stepper_errand(&solver->stepper, n, errand);
        *slot = NULL;
    }
}

struct export *solver_export_fields(struct solver *solver, unsigned variables)
{
    struct export *export = open_export(solver, SLOT_OBSERVED);
    /* The charge is a derivative of E, so it needs the neighbours' observations. */
    if (variables & (1U << VAR_Q | 1U << VAR_JX | 1U << VAR_JY | 1U << VAR_JZ)) {
        errand_into(solver, export, ERRAND_OBSERVE_AND_SEND);
        tiles_exchange(export->tiles, HALO_PRIMITIVES, false);
        errand_into(solver, export, ERRAND_RECEIVE_OBSERVED);
    } else {
        errand_into(solver, export, ERRAND_OBSERVE);
    }
    return export;
}

struct export *solver_export_saved(struct solver *solver)
{
    struct export *export = open_export(solver, SLOT_SAVED);
    errand_into(solver, export, ERRAND_SAVE);
    return export;
}

int export_tile_count(const struct export *export)
{
    return (int)export->tiles->count;
}

struct region export_region(const struct export *export, int tile, int variable)
{
    const struct tile *own = &export->tiles->tile[tile];
    return export->slot == SLOT_SAVED ? saved_region(own, variable) : own->region;
}

/* The field that is a variable as it stands, or -1. */
static int plain_field(int variable)
{
    if (variable >= VAR_EX && variable <= VAR_BZ)
        return F_E + variable - VAR_EX;
    switch (variable) {
    case VAR_RHO:
        return F_RHO;
    case VAR_P:
        return F_P;
    case VAR_DIVB:
        return F_SEEN_DIV_B;
    case VAR_FALLBACK:
        return F_SEEN_FLAG;
    default:
        return -1;
    }
}

static double derived(struct work w, struct cell c, int variable)
{
    if (variable == VAR_Q)
        return charge_at(w, 0, c);
    const struct spot seen = spot_at(w, 0, c);
    double u[3];
    get3(seen, F_U, u);
    const double lorentz = lorentz_factor(u);
    if (variable == VAR_LORENTZ)
        return lorentz;
    if (variable <= VAR_VZ)
        return u[variable - VAR_VX] / lorentz;
    const int d = variable - VAR_JX;
    return get(seen, F_SEEN_CURRENT + d) + charge_at(w, 0, c) * u[d] / lorentz;
}

void export_read(struct export *export, int tile, int variable, double *values)
{
    struct copy *copy = &export->copy[tile];
    if (!copy->values) {
        starpu_data_acquire(copy->handle, STARPU_R);
        copy->values = starpu_data_handle_to_pointer(copy->handle, STARPU_MAIN_RAM);
    }
    const struct setup *setup = &export->tiles->tile[tile].setup;
    const struct view view = array_view(&setup->shape, export->slot);
    const struct memory memory = {{copy->values}};
    const struct work w = {setup, NULL, &view, &memory, setup->shape.dims, 0};
    const struct region region = export_region(export, tile, variable);
    const int field = export->slot == SLOT_SAVED ? variable : plain_field(variable);
    for (struct cell c = {0, 0, 0}; c.k < region.count[2]; c.k++) {
        for (c.j = 0; c.j < region.count[1]; c.j++) {
            for (c.i = 0; c.i < region.count[0]; c.i++)
                *values++ = field >= 0 ? get(spot_at(w, 0, c), field) : derived(w, c, variable);
        }
    }
}

void export_release(struct export *export, int tile)
{
    struct copy *copy = &export->copy[tile];
    if (copy->values)
        starpu_data_release(copy->handle);
    if (copy->handle)
        starpu_data_unregister_no_coherency(copy->handle);
    *copy = (struct copy){0};
}

void export_free(struct export *export)
{
    if (!export)
        return;
    for (int tile = 0; tile < export_tile_count(export); tile++)
        export_release(export, tile);
    free(export);
}
