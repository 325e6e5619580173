/* Counting what a solve had to repair, and noting what that adds to the cell. */
#ifndef OHMSTAR_IMPLICIT_REPAIRS_H
#define OHMSTAR_IMPLICIT_REPAIRS_H

#include "implicit/roles.h"
#include "physics/cold_gas.h"
#include "physics/rescue.h"

INLINE void report_outcome(struct context ctx, struct cell c, struct ohm_outcome outcome)
{
    const struct point point = point_at(ctx, c);
    const mask drained = outcome.floored & (get_point(point, F_ENERGY) <= 0.0);
    status_fail(ctx, IMPLICIT_STATUS, c, CAUSE_NOT_FINITE, outcome.invalid);
    /* With a fallback the floors make up for what is lost. */
    const bool strict = ctx.setup->fallback == FALLBACK_NONE;
    if (strict) {
        /* At a null of the field, the energy at the centre of cold gas is all error. */
        const mask warm = ctx.setup->features & WITH_ENTROPY ? get_point(point, F_SURPLUS) < 0.0
                                                             : unless(nowhere());
        status_fail(ctx, IMPLICIT_STATUS, c, CAUSE_DENSITY,
                    outcome.floored & (get_point(point, F_D) <= 0.0));
        status_fail(ctx, IMPLICIT_STATUS, c, CAUSE_ENERGY, drained & warm);
    }
    if (ctx.pass->options & IMPLICIT_OBSERVES)
        return;
    status_count(ctx, IMPLICIT_STATUS, STATUS_FLOORS, outcome.floored);
    status_count(ctx, IMPLICIT_STATUS, STATUS_FAILED_SOLVES, outcome.failed);
    if (strict) {
        status_fail(ctx, IMPLICIT_STATUS, c, CAUSE_UNSOLVED, outcome.failed);
        return;
    }
    const struct values repairs = values_at(ctx, IMPLICIT_REPAIRS, c);
    put(repairs, F_REPAIRED,
        choose(outcome.serious | outcome.failed | drained, splat(1), get(repairs, F_REPAIRED)));
}

/* A floor alone would leave the means in debt, and gas that stays cold for want of energy is thrown
 * about by the field's truncation error. Only the first round counts, as it alone sees a whole
 * step's state: later ones dip below the floor and recover. Where the entropy gave the pressure,
 * the energy follows it either way, but for a small debt. */
INLINE void owe_repairs(struct context ctx, struct cell c, const struct primitive *V,
                        struct ohm_outcome outcome, mask adiabatic)
{
    const mask floored = outcome.floored;
    real mass = splat(0), energy = splat(0), debt = splat(0);
    if (some(floored | adiabatic)) {
        const struct point point = point_at(ctx, c);
        struct conserved U = conserved_of(ctx.setup->gas.law, V);
        UNROLL
        for (int d = 0; d < 3; d++)
            U.m[d] -= get_point(point, F_M + d);
        /* Near the speed of light, momentum takes as much energy to carry. */
        const real missing = U.energy - get_point(point, F_ENERGY) +
                             choose(outcome.slowed, root(dot3(U.m, U.m)), splat(0));
        mass = choose(floored, greater(ctx.setup->gas.density_floor - get_point(point, F_D), mass),
                      mass);
        const real tolerated =
            ENERGY_DOUBT * greater(get_point(point, F_ENERGY) - get_point(point, F_D), energy);
        const real settled = lesser(missing, greater(missing - tolerated, energy));
        energy = choose(floored, greater(missing, energy), choose(adiabatic, settled, energy));
        debt = choose(adiabatic & unless(floored), missing - settled, debt);
    }
    if (ctx.setup->features & WITH_ENTROPY)
        put(values_at(ctx, IMPLICIT_REPAIRS, c), F_DEBT, debt);
    put(values_at(ctx, IMPLICIT_REPAIRS, c), F_OWED_MASS, mass);
    put(values_at(ctx, IMPLICIT_REPAIRS, c), F_OWED_ENERGY, energy);
}

#endif
