/* A cell, as messages name it. */
#ifndef OHMSTAR_CASE_PLACE_H
#define OHMSTAR_CASE_PLACE_H

#include "mesh.h"

#include <stdio.h>

struct place_text {
    char text[160];
};

/* Such as "cell (3, 4) at x = 0.35, y = 0.45". */
static inline struct place_text place_of(const struct grid_settings *grid, const int cell[3])
{
    struct place_text place;
    int used = 0;
    for (int d = 0; d < 3 && d < grid->dims; d++)
        used += snprintf(place.text + used, sizeof place.text - used, "%s%d", d ? ", " : "cell (",
                         cell[d]);
    for (int d = 0; d < 3 && d < grid->dims; d++)
        used +=
            snprintf(place.text + used, sizeof place.text - used, "%s%s = %g", d ? ", " : ") at ",
                     axis_name(grid, d), grid_position(grid, d, cell[d] + 0.5));
    return place;
}

#endif
