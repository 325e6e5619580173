/* From B at cell centres to a divergence-free B on faces. */
#ifndef OHMSTAR_PROBLEMS_FILE_PROJECTION_H
#define OHMSTAR_PROBLEMS_FILE_PROJECTION_H

#include "case/settings.h"

#include <stddef.h>

/* Where a cell's value is in a whole-grid array. With an `axis` that is not negative, the array is
 * of that axis's faces. Outside the grid, the index wraps or stops at the end. */
size_t grid_index(const struct grid_settings *grid, int axis, const int cell[3]);

/* The first and second differences along `axis`, one-sided at an end that is not periodic. */
void differences(const struct grid_settings *grid, const double *values, const int cell[3],
                 int axis, double *first, double *second);

/* Sets `cell` to the n-th of the array that grid_index describes; false after the last. */
bool nth_cell(const struct grid_settings *grid, int axis, size_t n, int cell[3]);

struct field_change {
    double largest, rms; /* on a face, over the largest component of B */
};

/* Allocates the face means of each active axis, and changes them as little as makes div B vanish.
 * `centres` get the same change. The caller frees `faces`, also after a failure. */
ohmstar_status project_field(const struct grid_settings *grid, double *const centres[3],
                             double *faces[3], struct field_change *change, ohmstar_error *error);

#endif
