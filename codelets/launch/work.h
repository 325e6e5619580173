/* What a kernel body works with. A body handles one cell on a device, and the LANES cells from
 * there along x on a CPU, where it may run past the end of its box: writing an array spoils its
 * ghosts. */
#ifndef OHMSTAR_LAUNCH_WORK_H
#define OHMSTAR_LAUNCH_WORK_H

#include "launch/pass.h"

struct memory {
    GLOBAL double *of[ROLES];
};

/* The CPU makes `dims` and `axis` constants where that pays. */
struct work {
    const struct setup *setup;
    const struct pass *pass;
    const struct memory *memory;
    int dims, axis;
};

struct cell {
    int i, j, k;
};

INLINE int next_axis(int axis, int turns)
{
    return axis + turns < 3 ? axis + turns : axis + turns - 3;
}

INLINE struct cell moved(struct cell c, int axis, int by)
{
    c.i += axis == 0 ? by : 0;
    c.j += axis == 1 ? by : 0;
    c.k += axis == 2 ? by : 0;
    return c;
}

INLINE long view_offset(const struct view *v, struct cell c)
{
    return v->origin + (c.j & v->ring[0]) * v->stride[0] + (c.k & v->ring[1]) * v->stride[1] + c.i;
}

/* All fields of one cell. */
struct spot {
    GLOBAL double *first;
    long field;
};

INLINE struct spot spot_at(struct work w, int role, struct cell c)
{
    const struct view *v = &w.pass->view[role];
    const struct spot s = {w.memory->of[role] + view_offset(v, c), v->field};
    return s;
}

INLINE real get(struct spot s, int field)
{
    return load(s.first + field * s.field);
}

INLINE void put(struct spot s, int field, real x)
{
    store(s.first + field * s.field, x);
}

INLINE void get3(struct spot s, int field, real x[3])
{
    UNROLL
    for (int d = 0; d < 3; d++)
        x[d] = get(s, field + d);
}

INLINE void put3(struct spot s, int field, const real x[3])
{
    UNROLL
    for (int d = 0; d < 3; d++)
        put(s, field + d, x[d]);
}

INLINE struct primitive get_primitive(struct spot s)
{
    struct primitive V;
    V.rho = get(s, F_RHO);
    V.p = get(s, F_P);
    get3(s, F_U, V.u);
    get3(s, F_E, V.E);
    get3(s, F_B, V.B);
    return V;
}

INLINE void put_primitive(struct spot s, const struct primitive *V)
{
    put(s, F_RHO, V->rho);
    put(s, F_P, V->p);
    put3(s, F_U, V->u);
    put3(s, F_E, V->E);
    put3(s, F_B, V->B);
}

/* Adds a weighted sum over stages to `sum`. */
INLINE real add_terms(real sum, const struct terms *terms, struct spot stages, int field)
{
    for (int n = 0; n < terms->count; n++)
        sum += terms->weight[n] * get(stages, terms->field[n] + field);
    return sum;
}

/* The lanes that hold the tile's own cells. */
INLINE mask own_lanes(struct work w, struct cell c)
{
    const int *cells = w.setup->shape.cells;
    const bool own_row = c.j >= 0 && c.j < cells[1] && c.k >= 0 && c.k < cells[2];
    const real i = lane_numbers() + (double)c.i;
    return (i >= 0.0) & (i < (double)(own_row ? cells[0] : 0));
}

#endif
