/* The user's sources, and the books of what they and the boundaries add to each cell. */
#ifndef OHMSTAR_RATE_BUDGET_H
#define OHMSTAR_RATE_BUDGET_H

#include "rate/limiter.h"
#include "source/kernels.h"

/* The vector may reach into other rows of the books, which keep their values. */
INLINE void book(struct context ctx, struct cell c, int field, real rate, mask where)
{
    const struct values budget = values_at(ctx, RATE_BUDGET, c);
    const real before = get(budget, field);
    put(budget, field, choose(where, fused(splat(ctx.pass->share), rate, before), before));
}

/* `F` is the flux through the cell's face at that end of the axis. */
INLINE void book_crossing(struct context ctx, struct cell c, int axis, int end,
                          const real F[CELL_FIELDS])
{
    const CONSTANT struct shape *shape = &ctx.setup->shape;
    const int place = (int)place_along(c, axis), last = end ? shape->cells[axis] - 1 : 0;
    if (shape->boundary[axis][end] == BOUNDARY_PERIODIC || place > last ||
        place + (axis == 0) * (LANES - 1) < last)
        return;
    const mask beside =
        own_lanes(ctx, c) & ((axis ? splat(0) : lane_numbers()) == (double)(last - place));
    UNROLL
    for (int n = 0; n < 2; n++) {
        const real flux = F[n ? F_ENERGY : F_D];
        book(ctx, c, F_CROSSED_MASS + n,
             net_inflow(ctx, c, axis, BY_VOLUME, end ? splat(0) : flux, end ? flux : splat(0)),
             beside);
    }
}

/* A formula may have no value beyond the box, and then the cell's own serves. */
INLINE real mean_source(struct context ctx, struct cell c, int field, real weight, int weighting)
{
    const struct stencil sources = stencil_at(ctx, RATE_SOURCES, c, ALL_AXES);
    const real mean = mean_of(ctx, &sources, field, weight, weighting);
    return choose(magnitude(mean) < 1e300, mean, get(sources.centre, field));
}

INLINE void add_sources(struct context ctx, struct cell c, real rate[CELL_FIELDS])
{
    const real weight = correction_at(ctx, c, 0, OF_GAS);
    const mask own = own_lanes(ctx, c);
    UNROLL
    for (int n = 0; n < SOURCE_ENTROPY; n++) {
        const int field = n < SOURCE_ENERGY ? F_M + n : F_ENERGY;
        const real source = mean_source(ctx, c, n, weight, cell_weighting(field));
        rate[field] += source;
        book(ctx, c,
             n < SOURCE_ENERGY ? F_SOURCED_MOMENTUM + n : F_SOURCED_ENERGY + n - SOURCE_ENERGY,
             source, own);
    }
    for (int d = 0; d < 3 && ctx.setup->features & WITH_DRIVER; d++)
        book(ctx, c, F_DRIVEN_MOMENTUM + d,
             mean_source(ctx, c, SOURCE_DRIVING_FORCE + d, weight, BY_VOLUME), own);
}

#endif
