/* Beside a smooth field, the energy that cold gas has beyond its entropy's is partly heat and
 * partly the field's truncation error. The gas keeps as much of it as the scheme can have
 * dissipated. */
#ifndef OHMSTAR_UPDATE_HEAT_H
#define OHMSTAR_UPDATE_HEAT_H

#include "physics/cold_gas.h"
#include "reconstruct/heating.h"

/* The speed at which the gas on both sides of a cell closes on it along the field. */
INLINE real closing_speed(struct context ctx, int role, struct cell c, const real B[3])
{
    const struct stencil around = stencil_at(ctx, role, c, ALL_AXES);
    real sum = splat(0);
    UNROLL
    for (int d = 0; d < 3; d++) {
        if (d >= ctx.dims)
            continue;
        UNROLL
        for (int n = 0; n < 3; n++)
            sum += B[d] * B[n] * (get(around.before[d], F_U + n) - get(around.after[d], F_U + n));
    }
    return greater(sum / dot3(B, B), splat(0));
}

/* A repair is about to add `energy`, which is minus the excess, and `entropy`. This moves the heat
 * from the first to the second. Within a shock the entropy can also be too high, and then repays
 * the `debt`. The primitives are in `role`. */
INLINE void keep_heat(struct context ctx, int role, struct cell c, real debt, real *energy,
                      real *entropy)
{
    const real excess = greater(-*energy, splat(0));
    const mask own = own_lanes(ctx, c);
    const struct primitive V = get_primitive(values_at(ctx, role, c));
    const real resolved = RESOLVED_LOSS * field_energy(V.E, V.B);
    const mask rough = own & (flag_at(ctx, c) < 0.0), unresolved = own & (excess > resolved);
    if (!some(rough | unresolved))
        return;
    real most = choose(rough, most_shock_heat(&V, closing_speed(ctx, role, c, V.B)), splat(0));
    const real repaid = lesser(lesser(debt, most), 0.5 * V.p);
    if (some(unresolved)) {
        const real lost = ctx.pass->dt * numerical_heating(ctx, role, c, splat(GRADE_SMOOTH)).gross;
        most = choose(unresolved & (lost > resolved), most + HEAT_MARGIN * lost, most);
    }
    const real heat = lesser(excess, most);
    const mask changed = (rough | unresolved) & (heat != repaid);
    *energy = choose(changed, *energy + heat, *energy);
    *entropy = choose(changed, *entropy + entropy_of_heat(ctx.setup->gas.law, &V, heat - repaid),
                      *entropy);
}

#endif
