/* Cell centres at which to check a formula: all of a small grid, and a spread over a large one. */
#ifndef OHMSTAR_CASE_SAMPLE_H
#define OHMSTAR_CASE_SAMPLE_H

#include "settings.h"

#define POSITION "(x, y, z) = (%g, %g, %g)"

static inline long sample_count(const struct grid_settings *grid)
{
    enum { MOST = 1 << 16 };
    return cell_count(grid) < MOST ? cell_count(grid) : MOST;
}

static inline ohmstar_point sample_point(const struct grid_settings *grid, long n)
{
    ohmstar_point at = {0};
    bool all = sample_count(grid) == cell_count(grid);
    long rest = n;
    for (int d = 0; d < 3; d++) {
        double fraction = 0.5 + 0.5 * ohmstar_noise(0, (int[]){(int)n, d, 0});
        at.cell[d] = all ? (int)(rest % grid->cells[d]) : (int)(fraction * grid->cells[d]);
        at.x[d] = grid_position(grid, d, at.cell[d] + 0.5);
        rest /= grid->cells[d];
    }
    return at;
}

#endif
