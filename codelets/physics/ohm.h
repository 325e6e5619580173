/* The implicit step of Ohm's law, which also turns conserved variables into primitive ones (the
 * paper's section 3.4). The unknown is the four-velocity. */
#ifndef OHMSTAR_PHYSICS_OHM_H
#define OHMSTAR_PHYSICS_OHM_H

#include "physics/state.h"

/* Newton doubles its digits, so a step this small leaves an error near 1e-12. */
#define NEWTON_TOLERANCE 1e-6
enum { NEWTON_STEPS = 12, BISECTIONS = 48, DRIFT_STEPS = 4 };

struct limits {
    double density_floor, pressure_floor, max_lorentz;
};

/* With s = eta / (eta + a dt) and t = 1 - s, the step is s (E - E*) + t E~ = 0. That form holds
 * for ideal MHD (s = 0) and for a stage with no implicit part (t = 0). */
struct ohm_step {
    struct conserved U; /* its E is E* */
    real s, t;
    struct gas_law law;
    struct limits limits;
};

/* All that follows from a trial four-velocity. */
struct ohm_trial {
    real u[3], lorentz, E[3];
    real p, Dh;
    real missing_pressure; /* what the floor added */
    real scale, drag;      /* 1 / (s + t gamma), and s / (t + s gamma) */
};

INLINE void ohm_evaluate(const struct ohm_step *step, struct ohm_trial *x)
{
    const struct conserved *U = &step->U;
    x->lorentz = lorentz_factor(x->u);
    const real across = step->s + step->t * x->lorentz, along = step->t + step->s * x->lorentz;
    const real both = 1.0 / (across * along);
    x->scale = along * both;
    x->drag = step->s * across * both;

    real uxB[3];
    cross3(x->u, U->B, uxB);
    const real carried = x->drag * dot3(U->E, x->u);
    UNROLL
    for (int d = 0; d < 3; d++)
        x->E[d] = (step->s * U->E[d] + step->t * (carried * x->u[d] - uxB[d])) * x->scale;

    const real p = gas_pressure(step->law, U->D, x->lorentz, U->energy - field_energy(x->E, U->B));
    x->p = greater(p, splat(step->limits.pressure_floor));
    x->missing_pressure = x->p - p;
    x->Dh = gas_enthalpy(step->law, U->D, x->lorentz * x->p);
}

/* The momentum that the trial leaves unexplained: f = m - D h u - E x B. */
INLINE void ohm_residual(const struct ohm_step *step, const struct ohm_trial *x, real f[3])
{
    cross3(x->E, step->U.B, f);
    UNROLL
    for (int d = 0; d < 3; d++)
        f[d] = step->U.m[d] - x->Dh * x->u[d] - f[d];
}

/* column[j] = -df/du_j. */
INLINE void ohm_jacobian(const struct ohm_step *step, const struct ohm_trial *x, real column[3][3])
{
    const struct conserved *U = &step->U;
    const real inverse = 1.0 / x->lorentz;

    /* d(Dh) = by_lorentz d(gamma) - by_field E.dE, from the energy or from the floor. */
    const real slope = gas_enthalpy_slope(step->law, x->Dh, x->lorentz * x->p);
    const real response = slope / (slope * x->lorentz * x->lorentz - 1.0);
    const mask floored = x->missing_pressure > 0.0;
    const real by_lorentz = choose(floored, slope * x->p, -response * (x->lorentz * x->Dh + x->p));
    const real by_field = choose(floored, splat(0), response * x->lorentz);

    const real gain = step->t * x->scale, carried = x->drag * dot3(U->E, x->u);
    UNROLL
    for (int j = 0; j < 3; j++) {
        const real v = x->u[j] * inverse, spin = x->drag * (U->E[j] - carried * v);
        real dE[3];
        UNROLL
        for (int i = 0; i < 3; i++)
            dE[i] = spin * x->u[i] - v * x->E[i];
        dE[j] += carried;
        dE[(j + 1) % 3] += U->B[(j + 2) % 3];
        dE[(j + 2) % 3] -= U->B[(j + 1) % 3];
        UNROLL
        for (int i = 0; i < 3; i++)
            dE[i] *= gain;

        const real dDh = by_lorentz * v - by_field * dot3(x->E, dE);
        cross3(dE, U->B, column[j]);
        UNROLL
        for (int i = 0; i < 3; i++)
            column[j][i] += dDh * x->u[i];
        column[j][j] += x->Dh;
    }
}

/* Moves the `active` lanes by one Newton step, and returns those that need another. */
INLINE mask ohm_newton_step(const struct ohm_step *step, struct ohm_trial *x, mask active)
{
    real f[3], column[3][3], row[3][3], change[3];
    ohm_residual(step, x, f);
    ohm_jacobian(step, x, column);
    UNROLL
    for (int d = 0; d < 3; d++)
        cross3(column[(d + 1) % 3], column[(d + 2) % 3], row[d]);
    const real inverse = 1.0 / dot3(row[0], column[0]);
    UNROLL
    for (int d = 0; d < 3; d++)
        change[d] = dot3(row[d], f) * inverse;

    const real size = dot3(change, change), square = x->lorentz * x->lorentz;
    const mask too_far = size > 0.25 * square;
    real damping = splat(1);
    if (some(too_far & active))
        damping = choose(too_far, 0.5 * x->lorentz / root(size), damping);
    UNROLL
    for (int d = 0; d < 3; d++)
        x->u[d] = choose(active, x->u[d] + damping * change[d], x->u[d]);
    return active & unless(size < (NEWTON_TOLERANCE * NEWTON_TOLERANCE) * square);
}

