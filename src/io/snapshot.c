#include "snapshot.h"

#include "flux_function.h"
#include "transfer.h"

#include "case/titles.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const struct dataset_kind kind = {.content = "Ohmstar snapshot", .format = 1};

static struct sampling sample(const struct grid_settings *grid, const struct output_settings *keys,
                              int axis)
{
    const int last = grid->cells[axis] - 1;
    if (axis != keys->plane_axis)
        return (struct sampling){.stride = keys->stride[axis], .last = last};
    const int cell = cell_holding(grid, axis, keys->plane_position);
    return (struct sampling){.first = cell, .stride = 1, .last = cell};
}

static size_t length_of(const struct sampling *sampling)
{
    return (size_t)(sampling->last - sampling->first) / sampling->stride + 1;
}

static size_t divide_up(size_t whole, size_t part)
{
    return (whole + part - 1) / part;
}

/* Compressed chunks are shaped as tiles, so that a slice along any axis unpacks few of them. */
static size_t compressed_chunk(const struct output *output, const struct sampling *sampling,
                               int axis)
{
    enum { LONGEST = 512 }; /* keeps a chunk below HDF5's 4 GB */
    const size_t length = length_of(sampling);
    const size_t tiles = divide_up(output->settings->grid.cells[axis], output->tile[axis]);
    const size_t fewest = output->settings->grid.dims == 3 ? divide_up(length, LONGEST) : 1;
    return divide_up(length, tiles > fewest ? tiles : fewest);
}

/* Plain chunks hold whole rows, then whole layers, so that each is written in one piece. They are
 * all of a size, so that the last does not reach far past the grid. */
static size_t plain_chunk(size_t length, size_t values_below)
{
    enum { MOST_VALUES = 1 << 15 };
    return divide_up(
        length, divide_up(length, values_below < MOST_VALUES ? MOST_VALUES / values_below : 1));
}

/* A row for each kept cell: its centre, or its two bounds. With a stride, a cell's bounds reach to
 * the next that is kept. */
static void put_positions(struct dataset *dataset, int variable, const struct sampling *sampling,
                          int axis, bool bounds)
{
    enum { AT_ONCE = 2048 };
    const struct grid_settings *grid = &dataset->output->settings->grid;
    double positions[2 * AT_ONCE];
    const size_t length = length_of(sampling);
    for (size_t start = 0; start < length; start += AT_ONCE) {
        size_t count = 0;
        for (; dataset->output->ranks.rank == 0 && count < AT_ONCE && start + count < length;
             count++) {
            const double cell = sampling->first + (double)(start + count) * sampling->stride;
            if (bounds) {
                positions[2 * count] = grid_position(grid, axis, cell);
                positions[2 * count + 1] =
                    grid_position(grid, axis, fmin(cell + sampling->stride, grid->cells[axis]));
            } else {
                positions[count] = grid_position(grid, axis, cell + 0.5);
            }
        }
        dataset_put(dataset, variable, (size_t[]){start, 0}, (size_t[]){count, 2}, positions);
    }
}

/* A file's dimensions and their variables, in its own order: the time, and then z, y and x. */
struct layout {
    int axes;
    size_t length[4], chunk[4];
    int dimensions[4], coordinates[4], bounds[4];
};

/* Returns the room that one field takes, in values. */
static double lay_out(struct layout *layout, const struct output *output,
                      const struct output_settings *keys, struct sampling sampling[3])
{
    const struct grid_settings *grid = &output->settings->grid;
    *layout = (struct layout){.axes = geometry_frame(grid->geometry)->coordinates,
                              .length = {NC_UNLIMITED},
                              .chunk = {1}};
    for (int d = 0; d < 3; d++)
        sampling[d] = sample(grid, keys, d);
    size_t values_below = 1;
    double room = 1;
    for (int d = 0; d < layout->axes; d++) {
        const size_t length = length_of(&sampling[d]);
        const size_t chunk = keys->compression > 0 ? compressed_chunk(output, &sampling[d], d)
                                                   : plain_chunk(length, values_below);
        layout->length[layout->axes - d] = length;
        layout->chunk[layout->axes - d] = chunk;
        values_below *= length;
        room *= (double)(keys->compression > 0 ? length : divide_up(length, chunk) * chunk);
    }
    return room;
}

/* Cells that are all alike need no bounds. */
static void define_coordinates(struct dataset *dataset, struct layout *layout)
{
    const struct grid_settings *grid = &dataset->output->settings->grid;
    char all_bounds[64] = "";
    for (int i = 0; i <= layout->axes; i++) {
        const char *name = i ? axis_name(grid, layout->axes - i) : "time";
        layout->dimensions[i] = dataset_dimension(dataset, name, layout->length[i]);
        layout->coordinates[i] =
            dataset_variable(dataset, name, NC_DOUBLE, 1, &layout->dimensions[i]);
    }
    for (int i = 1; i <= layout->axes && is_curved(grid); i++) {
        char *name = all_bounds + strlen(all_bounds) + (i > 1);
        if (i > 1)
            name[-1] = ' ';
        (void)snprintf(name, 16, "%s_bounds", axis_name(grid, layout->axes - i));
        const int dimensions[] = {layout->dimensions[i], dataset_dimension(dataset, "bounds", 2)};
        layout->bounds[i] = dataset_variable(dataset, name, NC_DOUBLE, 2, dimensions);
        dataset_text(dataset, layout->coordinates[i], "bounds", name);
    }
    /* This keeps xarray from taking them for fields. */
    if (*all_bounds)
        dataset_text(dataset, NC_GLOBAL, "coordinates", all_bounds);
    /* x and y get no axis, or ParaView would take them for longitude and latitude. */
    dataset_text(dataset, layout->coordinates[0], "axis", "T");
}

