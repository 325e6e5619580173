#include "nozzle.h"

#include "base/region.h"

#include <stdlib.h>

static bool holds_at(const struct grid_settings *grid, int axis, int end, double x[3])
{
    /* On the face or just outside it, so that z == 0 and z < 0 both name a lower end. */
    x[axis] = end ? grid->upper[axis] : grid->lower[axis];
    const bool on_face = fabs(formula_value(grid->inflow, x)) > 0;
    x[axis] = grid_position(grid, axis, end ? grid->cells[axis] + 0.5 : -0.5);
    return on_face || fabs(formula_value(grid->inflow, x)) > 0;
}

bool in_nozzle(const struct grid_settings *grid, int axis, int end, const int cell[3])
{
    double x[3];
    for (int d = 0; d < 3; d++)
        x[d] = grid_position(grid, d, d == axis ? 0 : wrapped_cell(grid, d, cell[d]) + 0.5);
    return holds_at(grid, axis, end, x);
}

/* In the order of region_cell; negative beyond the side's edges. */
static long face_number(const struct grid_settings *grid, int axis, const int cell[3])
{
    long number = 0;
    for (int d = 2; d >= 0; d--) {
        if (d == axis)
            continue;
        const int index = wrapped_cell(grid, d, cell[d]);
        if (index < 0 || index >= grid->cells[d])
            return -1;
        number = number * grid->cells[d] + index;
    }
    return number;
}

double nozzle_share(const struct grid_settings *grid, int axis, int end, const int cell[3])
{
    const long number = face_number(grid, axis, cell);
    return number < 0 ? 1 : grid->nozzle[axis][end][number];
}

bool face_around(const struct grid_settings *grid, int axis, const int cell[3], int n, int other[3])
{
    other[axis] = cell[axis];
    for (int m = 1; m < 3; m++, n /= 3) {
        const int d = (axis + m) % 3;
        if (d >= grid->dims && n % 3 != 1)
            return false;
        other[d] = wrapped_cell(grid, d, cell[d] + n % 3 - 1);
    }
    return face_number(grid, axis, other) >= 0;
}

static double face_area(const struct grid_settings *grid, int axis, const int cell[3])
{
    const int a = (axis + 1) % 3, b = (axis + 2) % 3;
    return cell_weight(grid, a, BY_VOLUME, cell[a]) * cell_weight(grid, b, BY_VOLUME, cell[b]);
}

/* The part of a face where the condition holds, from a lattice of points that has no two in line
 * along either axis. */
static double covered_part(const struct grid_settings *grid, int axis, int end, const int cell[3])
{
    enum { POINTS = 610, STRIDE = 377 }; /* of Fibonacci's */
    double covered = 0, all = 0;
    for (int n = 0; n < POINTS; n++) {
        double x[3];
        for (int m = 1; m < 3; m++) {
            const int d = (axis + m) % 3;
            const struct interval in = grid_interval(grid, d, cell[d], 1);
            const double place = ((m == 1 ? n : n * STRIDE % POINTS) + 0.5) / POINTS - 0.5;
            x[d] = in.middle + (d < grid->dims ? place * in.width : 0);
        }
        const double weight = axis == 0 ? 1 : point_weight(grid, 0, BY_VOLUME, x[0]);
        all += weight;
        covered += holds_at(grid, axis, end, x) ? weight : 0;
    }
    return covered / all;
}

/* Hands the covered area of a face at the rim to itself, or to the nozzle's faces around it. */
static void share_out(const struct grid_settings *grid, int axis, int end, const int cell[3],
                      const bool *inside, double *share)
{
    const long own = face_number(grid, axis, cell);
    int other[3];
    bool at_rim = false;
    double takers = 0;
    for (int n = 0; n < FACES_AROUND; n++) {
        if (!face_around(grid, axis, cell, n, other))
            continue;
        at_rim |= inside[face_number(grid, axis, other)] != inside[own];
        takers += inside[face_number(grid, axis, other)] * face_area(grid, axis, other);
    }
    const double part = at_rim ? covered_part(grid, axis, end, cell) : 0;
    /* A condition that holds at middles alone names whole faces. */
    if (inside[own])
        share[own] += part > 0 ? part : 1;
    for (int n = 0; n < FACES_AROUND && !inside[own] && part > 0; n++) {
        if (face_around(grid, axis, cell, n, other) && inside[face_number(grid, axis, other)])
            share[face_number(grid, axis, other)] += part * face_area(grid, axis, cell) / takers;
    }
}

static ohmstar_status find_nozzle(ohmstar_case *c, int axis, int end, ohmstar_error *error)
{
    struct grid_settings *grid = &c->settings.grid;
    const int kind = grid->boundary[axis][end];
    grid->nozzle[axis][end] = NULL;
    if (!grid->inflow ||
        (kind != BOUNDARY_REFLECT && kind != BOUNDARY_NO_SLIP && kind != BOUNDARY_OUTFLOW))
        return OHMSTAR_OK;
    struct region side = {.count = {grid->cells[0], grid->cells[1], grid->cells[2]}};
    side.count[axis] = 1;
    bool *inside = calloc(region_size(&side), sizeof *inside), found = false;
    if (!inside)
        return case_out_of_memory(error);
    int cell[3];
    for (size_t n = 0; region_cell(&side, n, cell); n++) {
        inside[n] = in_nozzle(grid, axis, end, cell);
        found |= inside[n];
    }
    double *share = found ? case_keep(c, calloc(region_size(&side), sizeof *share)) : NULL;
    for (size_t n = 0; share && region_cell(&side, n, cell); n++)
        share_out(grid, axis, end, cell, inside, share);
    free(inside);
    grid->nozzle[axis][end] = share;
    return found && !share ? case_out_of_memory(error) : OHMSTAR_OK;
}

ohmstar_status find_nozzles(ohmstar_case *c, ohmstar_error *error)
{
    struct grid_settings *grid = &c->settings.grid;
    bool found = false;
    for (int d = 0; d < 3; d++) {
        for (int end = 0; end < 2; end++) {
            if (find_nozzle(c, d, end, error))
                return error->status;
            found |= grid->nozzle[d][end] != NULL;
        }
    }
    if (found || !grid->inflow)
        return OHMSTAR_OK;
    return case_refuse(c, "boundary.inflow", case_text(c, "boundary.inflow"), error,
                       "it holds on no face of a reflect, no-slip or outflow boundary");
}
