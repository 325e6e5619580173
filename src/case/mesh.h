/* Where the cells lie, and how large they are. */
#ifndef OHMSTAR_CASE_MESH_H
#define OHMSTAR_CASE_MESH_H

#include "frame.h"

#include "physics/options.h"

#include <math.h>
#include <stdbool.h>

/* Cells beyond each end that have a position. */
enum { OUTER_CELLS = 6 };

/* An inactive direction has one cell, is periodic, and spans [-0.5, 0.5]. In a cylinder the
 * directions are r, z and phi. */
struct grid_settings {
    int geometry, dims;
    int cells[3];
    double lower[3], upper[3];
    int tile[3];        /* all AUTO, or each at least min(4, cells) */
    int boundary[3][2]; /* BOUNDARY_*, at the lower and upper end */

    const struct formula *stretch[3]; /* of s, or NULL */
    /* Faces and centres in turn, from the lower corner. NULL along an even Cartesian axis. */
    const double *nodes[3];
    double widths[3][2]; /* the least and the greatest, where there are nodes */

    const struct formula *inflow; /* of the position, or NULL */
    /* NULL, unless it holds somewhere on this side. Then see nozzle_share. */
    const double *nozzle[3][2];
};

static inline long cell_count(const struct grid_settings *grid)
{
    return (long)grid->cells[0] * grid->cells[1] * grid->cells[2];
}

/* Whether its cells differ, so that the scheme needs weights. */
static inline bool is_curved(const struct grid_settings *grid)
{
    return grid->nodes[0] || grid->nodes[1] || grid->nodes[2];
}

static inline bool is_radial(const struct grid_settings *grid, int axis)
{
    return axis == 0 && grid->geometry == GEOMETRY_CYLINDRICAL;
}

/* -1 where the directions are left-handed in their order, as r, z and phi are. */
static inline double handedness(const struct grid_settings *grid)
{
    return geometry_frame(grid->geometry)->left_handed ? -1 : 1;
}

static inline double mean_width(const struct grid_settings *grid, int axis)
{
    return (grid->upper[axis] - grid->lower[axis]) / grid->cells[axis];
}

static inline double longest_side(const struct grid_settings *grid)
{
    double longest = 0;
    for (int d = 0; d < grid->dims; d++)
        longest = fmax(longest, grid->upper[d] - grid->lower[d]);
    return longest;
}

static inline double greatest_width(const struct grid_settings *grid, int axis)
{
    return grid->nodes[axis] ? grid->widths[axis][1] : mean_width(grid, axis);
}

static inline double least_width(const struct grid_settings *grid, int axis)
{
    return grid->nodes[axis] ? grid->widths[axis][0] : mean_width(grid, axis);
}

/* `index` counts cells from the lower corner, in halves: i + 0.5 is the centre of cell i. */
static inline double grid_position(const struct grid_settings *grid, int axis, double index)
{
    if (grid->nodes[axis])
        return grid->nodes[axis][(long)(2 * index)];
    /* Measured from the middle, so that mirrored cells get mirrored positions to the bit. */
    return 0.5 * (grid->lower[axis] + grid->upper[axis]) +
           (index - 0.5 * grid->cells[axis]) * mean_width(grid, axis);
}

/* A stretch of whole cells along an axis. On a stretched grid its middle is no cell's centre. */
struct interval {
    double middle, width;
};

static inline struct interval grid_interval(const struct grid_settings *grid, int axis, int first,
                                            int count)
{
    if (!grid->nodes[axis])
        return (struct interval){grid_position(grid, axis, first + 0.5 * count),
                                 count * mean_width(grid, axis)};
    const double lower = grid_position(grid, axis, first),
                 upper = grid_position(grid, axis, first + count);
    return (struct interval){0.5 * (lower + upper), upper - lower};
}

static inline double cell_width(const struct grid_settings *grid, int axis, int cell)
{
    return grid_interval(grid, axis, cell, 1).width;
}

/* The cell itself, or beyond a periodic end the one that it repeats. */
static inline int wrapped_cell(const struct grid_settings *grid, int axis, int cell)
{
    const int n = grid->cells[axis];
    return grid->boundary[axis][0] == BOUNDARY_PERIODIC ? (cell % n + n) % n : cell;
}

/* An axis's factor in an enum weighting, at a position. Another geometry would differ only here and
 * in the next function, and in its sources. */
static inline double point_weight(const struct grid_settings *grid, int axis, int weighting,
                                  double x)
{
    return !is_radial(grid, axis) || weighting == BY_LENGTH ? 1
           : weighting == BY_MOMENT                         ? x * x
                                                            : x;
}

/* Its integral over an interval. Beyond the axis, that of the volume is negative. */
static inline double interval_weight(const struct grid_settings *grid, int axis, int weighting,
                                     struct interval in)
{
    const double spread =
        is_radial(grid, axis) && weighting == BY_MOMENT ? in.width * in.width / 12 : 0;
    return in.width * (point_weight(grid, axis, weighting, in.middle) + spread);
}

static inline double cell_weight(const struct grid_settings *grid, int axis, int weighting,
                                 int cell)
{
    return interval_weight(grid, axis, weighting, grid_interval(grid, axis, cell, 1));
}

/* The integrand at the cell's centre, for a unit step of the index. On a grid too rough for that
 * to mean anything, it keeps its sign. */
static inline double centre_weight(const struct grid_settings *grid, int axis, int weighting,
                                   int cell)
{
    const double own = cell_weight(grid, axis, weighting, cell);
    const double around =
        cell_weight(grid, axis, weighting, cell - 1) + cell_weight(grid, axis, weighting, cell + 1);
    return own * fmax(1 - (around / own - 2) / 24, 0.5);
}

/* Of the whole grid, with 1 for an inactive direction. */
static inline double grid_volume(const struct grid_settings *grid)
{
    double volume = is_radial(grid, 0) ? 2 * M_PI : 1;
    for (int d = 0; d < grid->dims; d++)
        volume *= interval_weight(grid, d, BY_VOLUME, grid_interval(grid, d, 0, grid->cells[d]));
    return volume;
}

/* The cell that holds a position, or the nearest. */
static inline int cell_holding(const struct grid_settings *grid, int axis, double x)
{
    int low = 0, high = grid->cells[axis] - 1;
    if (!grid->nodes[axis])
        return (int)fmin(fmax((x - grid->lower[axis]) / mean_width(grid, axis), 0), high);
    while (low < high) {
        const int middle = (low + high + 1) / 2;
        if (grid_position(grid, axis, middle) <= x)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

static inline const char *axis_name(const struct grid_settings *grid, int axis)
{
    return geometry_frame(grid->geometry)->axes[axis];
}

#endif
