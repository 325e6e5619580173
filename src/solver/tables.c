/* The rows of kernel/tables.h. */
#include "solver/tables.h"

#include "source/driving.h"

#include <string.h>

static double to_mean_share(const struct grid_settings *grid, int axis, int weighting, int cell,
                            int side)
{
    const double own = centre_weight(grid, axis, weighting, cell);
    const double around = centre_weight(grid, axis, weighting, cell - 1) +
                          centre_weight(grid, axis, weighting, cell + 1);
    return centre_weight(grid, axis, weighting, cell + side) / (own + (around - 2 * own) / 24);
}

/* R and R^3, less what makes them vanish at `centre`, and the second's slope too. */
static double odd_power(int n, double r, double centre)
{
    return n == 0 ? r - centre : (r - centre) * (r - centre) * (r + 2 * centre);
}

/* By Gauss's three-point rule, which is exact for it. */
static double mean_of_odd_power(const struct grid_settings *grid, int weighting, int cell, int n,
                                double centre)
{
    const struct interval in = grid_interval(grid, 0, cell, 1);
    double sum = 0;
    for (int node = -1; node <= 1; node++) {
        const double r = in.middle + node * sqrt(0.15) * in.width;
        sum +=
            (node ? 5 : 8) / 18.0 * point_weight(grid, 0, weighting, r) * odd_power(n, r, centre);
    }
    return sum * in.width / cell_weight(grid, 0, weighting, cell);
}

static void solve_for_shares(double change[2][2], const double wanted[2], double share[2])
{
    const double scale = 24 / (change[0][0] * change[1][1] - change[0][1] * change[1][0]);
    share[0] = scale * (wanted[0] * change[1][1] - wanted[1] * change[0][1]);
    share[1] = scale * (wanted[1] * change[0][0] - wanted[0] * change[1][0]);
}

/* The usual shares leave an error of h^4 / R in a field that is odd across the axis. These are
 * exact for R^3 in place of R^2, and so fourth order up to the axis. */
static void odd_shares(const struct grid_settings *grid, int weighting, int cell,
                       double row[WEIGHTING_ROWS])
{
    const double centre = grid_position(grid, 0, cell + 0.5);
    double mean[2], of_means[2][2], of_points[2][2];
    for (int n = 0; n < 2; n++) {
        mean[n] = mean_of_odd_power(grid, weighting, cell, n, centre);
        for (int end = 0; end < 2; end++) {
            const int other = cell + 2 * end - 1;
            of_means[n][end] = mean_of_odd_power(grid, weighting, other, n, centre) - mean[n];
            of_points[n][end] = odd_power(n, grid_position(grid, 0, other + 0.5), centre);
        }
    }
    row[ROW_POINT_RATIO] = centre / (centre + mean[0]);
    row[ROW_MEAN_RATIO] = (centre + mean[0]) / centre;
    solve_for_shares(of_means, mean, row + ROW_TO_POINT);
    solve_for_shares(of_points, mean, row + ROW_TO_MEAN);
}

static void weighting_rows(const struct grid_settings *grid, int axis, int weighting, int cell,
                           double row[WEIGHTING_ROWS])
{
    const double volume = cell_weight(grid, axis, weighting, cell);
    double area[2];
    for (int end = 0; end < 2; end++) {
        const int side = 2 * end - 1;
        row[ROW_TO_POINT + end] = cell_weight(grid, axis, weighting, cell + side) /
                                  centre_weight(grid, axis, weighting, cell);
        row[ROW_TO_MEAN + end] = to_mean_share(grid, axis, weighting, cell, side);
        area[end] = point_weight(grid, axis, weighting, grid_position(grid, axis, cell + end));
    }
    row[ROW_POINT_RATIO] = row[ROW_MEAN_RATIO] = 1;
    if (grid->boundary[axis][0] == BOUNDARY_AXIS &&
        (weighting == BY_ODD_VOLUME || weighting == BY_MOMENT))
        odd_shares(grid, weighting, cell, row);
    row[ROW_INFLOW] = area[0] / volume;
    row[ROW_WIDENING] = (area[1] - area[0]) / volume;
    row[ROW_VOLUME] = volume;
}

