/* The explicit sums of a Runge-Kutta step. */
#ifndef OHMSTAR_UPDATE_KERNELS_H
#define OHMSTAR_UPDATE_KERNELS_H

#include "update/heat.h"

/* A device updates in the launch that finds the rates, so the roles of that go on from these. */
enum {
    UPDATE_START,
    UPDATE_STAGE,
    UPDATE_RATES,
    UPDATE_OUT,
    UPDATE_PRIMITIVES,
    UPDATE_REPAIRS,
    UPDATE_ROLES
};

/* What such a launch does besides. */
enum { UPDATE_SUMS = 1, UPDATE_DROPS_RATE = 2, UPDATE_ADDS_INCREMENT = 4 };

INLINE bool also_does(struct context ctx, int option)
{
    return ON_DEVICE && ctx.pass->options & option;
}

/* U = start + reuse (stage - start) + the terms, whose weights hold dt. The newest rate is apart,
 * since a folded tableau has no `older` ones. `field` is its place among a stage's rates. */
INLINE real updated(struct context ctx, struct cell c, real start, real stage, real newest,
                    int field, int older)
{
    const CONSTANT struct terms *terms = &ctx.pass->terms;
    real change = ctx.pass->reuse * (stage - start) + terms->weight[older] * newest;
    for (int t = 0; t < older; t++)
        change += terms->weight[t] * get(values_at(ctx, UPDATE_RATES, c), terms->field[t] + field);
    return start + change;
}

/* One field of a batch. */
INLINE void update_field(struct context ctx, struct cell c, int f, int older)
{
    const CONSTANT struct pass *pass = ctx.pass;
    const GLOBAL double *start = field_at(ctx, UPDATE_START, c, pass->to + f);
    const GLOBAL double *stage = field_at(ctx, UPDATE_STAGE, c, pass->to + f);
    const GLOBAL double *newest =
        field_at(ctx, UPDATE_RATES, c, pass->terms.field[older] + pass->from + f);
    GLOBAL double *out = field_at(ctx, UPDATE_OUT, c, pass->to + f);
    const int count = batch_size(ctx, c);
    FOR_BATCH (n, count) {
        const long i = (long)n * LANES;
        store(out + i, updated(ctx, batch_cell(c, n), load(start + i), load(stage + i),
                               load(newest + i), pass->from + f, older));
    }
}

/* The rates' fields start at `from`, and the means' at `to`. */
INLINE void update_kernel(struct context ctx, struct cell c)
{
    for (int f = 0; f < (int)ctx.pass->fields; f++) {
        if (ctx.pass->terms.count == 1)
            update_field(ctx, c, f, 0);
        else
            update_field(ctx, c, f, ctx.pass->terms.count - 1);
    }
}

/* Stores `count` new rates, of the fields from `from` on, or updates the means from `to` on with
 * them, or both. All loads come before the stores, so that a device waits for them once. */
INLINE void spend_rates(struct context ctx, struct cell c, int from, int to, int count,
                        const real rate[])
{
    if (also_does(ctx, UPDATE_SUMS)) {
        real start[CELL_FIELDS], stage[CELL_FIELDS];
        UNROLL
        for (int f = 0; f < count; f++) {
            start[f] = get(values_at(ctx, UPDATE_START, c), to + f);
            stage[f] = get(values_at(ctx, UPDATE_STAGE, c), to + f);
        }
        UNROLL
        for (int f = 0; f < count; f++)
            put(values_at(ctx, UPDATE_OUT, c), to + f,
                updated(ctx, c, start[f], stage[f], rate[f], from + f, ctx.pass->terms.count - 1));
    }
    if (also_does(ctx, UPDATE_DROPS_RATE))
        return;
    UNROLL
    for (int f = 0; f < count; f++)
        put(values_at(ctx, UPDATE_RATES, c), ctx.pass->to + from + f, rate[f]);
}

/* The step ends by adding the mean of its implicit change of E. */
INLINE void increment_kernel(struct context ctx, struct cell c)
{
    const struct stencil increment = stencil_at(ctx, UPDATE_PRIMITIVES, c, ALL_AXES);
    const struct values out = values_at(ctx, UPDATE_OUT, c);
    const real weight = correction_at(ctx, c, 0, OF_FIELD);
    UNROLL
    for (int d = 0; d < 3; d++)
        put(out, F_E + d,
            get(out, F_E + d) +
                mean_of(ctx, &increment, F_INCREMENT + d, weight, cell_weighting(F_E + d)));
}

/* Adds what the first round's repairs owe to the step's start, and books it. */
INLINE void repair_kernel(struct context ctx, struct cell c)
{
    const struct values repairs = values_at(ctx, UPDATE_REPAIRS, c),
                        start = values_at(ctx, UPDATE_START, c);
    real owed[2] = {get(repairs, F_OWED_MASS), get(repairs, F_OWED_ENERGY)};
    if (ctx.setup->features & WITH_ENTROPY) {
        real entropy = get(repairs, F_OWED_ENTROPY);
        keep_heat(ctx, UPDATE_PRIMITIVES, c, get(repairs, F_DEBT), &owed[1], &entropy);
        put(start, F_SCALAR, get(start, F_SCALAR) + entropy);
    }
    /* The mass that a floor adds has the cell's own fractions. */
    for (int n = 0; n < tracer_count(ctx.setup) && some(owed[0] != 0.0); n++) {
        const int field = F_SCALAR + FIRST_TRACER + n;
        const real mass = get(start, field),
                   fraction = get(values_at(ctx, UPDATE_PRIMITIVES, c), F_TRACER + n);
        put(start, field, choose(owed[0] != 0.0, mass + owed[0] * fraction, mass));
    }
    UNROLL
    for (int n = 0; n < 2; n++) {
        if (some(owed[n] != 0.0)) {
            put(start, n ? F_ENERGY : F_D, get(start, n ? F_ENERGY : F_D) + owed[n]);
            put(repairs, F_ADDED_MASS + n, get(repairs, F_ADDED_MASS + n) + owed[n]);
        }
    }
}

#endif
