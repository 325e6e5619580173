/* The totals of momentum and energy hold both the gas and the field. Where the gas alone is rough,
 * only the field's part of them takes a Laplacian. The means give that part to second order, which
 * is all that a Laplacian needs. */
#ifndef OHMSTAR_RECOVER_FIELD_PART_H
#define OHMSTAR_RECOVER_FIELD_PART_H

#include "kernel/stencil.h"
#include "recover/point.h"

/* Gas and field drift together, so they share the momentum across B as they share the inertia. The
 * four-velocity `u` serves only to find the gas's inertia. */
INLINE void field_part(struct context ctx, struct cell c, const real u[3], real part[TOTALS])
{
    const struct gas_law law = ctx.setup->gas.law;
    const struct values means = values_at(ctx, RECOVER_MEANS, c);
    real m[3], B[3], uxB[3];
    get3(means, F_M, m);
    UNROLL
    for (int d = 0; d < 3; d++)
        B[d] = 0.5 * (get(means, F_B + d) +
                      get(values_at(ctx, RECOVER_MEANS, moved(c, d, d < ctx.dims)), F_B + d));
    cross3(u, B, uxB);
    const real square = 1.0 + dot3(u, u), lorentz = root(square), B2 = dot3(B, B);
    const real D = greater(get(means, F_D), splat(ctx.setup->gas.density_floor));
    const real gas_energy = get(means, F_ENERGY) - 0.5 * (B2 + dot3(uxB, uxB) / square);
    const real p = greater(gas_pressure(law, D, lorentz, gas_energy), splat(0));
    const real inverse = 1.0 / (gas_enthalpy(law, D, lorentz * p) * lorentz + B2);

    real E[3];
    cross3(B, m, E);
    UNROLL
    for (int d = 0; d < 3; d++)
        E[d] *= inverse;
    cross3(E, B, part);
    part[F_ENERGY - F_M] = field_energy(E, B);
}

/* Gives the lanes `where` their point values of D and the totals. */
INLINE void recover_beside_field(struct context ctx, struct cell c, const real u[3], mask where,
                                 real U[MEAN_FIELDS])
{
    const struct values means = values_at(ctx, RECOVER_MEANS, c);
    real own[TOTALS], sum[TOTALS] = {splat(0), splat(0), splat(0), splat(0)};
    field_part(ctx, c, u, own);
    for (int side = 0; side < 2 * ctx.dims; side++) {
        real other[TOTALS];
        field_part(ctx, moved(c, side / 2, side % 2 ? 1 : -1), u, other);
        UNROLL
        for (int n = 0; n < TOTALS; n++) {
            const real share = ctx.weighted ? weight_at(ctx, c, side / 2, cell_weighting(F_M + n),
                                                        ROW_TO_POINT + side % 2)
                                            : splat(1);
            sum[n] += share * (other[n] - own[n]);
        }
    }
    U[F_D] = choose(where, get(means, F_D), U[F_D]);
    UNROLL
    for (int n = 0; n < TOTALS; n++) {
        real gas = get(means, F_M + n) - own[n];
        if (ctx.weighted)
            gas *= weight_at(ctx, c, 0, cell_weighting(F_M + n), ROW_POINT_RATIO);
        U[F_M + n] = choose(where, gas + (own[n] - (1.0 / 24) * sum[n]), U[F_M + n]);
    }
}

#endif
