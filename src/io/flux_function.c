#include "flux_function.h"

#include "base/distributed.h"

#include <stdlib.h>

static bool read_steps(struct export *fields, struct patch *tiles)
{
    for (int n = 0; n < export_tile_count(fields); n++) {
        tiles[n].region = export_region(fields, n, VAR_PSI);
        tiles[n].values = malloc(region_size(&tiles[n].region) * sizeof(double));
        if (!tiles[n].values)
            return false;
        export_read(fields, n, VAR_PSI, tiles[n].values);
    }
    return true;
}

/* Each rank holds whole rows. `column` arrives zeroed. */
static void sum_steps(struct distributed *array, double *column, int rows)
{
    const struct region *own = &array->own.region;
    const int held = region_size(own) ? own->count[1] : 0;
    /* It is added, as the other ranks' zeros are, so that a -0 fares alike without them. */
    for (int j = 0; j < held; j++)
        column[own->lower[1] + j] += array->own.values[(size_t)j * own->count[0]];
    ranks_combine(array->ranks, column, rows, MPI_DOUBLE, MPI_SUM);
    for (int j = 1; j < rows; j++)
        column[j] += column[j - 1];
    for (int j = 0; j < held; j++) {
        double *row = array->own.values + (size_t)j * own->count[0];
        row[0] = column[own->lower[1] + j];
        for (int i = 1; i < own->count[0]; i++)
            row[i] += row[i - 1];
    }
}

ohmstar_status find_flux_function(const struct settings *settings, const struct ranks *ranks,
                                  struct export *fields, variable_set variables,
                                  ohmstar_error *error)
{
    if (!(with_inputs(settings, variables) & FLUX_FUNCTIONS) || export_has_flux_function(fields))
        return OHMSTAR_OK;
    const int *cells = settings->grid.cells, count = export_tile_count(fields);
    struct patch *tiles = calloc(count + 1UL, sizeof *tiles);
    double *column = calloc((size_t)cells[1], sizeof *column);
    const bool allocated = tiles && column && read_steps(fields, tiles);
    ohmstar_status status = ranks_agree(
        ranks,
        allocated ? OHMSTAR_OK
                  : ohmstar_fail(error, OHMSTAR_SYSTEM, "no memory for the flux function"),
        error);

    struct distributed array = {0};
    if (!status)
        status = distributed_create(
            &array, ranks, (struct cutting){{cells[0], cells[1], 1}, {cells[0]}}, 1, error);
    if (!status)
        status = distributed_store(&array, tiles, count, error);
    if (!status && allocated) {
        sum_steps(&array, column, cells[1]);
        status = distributed_fetch(&array, tiles, count, error);
    }
    if (tiles)
        export_keep_flux_function(fields, tiles);
    distributed_free(&array);
    free(column);
    free(tiles);
    return status;
}
