/* The whole solve of Ohm's law: Newton's method, and what rescues the cells for which it fails. */
#ifndef OHMSTAR_PHYSICS_RESCUE_H
#define OHMSTAR_PHYSICS_RESCUE_H

#include "physics/newton.h"

enum { BISECTIONS = 48, DRIFT_STEPS = 4 };

/* Slows v along B towards the speed limit, and leaves its drift across B. Slowing the drift too
 * would change E by as much as B, for the sake of gas that has next to no momentum. `share` is the
 * field's part in the inertia, so gas that outweighs its field keeps its direction. */
INLINE void slow_along_field(real v[3], const real B[3], real share, real most_squared, mask where)
{
    const real vB = dot3(v, B), along = vB / dot3(B, B), along_squared = along * vB;
    const real room = greater(most_squared - (dot3(v, v) - along_squared), splat(0));
    const real cut = share * (1.0 - root(room / along_squared)) * along;
    where &= along_squared > room;
    UNROLL
    for (int d = 0; d < 3; d++)
        v[d] = choose(where, v[d] - cut * B[d], v[d]);
}

/* Sets x->u so that the momentum balances for the inertia Z = D h gamma, and returns the lanes held
 * at the highest speed allowed. With the weights in E(u) taken from the last trial, the balance
 * (Z + b B^2) v - b (v.B) B + c v x B = m - a E* x B is linear in v. */
INLINE mask ohm_drift(const struct ohm_step *step, struct ohm_trial *x, real Z, real most_lorentz)
{
    const struct conserved *U = &step->U;
    const real b = step->t * x->lorentz * x->scale, c = b * x->drag * dot3(U->E, x->u);
    real push[3], turn[3], v[3];
    cross3(U->E, U->B, push);
    UNROLL
    for (int d = 0; d < 3; d++)
        push[d] = U->m[d] - step->s * x->scale * push[d];
    cross3(push, U->B, turn);

    const real B2 = dot3(U->B, U->B), heavy = Z + b * B2;
    const real along = dot3(push, U->B) * (b * heavy + c * c) / Z;
    const real inverse = 1.0 / (heavy * heavy + c * c * B2);
    UNROLL
    for (int d = 0; d < 3; d++)
        v[d] = (heavy * push[d] - c * turn[d] + along * U->B[d]) * inverse;

    const real top = most_lorentz * most_lorentz;
    const mask capped = dot3(v, v) * top >= top - 1;
    if (some(capped))
        slow_along_field(v, U->B, b * B2 / heavy, (top - 1) / top, capped);
    const real v2 = dot3(v, v);
    const real to_u = root(choose(capped, (top - 1) / v2, 1.0 / (1.0 - v2)));
    UNROLL
    for (int d = 0; d < 3; d++)
        x->u[d] = v[d] * to_u;
    return capped;
}

/* Bisects on Z, which lies between D and twice the energy unless a floor adds to it. Slow, but it
 * needs no guess. Returns the lanes held at the highest speed. */
INLINE mask ohm_bisect(const struct gas *gas, const struct ohm_step *step, struct ohm_trial *x,
                       real top)
{
    const struct conserved *U = &step->U;
    const real least = greater(
        step->least_pressure, gas->has_entropy ? entropy_power(gas->law, step->entropy) : splat(0));
    real low = U->D;
    real high = 2.0 * magnitude(U->energy) + top * gas_enthalpy(gas->law, U->D, top * least);
    x->adiabat.lorentz = x->adiabat.power = splat(0);
    mask capped = nowhere();
    for (int n = 0; n < BISECTIONS; n++) {
        /* Each Z starts from rest: a speed left by a far smaller one would not come down again. */
        const real Z = root(low * high);
        UNROLL
        for (int d = 0; d < 3; d++)
            x->u[d] = splat(0);
        ohm_weigh(step, x);
        for (int pass = 0; pass < DRIFT_STEPS; pass++) {
            capped = ohm_drift(step, x, Z, top);
            ohm_weigh(step, x);
        }
        ohm_evaluate(gas, step, x);
        const mask above = Z > x->Dh * x->lorentz;
        high = choose(above, Z, high);
        low = choose(above, low, Z);
    }
    return capped;
}

struct ohm_outcome {
    mask floored; /* a floor or the cap on the Lorentz factor changed the state */
    mask serious; /* the density's floor or that cap did */
    mask slowed;  /* it would have run away, and keeps less than its momentum */
    mask failed;  /* the state is physical, but does not solve the equations */
    mask invalid; /* the input was not a finite number; the state is gas at rest */
};