/* Iterates from x->u, and returns the active lanes that found no admissible root. A lane that has
 * converged is frozen, so its result does not depend on its neighbours. */
INLINE mask ohm_newton(const struct ohm_step *step, struct ohm_trial *x, mask active)
{
    mask going = active;
    for (int n = 0;; n++) {
        ohm_evaluate(step, x);
        if (n == NEWTON_STEPS || !some(going))
            break;
        going = ohm_newton_step(step, x, going);
    }
    return going | (active & unless(x->lorentz <= step->limits.max_lorentz));
}

/* Sets x->u so that the momentum balances for the inertia Z = D h gamma, and returns the lanes held
 * at the highest speed allowed. With the weights in E(u) taken from the last trial, the balance
 * (Z + b B^2) v - b (v.B) B + c v x B = m - a E* x B is linear in v. */
INLINE mask ohm_drift(const struct ohm_step *step, struct ohm_trial *x, real Z)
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

    const double top = step->limits.max_lorentz * step->limits.max_lorentz;
    const real v2 = dot3(v, v);
    const mask capped = v2 * top >= top - 1;
    const real to_u = root(choose(capped, (top - 1) / v2, 1.0 / (1.0 - v2)));
    UNROLL
    for (int d = 0; d < 3; d++)
        x->u[d] = v[d] * to_u;
    return capped;
}

/* Bisects on Z, which lies between D and twice the energy unless a floor adds to it. Slow, but it
 * needs no guess. Returns the lanes held at the highest speed. */
INLINE mask ohm_bisect(const struct ohm_step *step, struct ohm_trial *x)
{
    const struct conserved *U = &step->U;
    const double top = step->limits.max_lorentz;
    real low = U->D;
    real high = 2.0 * magnitude(U->energy) +
                top * gas_enthalpy(step->law, U->D, splat(top * step->limits.pressure_floor));
    mask capped = nowhere();
    UNROLL
    for (int d = 0; d < 3; d++)
        x->u[d] = splat(0);
    ohm_evaluate(step, x);
    for (int n = 0; n < BISECTIONS; n++) {
        const real Z = root(low * high);
        for (int pass = 0; pass < DRIFT_STEPS; pass++) {
            capped = ohm_drift(step, x, Z);
            ohm_evaluate(step, x);
        }
        const mask above = Z > x->Dh * x->lorentz;
        high = choose(above, Z, high);
        low = choose(above, low, Z);
    }
    return capped;
}

struct ohm_outcome {
    mask floored; /* a floor or the cap on the Lorentz factor changed the state */
    mask failed;  /* the state is physical, but does not solve the equations */
    mask invalid; /* the input was not a finite number; the state is gas at rest */
};

INLINE mask is_finite(real x)
{
    return magnitude(x) < 1e100;
}

/* V->u comes in as the guess. Whatever the input, V leaves finite and physical. */
INLINE struct ohm_outcome ohm_solve(struct ohm_step *step, struct primitive *V, mask active)
{
    struct conserved *U = &step->U;
    struct ohm_outcome outcome = {nowhere(), nowhere(), nowhere()};
    outcome.invalid = active & unless(is_finite(magnitude(U->D) + magnitude(U->energy) +
                                                dot3(U->m, U->m) + field_energy(U->E, U->B)));
    if (some(outcome.invalid)) {
        U->D = choose(outcome.invalid, splat(0), U->D);
        U->energy = choose(outcome.invalid, splat(0), U->energy);
        UNROLL
        for (int d = 0; d < 3; d++) {
            U->m[d] = choose(outcome.invalid, splat(0), U->m[d]);
            U->E[d] = choose(outcome.invalid, splat(0), U->E[d]);
            U->B[d] = choose(outcome.invalid, splat(0), U->B[d]);
        }
    }
    outcome.floored = U->D < step->limits.density_floor;
    U->D = greater(U->D, splat(step->limits.density_floor));

    /* Newton starts from the guess, and where that fails from the bisection's answer. If it fails
     * again, that answer stands. */
    struct ohm_trial x;
    real bisected[3];
    UNROLL
    for (int d = 0; d < 3; d++)
        x.u[d] = bisected[d] = V->u[d];
    mask lost = active;
    for (int attempt = 0;; attempt++) {
        lost = ohm_newton(step, &x, lost);
        if (!some(lost))
            break;
        mask retry = nowhere();
        if (attempt == 0) {
            struct ohm_trial y;
            const mask capped = ohm_bisect(step, &y) & lost;
            outcome.floored |= capped;
            retry = lost & unless(capped);
            UNROLL
            for (int d = 0; d < 3; d++)
                bisected[d] = choose(is_finite(y.lorentz), y.u[d], splat(0));
        } else {
            outcome.failed = lost;
        }
        UNROLL
        for (int d = 0; d < 3; d++)
            x.u[d] = choose(lost, bisected[d], x.u[d]);
        lost = retry;
    }

    outcome.floored = active & (outcome.floored | (x.missing_pressure > 0.0));
    V->rho = U->D / x.lorentz;
    V->p = x.p;
    UNROLL
    for (int d = 0; d < 3; d++) {
        V->u[d] = x.u[d];
        V->E[d] = x.E[d];
        V->B[d] = U->B[d];
    }
    return outcome;
}

/* The current-dependent law: it rises from 0 at the threshold towards `anomalous`. */
INLINE real anomalous_resistivity(const real current[3], double anomalous, double threshold)
{
    const real size = root(dot3(current, current));
    return choose(size > threshold, anomalous * (1.0 - threshold / size), splat(0));
}

#endif
