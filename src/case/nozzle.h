/* Where boundary.inflow makes a wall or an open face fixed. */
#ifndef OHMSTAR_CASE_NOZZLE_H
#define OHMSTAR_CASE_NOZZLE_H

#include "object.h"

/* Whether it holds for the face at one end of an axis, beside `cell`, whose index along that axis
 * does not matter. */
bool in_nozzle(const struct grid_settings *grid, int axis, int end, const int cell[3]);

/* The area of the nozzle that such a face stands for, over its own. That is 1 except at the rim,
 * where a face may be covered in part, and takes over from those whose middle lies outside. */
double nozzle_share(const struct grid_settings *grid, int axis, int end, const int cell[3]);

/* Steps through a face and the eight around it. False where there is none. */
enum { FACES_AROUND = 9 };
bool face_around(const struct grid_settings *grid, int axis, const int cell[3], int n,
                 int other[3]);

/* By a fixed boundary or by a nozzle. */
static inline bool face_is_fixed(const struct grid_settings *grid, int axis, int end,
                                 const int cell[3])
{
    return grid->boundary[axis][end] == BOUNDARY_FIXED ||
           (grid->nozzle[axis][end] && in_nozzle(grid, axis, end, cell));
}

/* Finds the sides that have a nozzle, and refuses a condition that makes none. */
ohmstar_status find_nozzles(ohmstar_case *c, ohmstar_error *error);

#endif