/* Makes the input fit to solve. */
INLINE struct ohm_outcome ohm_admit(const struct gas *gas, struct conserved *U, mask active)
{
    const real size =
        magnitude(U->D) + magnitude(U->energy) + dot3(U->m, U->m) + field_energy(U->E, U->B);
    const mask invalid = active & unless(is_finite(size));
    if (some(invalid)) {
        U->D = choose(invalid, splat(0), U->D);
        U->energy = choose(invalid, splat(0), U->energy);
        UNROLL
        for (int d = 0; d < 3; d++) {
            U->m[d] = choose(invalid, splat(0), U->m[d]);
            U->E[d] = choose(invalid, splat(0), U->E[d]);
            U->B[d] = choose(invalid, splat(0), U->B[d]);
        }
    }
    const mask empty = active & (U->D < gas->density_floor);
    const struct ohm_outcome outcome = {empty, empty, nowhere(), nowhere(), invalid};
    U->D = greater(U->D, splat(gas->density_floor));
    return outcome;
}

/* A cell with more momentum than its energy can carry would go cold and as fast as its rest mass
 * allows, and its fluxes would drain its neighbours in turn. So a state that needs a floor, and is
 * half as fast again as both its guess and this Lorentz factor, is held to the greater of the two.
 */
#define RUNAWAY_LORENTZ 10.0

/* What a solve has done to each lane so far. */
struct ohm_attempt {
    real safe_squared; /* the square of that Lorentz factor */
    mask retried, capped;
};

INLINE mask ohm_runs_away(const struct ohm_trial *x, const struct ohm_attempt *attempt)
{
    return (x->lorentz * x->lorentz > 2.25 * attempt->safe_squared) &
           ((x->missing_pressure > 0.0) | attempt->capped);
}

/* Gives the lanes that are `lost` or running `away` the bisection's answer, and returns those for
 * Newton to try again. */
INLINE mask ohm_rescue(const struct gas *gas, const struct ohm_step *step, mask lost, mask away,
                       struct ohm_trial *x, struct ohm_attempt *attempt,
                       struct ohm_outcome *outcome)
{
    struct ohm_trial bisected;
    const real top = choose(away, root(attempt->safe_squared), splat(gas->max_lorentz));
    const mask capped = ohm_bisect(gas, step, &bisected, top) & lost,
               usable = is_finite(bisected.lorentz);
    UNROLL
    for (int d = 0; d < 3; d++)
        x->u[d] = choose(lost | away, choose(usable, bisected.u[d], splat(0)), x->u[d]);
    outcome->floored |= capped | away;
    outcome->serious |= capped | away;
    outcome->slowed |= away;
    outcome->failed |= lost & attempt->retried;
    const mask retry = lost & unless(capped | attempt->retried);
    attempt->capped |= capped;
    attempt->retried |= lost;
    return retry;
}

/* Newton starts from the guess in x->u, and where that fails from the bisection's answer. If it
 * fails again, that answer stands. Whatever the input, `x` leaves finite and physical. */
INLINE void ohm_solve(const struct gas *gas, int count, struct ohm_step step[], const mask active[],
                      struct ohm_trial x[], struct ohm_outcome outcome[])
{
    mask lost[BATCH];
    struct ohm_attempt attempt[BATCH];
    FOR_BATCH (n, count) {
        outcome[n] = ohm_admit(gas, &step[n].U, active[n]);
        lost[n] = active[n];
        x[n].adiabat.lorentz = x[n].adiabat.power = splat(0);
        attempt[n].safe_squared =
            greater(1.0 + dot3(x[n].u, x[n].u), splat(RUNAWAY_LORENTZ * RUNAWAY_LORENTZ));
        attempt[n].retried = attempt[n].capped = nowhere();
    }
    for (bool again = true; again;) {
        ohm_newton(gas, count, step, x, lost);
        again = false;
        FOR_BATCH (n, count) {
            const mask away = gas->stops_runaways
                                  ? active[n] & unless(lost[n] | outcome[n].slowed) &
                                        ohm_runs_away(&x[n], &attempt[n])
                                  : nowhere();
            if (!some(lost[n] | away))
                continue;
            again = true;
            lost[n] = ohm_rescue(gas, &step[n], lost[n], away, &x[n], &attempt[n], &outcome[n]);
        }
    }
    FOR_BATCH (n, count)
        outcome[n].floored |= active[n] & (x[n].missing_pressure > 0.0) & unless(x[n].adiabatic);
}

#endif
