/* Copies of the tiles, which the host reads while stepping goes on. */
#include "solver/solver.h"

#include "solver/object.h"

#include "formula/program.h"
#include "formula/state.h"
#include "solver/feeding.h"
#include "solver/observation.h"
#include "solver/tables.h"

#include <stdlib.h>

struct copy {
    double *values, *tables; /* once acquired */
    double *flux_function;
};

struct export
{
    const struct settings *settings;
    const struct tiles *tiles;
    unsigned features;
    enum slot slot;
    double time;
    bool has_flux_function;
    starpu_data_handle_t *handles;
    struct copy copy[];
};

static struct export *open_export(struct solver *solver, enum slot slot)
{
    const struct tiles *tiles = &solver->stepper.tiles;
    struct export *export = calloc(1, sizeof *export + (size_t)tiles->count * sizeof *export->copy);
    if (!export)
        abort(); /* as StarPU would, on the handles that follow */
    export->settings = solver->settings;
    export->tiles = tiles;
    export->features = solver->features;
    export->slot = slot;
    export->time = solver->at.time;
    export->handles = register_copies(solver, slot);
    return export;
}

struct export *solver_export_fields(struct solver *solver, variable_set variables)
{
    struct export *export = open_export(solver, SLOT_OBSERVED);
    feed_boundaries(solver, HALO_MEANS, solver->at.time);
    if (with_inputs(solver->settings, variables) & STENCIL_VARIABLES)
        observe_with_ghosts(solver, export->handles, TASK_RECEIVE_OBSERVED);
    else
        submit_into(solver, TASK_OBSERVE, SLOT_OBSERVED, export->handles);
    return export;
}

struct export *solver_export_saved(struct solver *solver)
{
    struct export *export = open_export(solver, SLOT_SAVED);
    submit_into(solver, TASK_SAVE, SLOT_SAVED, export->handles);
    return export;
}

int export_variable_count(const struct export *saved)
{
    return saved_field_count(saved->features);
}

const char *export_variable_name(const struct export *saved, int variable)
{
    const struct saved_field place = saved_field(saved->features, variable);
    return place.field->saved[place.component];
}

