#include "data.h"

#include "stencil.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A parabola along each axis gives the cell's mean to fourth order. */
struct profile {
    long serial;
    int cell[3];
    bool smooth;
    double centre[STATE_COUNT];
    struct parabola along[STATE_COUNT][3];
};

/* The components along r and phi, where the grid reaches a cylinder's axis. */
static bool is_odd(const struct grid_settings *grid, int variable)
{
    return starts_at_axis(grid, 0) && variable >= VAR_VX && (variable - VAR_VX) % 3 != 1;
}

static double lorentz_factor(const double u[3])
{
    return sqrt(1 + u[0] * u[0] + u[1] * u[1] + u[2] * u[2]);
}

static long search_tiles(const struct data *data, const int cell[3])
{
    static _Thread_local long last;
    for (long tried = 0; tried < data->tiles; tried++, last++) {
        last %= data->tiles;
        if (region_holds(&data->served[last], cell))
            return last;
    }
    return -1;
}

/* The tile that serves the cell, or a negative number. `served` is the cell itself or, far outside
 * the grid, the one inside that has its values. A tile at a periodic end may know a boundary's
 * ghost only as its image beyond that end. */
static long find_tile(const struct data *data, const int cell[3], int served[3])
{
    for (int image = 0; image < 27; image++) {
        for (int d = 0, rest = image; d < 3; d++, rest /= 3) {
            const int period = is_periodic(&data->grid, d) ? data->grid.cells[d] : 0;
            served[d] = cell[d] + ((rest + 1) % 3 - 1) * period;
        }
        const long tile = search_tiles(data, served);
        if (tile >= 0)
            return tile;
    }
    for (int d = 0; d < 3; d++) {
        const int n = data->grid.cells[d];
        served[d] =
            is_periodic(&data->grid, d) ? (cell[d] % n + n) % n : (int)fmin(fmax(cell[d], -1), n);
    }
    return search_tiles(data, served);
}

/* Returns false outside the grid and at a jump in the gas, where the cell is taken as uniform. */
static bool fit_profile(const struct data *data, const int cell[3], struct profile *profile)
{
    const struct grid_settings *grid = &data->grid;
    int served[3];
    const long tile = find_tile(data, cell, served);
    for (int v = 0; v < STATE_COUNT; v++)
        profile->centre[v] = tile < 0 ? NAN : beside(&data->patches[v][tile], served, 0, 0);
    for (int d = 0; d < grid->dims; d++)
        if (tile < 0 || cell[d] < 0 || cell[d] >= grid->cells[d])
            return false;
    double gamma = lorentz_factor(&profile->centre[VAR_VX]);
    double reach[3];
    for (int d = 0; d < grid->dims; d++) {
        const struct interval in = grid_interval(grid, d, cell[d], 1);
        reach[d] = 0.5 * in.width + fabs(in.middle - grid_position(grid, d, cell[d] + 0.5));
    }
    for (int v = 0; v < STATE_COUNT; v++) {
        double spread = 0;
        for (int d = 0; d < grid->dims; d++) {
            const struct parabola along =
                parabola_along(grid, &data->patches[v][tile], cell, d, d == 0 && is_odd(grid, v));
            profile->along[v][d] = along;
            spread += reach[d] * (fabs(along.first) + 0.5 * reach[d] * fabs(along.second));
        }
        if (v <= VAR_VZ && spread > 0.5 * (v <= VAR_P ? profile->centre[v] : gamma))
            return false;
    }
    return true;
}

void data_state(void *context, const ohmstar_point *at, ohmstar_state *state)
{
    const struct data *data = context;
    /* Calls come many to a cell, so each thread keeps its last profile. */
    static _Thread_local struct profile profile;
    if (profile.serial != data->serial || memcmp(profile.cell, at->cell, sizeof at->cell) != 0) {
        profile.serial = data->serial;
        memcpy(profile.cell, at->cell, sizeof at->cell);
        profile.smooth = fit_profile(data, at->cell, &profile);
    }
    double values[STATE_COUNT];
    memcpy(values, profile.centre, sizeof values);
    for (int d = 0; profile.smooth && d < data->grid.dims; d++) {
        const double offset = at->x[d] - grid_position(&data->grid, d, at->cell[d] + 0.5);
        for (int v = 0; v < STATE_COUNT; v++)
            values[v] +=
                offset * (profile.along[v][d].first + 0.5 * offset * profile.along[v][d].second);
    }
    for (int v = 0; profile.smooth && v < STATE_COUNT; v++)
        if (is_odd(&data->grid, v))
            values[v] *= at->x[0] / grid_position(&data->grid, 0, at->cell[0] + 0.5);
    double gamma = lorentz_factor(&values[VAR_VX]);
    state->rho = values[VAR_RHO];
    state->p = values[VAR_P];
    state->has_E = data->has_E;
    for (int d = 0; d < 3; d++) {
        state->v[d] = values[VAR_VX + d] / gamma;
        state->E[d] = values[VAR_EX + d];
        state->B[d] = values[VAR_BX + d];
    }
}

double data_face_field(void *context, const int cell[3], int axis)
{
    const struct data *data = context;
    int served[3];
    const long tile = find_tile(data, cell, served);
    return tile < 0 ? NAN : beside(&data->patches[FIRST_FACE + axis][tile], served, 0, 0);
}

void data_clear(struct data *data)
{
    for (int v = 0; v < DATA_ARRAYS; v++) {
        for (long n = 0; data->patches[v] && n < data->tiles; n++)
            free(data->patches[v][n].values);
        free(data->patches[v]);
        data->patches[v] = NULL;
    }
    free(data->served);
    data->served = NULL;
    data->tiles = 0;
}