/* The sum of the volumes times the means, as a sum over point values. At an end that is not
 * periodic the last value stands in for the ghost's, so that the weights add up to the volume. */
static double quadrature_weight(const struct grid_settings *grid, int axis, int cell)
{
    const double volume = cell_weight(grid, axis, BY_VOLUME, cell);
    double weight = volume;
    for (int side = -1; side <= 1; side += 2) {
        const int other = wrapped_cell(grid, axis, cell + side);
        if (other >= 0 && other < grid->cells[axis])
            weight += (cell_weight(grid, axis, BY_VOLUME, other) *
                           to_mean_share(grid, axis, BY_VOLUME, other, -side) -
                       volume * to_mean_share(grid, axis, BY_VOLUME, cell, side)) /
                      24;
    }
    return weight;
}

static void weight_rows(const struct grid_settings *grid, int axis, int cell,
                        double row[WEIGHT_ROWS])
{
    row[ROW_INVERSE_SLOPE] = 1 / centre_weight(grid, axis, BY_LENGTH, cell);
    row[ROW_INVERSE_RADIUS] = is_radial(grid, axis) ? 1 / row[ROW_POSITION] : 0;
    row[ROW_QUADRATURE] = quadrature_weight(grid, axis, cell);
    for (int weighting = 0; weighting < WEIGHTINGS; weighting++)
        weighting_rows(grid, axis, weighting, cell,
                       row + ROW_WEIGHTINGS + (long)weighting * WEIGHTING_ROWS);
    /* A ghost cell inside a small inner radius may straddle the axis. */
    for (int n = 0; n < WEIGHT_ROWS; n++)
        row[n] = isfinite(row[n]) ? row[n] : 0;
}

const struct formula *program_of(const struct settings *settings, enum program program)
{
    return program == PROGRAM_ETA       ? settings->physics.eta_of_state
           : program == PROGRAM_SOURCES ? settings->own.sources
                                        : settings->own.column_values;
}

static void put_waves(const struct grid_settings *grid, const struct setup *setup, int axis,
                      double x, struct values column)
{
    const double turn =
        2 * M_PI * (x - grid->lower[axis]) / (grid->upper[axis] - grid->lower[axis]);
    for (int waves = 0; waves < setup->wavenumbers; waves++) {
        put(column, wave_row(setup, waves), cos(waves * turn));
        put(column, wave_row(setup, waves) + 1, sin(waves * turn));
    }
}

void fill_tables(const struct settings *settings, const struct tile *tile, double *tables)
{
    const struct grid_settings *grid = &settings->grid;
    const struct view view = array_view(&tile->setup, SLOT_TABLES);
    const int rows = tile->setup.features & WITH_WEIGHTS ? WEIGHT_ROWS : 1;
    for (int d = 0; d < grid->dims; d++) {
        /* Kernels use them one cell beyond the tile. */
        for (int i = -1; i <= tile->region.count[d]; i++) {
            const int cell = wrapped_cell(grid, d, tile->region.lower[d] + i);
            double row[WEIGHT_ROWS] = {[ROW_POSITION] = grid_position(grid, d, cell + 0.5)};
            if (rows > 1)
                weight_rows(grid, d, cell, row);
            const struct values column = {tables + view.origin + d * view.stride[0] + i, view.field,
                                          0};
            for (int n = 0; n < rows; n++)
                put(column, n, row[n]);
            put_waves(grid, &tile->setup, d, row[ROW_POSITION], column);
        }
    }
    for (int n = 0; n < PROGRAMS; n++) {
        const struct formula *formula = program_of(settings, n);
        if (formula)
            memcpy(tables + view.origin + tile->setup.program[n], formula->program,
                   formula->length * sizeof(double));
    }
}
