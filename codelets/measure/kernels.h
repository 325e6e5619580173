/* Diagnostics. A tile is reduced along y in chunks, then over chunks and z; the host adds the one
 * row that is left. The order of the sums is fixed, so they repeat to the bit. */
#ifndef OHMSTAR_MEASURE_KERNELS_H
#define OHMSTAR_MEASURE_KERNELS_H

#include "fields/peak.h"
#include "fields/quantities.h"
#include "reconstruct/heating.h"

enum {
    MEASURE_MEANS,
    MEASURE_OBSERVED,
    MEASURE_REPAIRS,
    MEASURE_CHUNKS,
    MEASURE_TOTALS,
    MEASURE_TALLIED,
    MEASURE_GHOSTED /* primitives that have their ghost cells */
};
enum { CHUNK_ROWS = 8 };

/* Completes an observation with what the primitives do not hold. */
INLINE void annotate_kernel(struct context ctx, struct cell c)
{
    const struct values out = values_at(ctx, MEASURE_OBSERVED, c);
    real div_B = splat(0);
    UNROLL
    for (int d = 0; d < 3; d++) {
        if (d < ctx.dims)
            div_B -=
                net_inflow(ctx, c, d, BY_VOLUME, get(values_at(ctx, MEASURE_MEANS, c), F_B + d),
                           get(values_at(ctx, MEASURE_MEANS, moved(c, d, 1)), F_B + d));
    }

    put(out, F_SEEN_DIV_B, div_B);
    put(out, F_SEEN_FLAG, flag_at(ctx, c));
}

INLINE bool is_maximum(int quantity)
{
    return quantity < Q_OWN ? quantity >= Q_FIRST_MAXIMUM && quantity < USUAL_QUANTITIES
                            : (quantity - Q_OWN) % OWN_QUANTITIES != OWN_INTEGRAL;
}

INLINE bool is_measured(const CONSTANT struct setup *setup, int quantity)
{
    return quantity < Q_TRACER ? quantity < Q_BUDGET + setup->extent[SLOT_BUDGET].fields
           : quantity < Q_OWN  ? quantity < Q_TRACER + tracer_count(setup)
                               : quantity < Q_OWN + OWN_QUANTITIES * setup->columns;
}

INLINE real combine(int quantity, real a, real b)
{
    return is_maximum(quantity) ? greater(a, b) : a + b;
}

/* In the whole grid. */
INLINE real cell_number(struct context ctx, struct cell c)
{
    const CONSTANT int *origin = ctx.pass->origin, *cells = ctx.setup->grid_cells;
    const double row = (double)(origin[2] + c.k) * cells[1] + (double)(origin[1] + c.j);
    return lane_numbers() + (row * cells[0] + (double)(origin[0] + c.i));
}

INLINE void measure_cell(struct context ctx, struct cell c, real q[USUAL_QUANTITIES])
{
    const struct values means = values_at(ctx, MEASURE_MEANS, c),
                        seen = values_at(ctx, MEASURE_OBSERVED, c);
    const struct values repairs = values_at(ctx, MEASURE_REPAIRS, c);
    const struct primitive V = get_primitive(seen);
    const real lorentz = lorentz_factor(V.u);
    q[Q_MASS] = get(means, F_D);
    get3(means, F_M, q + Q_MOMENTUM);
    q[Q_ENERGY] = get(means, F_ENERGY);
    UNROLL
    for (int d = 0; d < 3; d++)
        q[Q_MAGNETIC + d] = 0.5 * V.B[d] * V.B[d];
    q[Q_ELECTRIC] = 0.5 * dot3(V.E, V.E);
    q[Q_KINETIC] = V.rho * lorentz * dot3(V.u, V.u) / (lorentz + 1.0);
    q[Q_HEAT] = (gas_enthalpy(ctx.setup->gas.law, V.rho, V.p) - V.rho) * lorentz * lorentz - V.p;
    real current[3];
    get3(seen, F_SEEN_CURRENT, current);
    q[Q_OHMIC_HEATING] = ohmic_heating(get(seen, F_ETA), current, V.u);
    q[Q_ADDED_MASS] = get(repairs, F_ADDED_MASS);
    q[Q_ADDED_ENERGY] = get(repairs, F_ADDED_ENERGY);
    const real flag = get(seen, F_SEEN_FLAG), grade = grade_in(flag, OF_GAS);
    q[Q_NUMERICAL_HEATING] =
        numerical_heating(ctx, MEASURE_GHOSTED, c, grade_in(flag, OF_FIELD)).net;
    q[Q_NUMERICAL_PEAK] = peak_of(q[Q_NUMERICAL_HEATING], cell_number(ctx, c));
    q[Q_FLAGGED] = lesser(grade, splat(1));
    UNROLL
    for (int n = 0; n < GRADES; n++)
        q[Q_GRADE + n] = choose(grade == (double)n, splat(1), splat(0));
    q[Q_DIV_B] = magnitude(get(seen, F_SEEN_DIV_B));
    q[Q_B_SQUARED] = dot3(V.B, V.B);
    q[Q_LORENTZ] = lorentz;
    q[Q_VY] = V.u[1] / lorentz;
    q[Q_MINUS_VY] = -q[Q_VY];
    q[Q_MINUS_RHO] = -V.rho;
    q[Q_MINUS_P] = -V.p;
    if (!ctx.weighted)
        return;
    UNROLL
    for (int n = 0; n < Q_FIRST_COUNT; n++) {
        const bool of_points = n >= Q_MAGNETIC && n <= Q_NUMERICAL_HEATING;
        q[n] *= integral_weight(ctx, c,
                                of_points             ? -1
                                : n == Q_MOMENTUM + 2 ? BY_MOMENT
                                                      : BY_VOLUME);
    }
}