void export_variable_extent(const struct export *saved, int variable, int extent[3])
{
    const struct grid_settings *grid = saved->tiles->tiling.grid;
    const struct saved_field place = saved_field(saved->features, variable);
    for (int d = 0; d < 3; d++)
        extent[d] = grid->cells[d] + (field_face_axis(place.field, place.component) == d &&
                                      grid->boundary[d][1] != BOUNDARY_PERIODIC);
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

/* One tile of an export, while it is read. */
struct reading {
    const struct export *export;
    const struct tile *tile;
    const struct copy *copy;
    struct context ctx;
};

/* The integral of B across the line between two centres, by the cubic through four of them. */
static double flux_step(const struct reading *r, struct cell c)
{
    static const double weights[] = {-1.0 / 24, 13.0 / 24, 13.0 / 24, -1.0 / 24};
    const struct grid_settings *grid = &r->export->settings->grid;
    const int cell[] = {r->tile->region.lower[0] + c.i, r->tile->region.lower[1] + c.j};
    const int d = cell[0] == 0;
    const double unit = r->ctx.setup->unit.of[FIELD_STRENGTH];
    if (d == 1 && cell[1] == 0) /* it is 0 here, or on the axis */
        return grid->boundary[0][0] != BOUNDARY_AXIS
                   ? 0
                   : -0.5 * unit * pow(grid_position(grid, 0, 0.5), 2) *
                         get(values_at(r->ctx, ROLE_STATE, c), F_B + 1);
    double sum = 0;
    for (int n = 0; n < 4; n++)
        sum += weights[n] * centre_weight(grid, d, BY_VOLUME, cell[d] + n - 2) *
               get(values_at(r->ctx, ROLE_STATE, moved(c, d, n - 2)), F_B + 1 - d);
    return unit * sum * (d ? point_weight(grid, 0, BY_VOLUME, grid_position(grid, 0, 0.5)) : -1);
}

static double read_input(const struct reading *r, struct cell c, int input)
{
    if (input != INPUT_VARIABLES + VAR_AZ && input != INPUT_VARIABLES + VAR_PSI)
        return input_at(r->ctx, c, input, true);
    return r->copy->flux_function
               ? r->copy->flux_function[(long)c.j * r->tile->region.count[0] + c.i]
               : flux_step(r, c);
}

static double read_variable(const struct reading *r, struct cell c, int variable)
{
    if (variable < VAR_OWN)
        return read_input(r, c, INPUT_VARIABLES + variable);
    const struct formula *formula = r->export->settings->own.variable[variable - VAR_OWN].formula;
    double inputs[FORMULA_INPUTS];
    for (int slot = 0; slot < program_inputs(formula->program); slot++)
        inputs[program_input(formula->program, slot)] =
            read_input(r, c, program_input(formula->program, slot));
    return formula_value(formula, inputs);
}

static void acquire(const struct export *export, const struct tile *tile,
                    starpu_data_handle_t handle, struct copy *copy)
{
    starpu_data_acquire(handle, STARPU_R);
    copy->values = starpu_data_handle_to_pointer(handle, STARPU_MAIN_RAM);
    if (export->slot == SLOT_SAVED || !tile->setup.table_rows)
        return;
    /* The tile's own may be on a device, and in use. */
    copy->tables = calloc((size_t)array_length(&tile->setup, SLOT_TABLES), sizeof(double));
    if (!copy->tables)
        abort(); /* as StarPU would */
    fill_tables(export->settings, tile, copy->tables);
}

void export_read(struct export *export, int tile, int variable, double *values)
{
    struct copy *copy = &export->copy[tile];
    if (!copy->values)
        acquire(export, &export->tiles->tile[tile], export->handles[tile], copy);
    const struct setup *setup = &export->tiles->tile[tile].setup;
    const struct view view[ROLES] = {
        array_view(setup, export->slot), [ROLE_TABLES] = array_view(setup, SLOT_TABLES)};
    const struct memory memory = {{copy->values, [ROLE_TABLES] = copy->tables}};
    const struct context ctx = {
        setup, &(struct pass){.time = export->time}, view, &memory, setup->shape.dims,
        0,     setup->features & WITH_WEIGHTS};
    const struct region region = export_region(export, tile, variable);
    const struct reading reading = {export, &export->tiles->tile[tile], copy, ctx};
    const bool saved = export->slot == SLOT_SAVED;
    const double unit =
        saved ? setup->unit.of[saved_field(export->features, variable).field->dimension] : 1;
    for (struct cell c = {0, 0, 0}; c.k < region.count[2]; c.k++) {
        for (c.j = 0; c.j < region.count[1]; c.j++) {
            for (c.i = 0; c.i < region.count[0]; c.i++)
                *values++ = saved ? unit * get(values_at(ctx, ROLE_STATE, c), variable)
                                  : read_variable(&reading, c, variable);
        }
    }
}

bool export_has_flux_function(const struct export *export)
{
    return export->has_flux_function;
}

void export_keep_flux_function(struct export *export, const struct patch *tiles)
{
    for (int tile = 0; tile < export_tile_count(export); tile++)
        export->copy[tile].flux_function = tiles[tile].values;
    export->has_flux_function = true;
}

void export_release(struct export *export, int tile)
{
    struct copy *copy = &export->copy[tile];
    if (copy->values)
        starpu_data_release(export->handles[tile]);
    if (export->handles[tile])
        starpu_data_unregister_no_coherency(export->handles[tile]);
    export->handles[tile] = NULL;
    free(copy->flux_function);
    free(copy->tables);
    *copy = (struct copy){0};
}

void export_free(struct export *export)
{
    if (!export)
        return;
    for (int tile = 0; tile < export_tile_count(export); tile++)
        export_release(export, tile);
    free((void *)export->handles);
    free(export);
}
