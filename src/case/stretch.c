#include "stretch.h"

#include <stdio.h>
#include <stdlib.h>

struct axis_key axis_key(const struct grid_settings *grid, const char *prefix, int axis)
{
    struct axis_key key;
    (void)snprintf(key.text, sizeof key.text, "%s%s", prefix, axis_name(grid, axis));
    return key;
}

/* A map, scaled to the box. `last` is the node at the upper corner. */
struct map {
    const struct formula *formula;
    bool from_axis;
    long last;
    double lower, upper, at_ends[2];
};

static double s_of(const struct map *map, long node)
{
    return (double)(map->from_axis ? node : 2 * node - map->last) / (double)map->last;
}

static double unscaled(const struct map *map, long node)
{
    const double s = s_of(map, node);
    return map->formula ? formula_value(map->formula, &s) : s;
}

/* From the middle, so that an odd map gives mirrored positions to the bit. */
static double mapped(const struct map *map, long node)
{
    const double value = unscaled(map, node), *ends = map->at_ends;
    if (node == 0 || node == map->last)
        return node ? map->upper : map->lower;
    if (map->from_axis)
        return map->upper * ((value - ends[0]) / (ends[1] - ends[0]));
    return 0.5 * (map->lower + map->upper) +
           0.5 * (map->upper - map->lower) *
               ((2 * value - (ends[0] + ends[1])) / (ends[1] - ends[0]));
}

/* Beyond an open end the map goes on, as long as it is tame there. Any other end is mirrored. */
static void extend(double *x, const struct map *map, int end, int kind)
{
    const long wall = end ? map->last : 0, out = end ? 1 : -1;
    bool follows = kind == BOUNDARY_FIXED || kind == BOUNDARY_OUTFLOW;
    for (long n = 1; n <= 2L * OUTER_CELLS; n++) {
        const long node = wall + out * n;
        if (kind == BOUNDARY_PERIODIC) {
            x[node] = x[node - out * map->last] + (double)out * (map->upper - map->lower);
            continue;
        }
        const double step = x[node - out] - x[node - 2 * out];
        const double growth = follows ? (mapped(map, node) - x[node - out]) / step : 0;
        follows = growth > 0.5 && growth < 2;
        if (follows)
            x[node] = mapped(map, node);
        else if (MIRRORED_KINDS >> kind & 1 && n <= map->last)
            x[node] = 2 * x[wall] - x[wall - out * n];
        else
            x[node] = x[node - out] + step;
    }
}

static double log_width(const struct grid_settings *grid, int axis, int cell)
{
    return log(cell_width(grid, axis, cell));
}

static double bend(const struct grid_settings *grid, int axis, int cell)
{
    return log_width(grid, axis, cell - 1) - 2 * log_width(grid, axis, cell) +
           log_width(grid, axis, cell + 1);
}

/* The scheme is fourth order where the logarithm of the width is smooth in the index. */
static void judge_map(ohmstar_case *c, int axis, const char *key)
{
    const struct grid_settings *grid = &c->settings.grid;
    const int n = grid->cells[axis];
    double most_bend = 0;
    for (int i = 1; i < n; i++) {
        const double growth = exp(fabs(log_width(grid, axis, i) - log_width(grid, axis, i - 1)));
        const bool inner = i > 1 && i < n - 1;
        if (growth > 1.3 || (inner && fabs(bend(grid, axis, i) - bend(grid, axis, i - 1)) > 0.03)) {
            case_notice(c,
                        "%s is rough near %s = %g, where a cell is %.3g times as wide as the next; "
                        "the error will be large there",
                        key, axis_name(grid, axis), grid_position(grid, axis, i), growth);
            return;
        }
        most_bend = fmax(most_bend, i < n - 1 ? fabs(bend(grid, axis, i)) : 0);
    }
    /* Beyond these ends the map is its own image, and the solution is as smooth as inside. */
    static const char *const joints[BOUNDARY_KINDS] = {[BOUNDARY_PERIODIC] = "the periodic seam",
                                                       [BOUNDARY_AXIS] = "the axis",
                                                       [BOUNDARY_MIRROR] = "a mirror"};
    for (int end = 0; end < 2; end++) {
        const int kind = grid->boundary[axis][end];
        if (joints[kind] && fabs(bend(grid, axis, end * (n - 1))) > 1.5 * most_bend + 1e-6)
            case_notice(c, "%s does not join smoothly at %s, so the order is lower there%s", key,
                        joints[kind],
                        kind == BOUNDARY_PERIODIC ? "" : "; a map that is odd about that end does");
    }
}

static ohmstar_status place_along(ohmstar_case *c, int axis, ohmstar_error *error)
{
    struct grid_settings *grid = &c->settings.grid;
    const struct axis_key key = axis_key(grid, "grid.stretch_", axis);
    struct map map = {grid->stretch[axis],    grid->boundary[axis][0] == BOUNDARY_AXIS,
                      2L * grid->cells[axis], grid->lower[axis],
                      grid->upper[axis],      {0, 0}};
    map.at_ends[0] = unscaled(&map, 0);
    map.at_ends[1] = unscaled(&map, map.last);
    double *x = case_keep(c, calloc((size_t)map.last + 4UL * OUTER_CELLS + 1, sizeof *x));
    if (!x)
        return case_out_of_memory(error);
    x += 2L * OUTER_CELLS;

    const double resolved = 1e-14 * fmax(fabs(map.lower), fabs(map.upper));
    for (long node = 0; node <= map.last; node++) {
        x[node] = mapped(&map, node);
        const char *fault = !isfinite(unscaled(&map, node)) ? "is not finite"
                            : node > 0 && !(unscaled(&map, node) > unscaled(&map, node - 1))
                                ? "does not rise"
                                : NULL;
        if (fault)
            return case_refuse(c, key.text, case_text(c, key.text), error, "the map %s at s = %g",
                               fault, s_of(&map, node));
    }
    for (long node = 1; node <= map.last; node++)
        if (!(x[node] - x[node - 1] > 0.5 * resolved))
            return case_refuse(c, key.text, case_text(c, key.text), error,
                               "the cells at s = %g are too thin for double precision",
                               s_of(&map, node));
    for (int end = 0; end < 2; end++)
        extend(x, &map, end, grid->boundary[axis][end]);

    grid->nodes[axis] = x;
    double *widths = grid->widths[axis];
    widths[0] = widths[1] = cell_width(grid, axis, 0);
    for (int i = 1; i < grid->cells[axis]; i++) {
        widths[0] = fmin(widths[0], cell_width(grid, axis, i));
        widths[1] = fmax(widths[1], cell_width(grid, axis, i));
    }
    if (map.formula)
        judge_map(c, axis, key.text);
    return OHMSTAR_OK;
}

ohmstar_status place_cells(ohmstar_case *c, ohmstar_error *error)
{
    struct grid_settings *grid = &c->settings.grid;
    for (int d = 0; d < 3; d++) {
        grid->nodes[d] = NULL;
        if (d < grid->dims && (grid->stretch[d] || is_radial(grid, d)) && place_along(c, d, error))
            return error->status;
    }
    /* Ghost cells that hold the problem's own values need a radius. */
    if (is_radial(grid, 0) && grid->boundary[0][0] == BOUNDARY_FIXED &&
        grid_position(grid, 0, -3) <= 0)
        return case_refuse(c, "boundary.r", case_text(c, "boundary.r"), error,
                           "a fixed inner radius must be more than three cells from the axis");
    return OHMSTAR_OK;
}
