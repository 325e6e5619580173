/* grid.tile=auto. Tiles should be as large as the cache and the number of workers allow, since
 * their ghost layers are work done twice. */
#include "grid/tiling.h"
#include "launch/layout.h"

#include <string.h>

enum {
    LIVE_PLANES = 300,    /* that a sweep of a 3D tile keeps in cache */
    SMALLEST_TILE = 2048, /* cells; below this a task costs more to schedule than it gains */
    TILES_PER_WORKER = 4,
    TILES_PER_DEVICE = 8,
    MANY_CORES = 16, /* among so many tiles, some are always ready */
    TILES_PER_CORE_OF_MANY = 2
};

/* Rows are whole vectors, since a part of one costs as much. */
static int size_for(const struct grid_settings *grid, int axis, int count)
{
    const int size = (grid->cells[axis] + count - 1) / count, unit = axis == 0 ? ALIGNMENT : 1;
    return count == 1 ? size : (size + unit - 1) / unit * unit;
}

/* Long rows spare devices many small halos. That pays where halving the other two sides gives each
 * device a block of tiles. */
static bool wants_bars(const struct grid_settings *grid, struct solver_team team)
{
    const long devices = (long)team.ranks * team.devices;
    return grid->dims == 3 && devices > 1 && (devices & (devices - 1)) == 0;
}

static void largest_tile(const struct grid_settings *grid, struct solver_team team, double cache,
                         int most[3])
{
    static const int on_cpus[3][3] = {{4096, 1, 1}, {256, 256, 1}, {128, 64, 128}};
    static const int on_devices[3][3] = {{1 << 20, 1, 1}, {2048, 1024, 1}, {128, 128, 128}};
    static const int bar[3] = {256, 128, 64};
    const int *usual = team.devices ? on_devices[grid->dims - 1] : on_cpus[grid->dims - 1];
    memcpy(most, wants_bars(grid, team) ? bar : usual, sizeof bar);
    if (grid->dims == 3 && !team.devices) {
        const int row = size_for(grid, 0, (grid->cells[0] + most[0] - 1) / most[0]);
        most[1] = (int)fmin(fmax(cache / (LIVE_PLANES * sizeof(double)) / row, 24), most[1]);
    }
}

void tiling_choose(const struct grid_settings *grid, struct solver_team team, double cache,
                   int size[3])
{
    if (grid->tile[0] != AUTO) {
        for (int d = 0; d < 3; d++)
            size[d] = grid->tile[d];
        return;
    }
    int most[3], count[3];
    largest_tile(grid, team, cache, most);
    for (int d = 0; d < 3; d++) {
        count[d] = (grid->cells[d] + most[d] - 1) / most[d];
        size[d] = size_for(grid, d, count[d]);
    }

    /* Cores beside a GPU do not count: tiles small enough for them would cost the GPU more than
     * they add. A device needs several tiles, to compute some while the halos of others travel. */
    const long workers = (long)team.ranks * (team.devices ? team.devices : team.cpus);
    long wanted = workers * (workers < TILES_PER_WORKER ? workers : TILES_PER_WORKER);
    if (team.devices && (workers > 1 || team.cpus > 0))
        wanted = workers * TILES_PER_DEVICE;
    else if (team.cpus >= MANY_CORES)
        wanted = workers * TILES_PER_CORE_OF_MANY;
    /* Many cores share tiles as they come free, so only the ranks need equal numbers. */
    const long parts = team.devices || team.cpus < TILES_PER_WORKER ? workers : team.ranks;
    const bool bars = wants_bars(grid, team);
    for (;;) {
        const long tiles = (long)count[0] * count[1] * count[2];
        if (tiles >= wanted && (tiles % parts == 0 || tiles >= 2 * wanted))
            return;
        /* Long rows are worth more than a square tile. */
        int axis = 0;
        for (int d = 1; d < grid->dims && d < 3; d++) {
            if (size[d] >= (axis == 0 ? size[0] / (bars ? 8 : 3) : size[axis]))
                axis = d;
        }
        count[axis] += bars ? count[axis] : 1;
        const int smaller = size_for(grid, axis, count[axis]);
        const double cells = (double)size[0] * size[1] * size[2] / size[axis] * smaller;
        if (smaller < ALIGNMENT || (cells < SMALLEST_TILE && tiles >= team.ranks) ||
            count[axis] > grid->cells[axis])
            return;
        size[axis] = smaller;
    }
}
