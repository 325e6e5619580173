/* What depends on one coordinate alone. For each of its axes a tile has rows of such values, which
 * reach into its ghost cells. Any weight of a cell, a face or an edge is a product of one factor
 * for each axis, so these few rows describe a stretched or a curved grid. */
#ifndef OHMSTAR_KERNEL_TABLES_H
#define OHMSTAR_KERNEL_TABLES_H

#include "kernel/context.h"

/* Every kernel that reads them has them in this role. */
enum { ROLE_TABLES = ROLES - 3 };

/* The rows of each enum weighting. V is the weight's integral over the cell, and A its value on a
 * face. */
enum {
    ROW_TO_POINT, /* the neighbours' shares in a Laplacian of means: below, above */
    ROW_TO_MEAN = ROW_TO_POINT + 2,    /* and in one of point values */
    ROW_POINT_RATIO = ROW_TO_MEAN + 2, /* a point value over its mean, if both grow as R does */
    ROW_MEAN_RATIO,                    /* and the inverse */
    ROW_INFLOW,                        /* the lower face's A over V */
    ROW_WIDENING,                      /* the upper face's, less that */
    ROW_VOLUME,                        /* V */
    WEIGHTING_ROWS
};

/* A grid without weights has only the first. */
enum {
    ROW_POSITION,
    ROW_INVERSE_SLOPE,  /* of the position against the index, at the centre */
    ROW_INVERSE_RADIUS, /* 0 on an axis that is no radius */
    ROW_QUADRATURE,     /* a point value's weight in an integral over the volume */
    ROW_WEIGHTINGS,
    WEIGHT_ROWS = ROW_WEIGHTINGS + WEIGHTINGS * WEIGHTING_ROWS
};

/* In the tables' view, a row is a field, and the strides lead to the rows of y and of z. The
 * programs of the user's formulas lie before its origin. */
INLINE const GLOBAL double *table_address(struct context ctx, struct cell c, int axis, int row)
{
    const CONSTANT struct view *view = &ctx.view[ROLE_TABLES];
    return ctx.memory->of[ROLE_TABLES] + view->origin + row * view->field +
           (axis == 0   ? c.i
            : axis == 1 ? view->stride[0] + c.j
                        : view->stride[1] + c.k);
}

INLINE real table_at(struct context ctx, struct cell c, int axis, int row)
{
    const GLOBAL double *address = table_address(ctx, c, axis, row);
    return axis == 0 ? load(address) : splat(*address);
}

/* Only a radius tells the weightings apart, and it is the first axis. */
INLINE real weight_at(struct context ctx, struct cell c, int axis, int weighting, int row)
{
    return table_at(ctx, c, axis,
                    ROW_WEIGHTINGS + (axis == 0 ? weighting : BY_VOLUME) * WEIGHTING_ROWS + row);
}

/* Of a cell's mean or its flux. The third momentum is then the angular one, which has no source,
 * and the third E has no term in 1 / R. */
INLINE int cell_weighting(int field)
{
    if (field == F_M || field == F_E)
        return BY_ODD_VOLUME;
    return field == F_M + 2 ? BY_MOMENT : field == F_E + 2 ? BY_LENGTH : BY_VOLUME;
}

/* Of B on the faces across an axis. */
INLINE int face_weighting(int axis)
{
    return axis == 2 ? BY_LENGTH : BY_VOLUME;
}

/* The coordinate of the cell's centre. */
INLINE real position_at(struct context ctx, struct cell c, int axis)
{
    return axis < ctx.dims ? table_at(ctx, c, axis, ROW_POSITION) : splat(0);
}

/* What the fluxes through a cell's two faces along an axis add to its mean in unit time. */
INLINE real net_inflow(struct context ctx, struct cell c, int axis, int weighting, real lower,
                       real upper)
{
    if (!ctx.weighted)
        return ctx.setup->inverse_width[axis] * (lower - upper);
    const real even = weight_at(ctx, c, axis, weighting, ROW_INFLOW) * (lower - upper);
    return axis == 0 ? even - weight_at(ctx, c, axis, weighting, ROW_WIDENING) * upper : even;
}

/* A mean's weight in an integral, or with no weighting a point value's. Without weights all cells
 * are alike, and the host applies their volume. */
INLINE real integral_weight(struct context ctx, struct cell c, int weighting)
{
    real weight = splat(1);
    for (int d = 0; d < ctx.dims && ctx.weighted; d++)
        weight *= weighting < 0 ? table_at(ctx, c, d, ROW_QUADRATURE)
                                : weight_at(ctx, c, d, weighting, ROW_VOLUME);
    return weight;
}

#endif
