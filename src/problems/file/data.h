/* The state everywhere, from its values at cell centres. */
#ifndef OHMSTAR_PROBLEMS_FILE_DATA_H
#define OHMSTAR_PROBLEMS_FILE_DATA_H

#include "reader.h"

struct data {
    long serial; /* above 0, and never used twice */
    struct grid_settings grid;
    double *centres[STATE_COUNT]; /* with the four-velocity in place of v */
    double *faces[3];
    bool has_E;
};

/* The problem's callbacks, whose context is a struct data. */
ohmstar_state_function data_state;
double data_face_field(void *context, const int cell[3], int axis);

#endif