static int define_field(struct dataset *dataset, const struct layout *layout,
                        const struct output_settings *keys, int variable)
{
    const struct settings *settings = dataset->output->settings;
    const int target =
        dataset_variable(dataset, variable_title(settings, variable).name,
                         keys->single ? NC_FLOAT : NC_DOUBLE, layout->axes + 1, layout->dimensions);
    dataset_chunk(dataset, target, layout->axes, layout->chunk, keys->compression);
    dataset_text(dataset, target, "long_name", variable_title(settings, variable).long_name);
    return target;
}

/* A built-in ratio such as beta may be infinite. Only the density and the pressure are never
 * rounding's remainder of a 0. */
static void find_flaws(const struct transfer *transfer, bool single, struct flaws *flaws)
{
    for (int field = 0; field < transfer->fields; field++) {
        const int variable = transfer->source[field];
        const struct value_range *range = &transfer->range[field];
        const bool vanishes = (variable == VAR_RHO || variable == VAR_P) && range->has_tiny;
        if (variable >= VAR_OWN && range->has_not_finite)
            flaws->of[FLAW_NOT_FINITE] |= VARIABLE(variable);
        if (single && (range->has_huge || vanishes))
            flaws->of[FLAW_BEYOND_SINGLE] |= VARIABLE(variable);
    }
}

static ohmstar_status write_fields(const struct output *output, const struct output_settings *keys,
                                   const char *name, struct export *fields,
                                   const struct milestone *at, struct flaws *flaws,
                                   ohmstar_error *error)
{
    struct transfer transfer = {.export = fields};
    if (find_flux_function(output->settings, &output->ranks, fields, keys->variables, error))
        return error->status;
    for (int variable = 0; variable < MOST_VARIABLES; variable++)
        if (keys->variables & VARIABLE(variable))
            transfer.source[transfer.fields++] = variable;
    struct layout layout;
    const double bytes = lay_out(&layout, output, keys, transfer.sampling) * transfer.fields *
                         (keys->single ? sizeof(float) : sizeof(double));
    transfer.timed = layout.axes == 3;

    struct dataset dataset;
    if (dataset_create(&dataset, output, name, &kind, bytes, error))
        return error->status;
    dataset_attribute(&dataset, NC_GLOBAL, "step", NC_INT64, &(long long){at->step});
    define_coordinates(&dataset, &layout);
    for (int field = 0; field < transfer.fields; field++)
        transfer.target[field] = define_field(&dataset, &layout, keys, transfer.source[field]);
    dataset_end_definitions(&dataset);

    dataset_put(&dataset, layout.coordinates[0], &(size_t){0}, &(size_t){1}, &at->time);
    for (int d = 0; d < layout.axes; d++) {
        put_positions(&dataset, layout.coordinates[layout.axes - d], &transfer.sampling[d], d,
                      false);
        if (is_curved(&output->settings->grid))
            put_positions(&dataset, layout.bounds[layout.axes - d], &transfer.sampling[d], d, true);
    }
    transfer_tiles(&dataset, &transfer);
    find_flaws(&transfer, keys->single, flaws);
    return dataset_publish(&dataset, NULL, error);
}

ohmstar_status snapshot_write(const struct output *output, unsigned streams, struct export *fields,
                              const struct milestone *at, struct flaws *flaws, ohmstar_error *error)
{
    for (int n = 0; n <= output->settings->further_streams; n++) {
        const struct output_settings *keys = stream_of(output->settings, n);
        char name[LONGEST_FILE_NAME];
        (void)snprintf(name, sizeof name, "%s_%04ld.nc", keys->name, at->snapshots[n] - 1);
        if (streams >> n & 1 && write_fields(output, keys, name, fields, at, flaws, error))
            return error->status;
    }
    ranks_combine(&output->ranks, flaws->of, FLAWS, MPI_UINT64_T, MPI_BOR);
    return OHMSTAR_OK;
}

variable_set failure_variables(const struct settings *settings)
{
    return known_variables(settings) & (VARIABLE(VAR_OWN) - 1) & ~FLUX_FUNCTIONS;
}

ohmstar_status snapshot_write_failure(const struct output *output, struct export *fields,
                                      const struct milestone *at, ohmstar_error *error)
{
    const struct output_settings everything = {
        .variables = failure_variables(output->settings), .stride = {1, 1, 1}, .plane_axis = -1};
    return write_fields(output, &everything, FAILURE_FILE, fields, at, &(struct flaws){0}, error);
}