/* c.j numbers the chunk. */
INLINE void measure_kernel(struct context ctx, struct cell c)
{
    real total[USUAL_QUANTITIES], q[USUAL_QUANTITIES];
    struct cell row = {c.i, c.j * CHUNK_ROWS, c.k};
    measure_cell(ctx, row, total);
    for (row.j++; row.j % CHUNK_ROWS && row.j < ctx.setup->shape.cells[1]; row.j++) {
        measure_cell(ctx, row, q);
        UNROLL
        for (int n = 0; n < USUAL_QUANTITIES; n++)
            total[n] = combine(n, total[n], q[n]);
    }
    UNROLL
    for (int n = 0; n < USUAL_QUANTITIES; n++)
        put(values_at(ctx, MEASURE_CHUNKS, c), n, total[n]);
}

/* The same for the quantities from the pass's `to` on, which come of the fields from its `from` on.
 */
INLINE void tally_kernel(struct context ctx, struct cell c)
{
    const CONSTANT struct pass *pass = ctx.pass;
    const bool own = pass->to == Q_OWN;
    for (int n = 0; n < (int)pass->fields; n++) {
        const int q = pass->to + n, kind = own ? n % OWN_QUANTITIES : OWN_INTEGRAL;
        const int weighting = own                                      ? -1
                              : q == Q_BUDGET + F_SOURCED_MOMENTUM + 2 ? BY_MOMENT
                                                                       : BY_VOLUME;
        real total = splat(kind == OWN_INTEGRAL ? 0 : -1e300);
        for (struct cell row = {c.i, c.j * CHUNK_ROWS, c.k};
             row.j < (c.j + 1) * CHUNK_ROWS && row.j < ctx.setup->shape.cells[1]; row.j++) {
            const real value = get(values_at(ctx, MEASURE_TALLIED, row),
                                   pass->from + (own ? n / OWN_QUANTITIES : n));
            total = combine(q, total,
                            kind == OWN_INTEGRAL  ? value * integral_weight(ctx, row, weighting)
                            : kind == OWN_MAXIMUM ? value
                                                  : -value);
        }
        put(values_at(ctx, MEASURE_CHUNKS, c), q, total);
    }
}

/* c.j numbers the quantity. */
INLINE void fold_kernel(struct context ctx, struct cell c)
{
    const CONSTANT int *cells = ctx.setup->shape.cells;
    real total = splat(is_maximum(c.j) ? -1e300 : 0);
    for (int k = 0; k < cells[2] && is_measured(ctx.setup, c.j); k++) {
        for (int j = 0; j * CHUNK_ROWS < cells[1]; j++) {
            const struct cell chunk = {c.i, j, k};
            total = combine(c.j, total, get(values_at(ctx, MEASURE_CHUNKS, chunk), c.j));
        }
    }
    const struct cell column = {c.i, 0, 0};
    put(values_at(ctx, MEASURE_TOTALS, column), c.j, total);
}

#endif
