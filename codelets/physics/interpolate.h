/* From point values at five cell centres to the middle cell's two faces (the paper's section 3.5).
 */
#ifndef OHMSTAR_PHYSICS_INTERPOLATE_H
#define OHMSTAR_PHYSICS_INTERPOLATE_H

#include "physics/real.h"

#define WENO_EPSILON 1e-40

struct faces {
    real lower, upper;
};

/* WENO-Z writes each face as the central parabola plus weighted third differences. Both faces share
 * the smoothness indicators, which are Jiang and Shu's. Every product that is added is marked
 * as fused, since a cell may pass through any of several loops and must round alike in all. */
struct weno_stencils {
    real beta[3]; /* with epsilon added */
    real third_left, third_right;
    struct faces parabola;
};

/* What each face adds to the parabola, up to a constant factor. */
struct weno_fractions {
    struct faces above, below;
};

/* 13/12 curve^2 + (step + curve / 2)^2, multiplied out, for a stencil that holds `step`. A stencil
 * that is read backwards holds its opposite. */
INLINE real smoothness(real step, real curve, bool backwards)
{
    const real square = fused(step, step, splat(WENO_EPSILON));
    return fused(curve, fused(splat(4.0 / 3), curve, backwards ? -step : step), square);
}

INLINE struct weno_stencils weno_z_stencils(const real v[5])
{
    const real d0 = v[1] - v[0], d1 = v[2] - v[1], d2 = v[3] - v[2], d3 = v[4] - v[3];
    const real curve[3] = {d1 - d0, d2 - d1, d3 - d2};
    struct weno_stencils s;
    s.beta[0] = smoothness(d1, curve[0], false);
    s.beta[1] = smoothness(d1, curve[1], false);
    s.beta[2] = smoothness(d2, curve[2], true);
    s.third_left = curve[1] - curve[0];
    s.third_right = curve[2] - curve[1];
    const real middle = fused(splat(-0.125), curve[1], v[2]);
    s.parabola.lower = fused(splat(-0.5), d1, middle);
    s.parabola.upper = fused(splat(0.5), d2, middle);
    return s;
}

/* The weights are brought to a common denominator, so a face costs one division. Their optimal
 * values are 1 : 10 : 5 towards the face. */
INLINE struct weno_fractions weno_z_fractions(const struct weno_stencils *s)
{
    const real tau = magnitude(s->beta[0] - s->beta[2]);
    const real others = s->beta[1] * s->beta[2], all = s->beta[0] * others;
    const real with_first = tau * s->beta[0], alpha0 = fused(tau, others, all);
    const real alpha1 = fused(with_first, s->beta[2], all);
    const real alpha2 = fused(with_first, s->beta[1], all);
    const real common = fused(splat(10), alpha1, alpha0 + alpha2);
    const real left = alpha0 * s->third_left, right = alpha2 * s->third_right;
    const struct weno_fractions f = {
        {fused(splat(0.6), right, left), fused(splat(0.6), left, right)},
        {fused(splat(4), alpha0, common), fused(splat(4), alpha2, common)}};
    return f;
}

INLINE struct faces weno_z_faces(struct faces parabola, struct weno_fractions s)
{
    const struct faces f = {fused(splat(0.625), s.above.lower / s.below.lower, parabola.lower),
                            fused(splat(-0.625), s.above.upper / s.below.upper, parabola.upper)};
    return f;
}

INLINE struct faces weno_z(const real v[5])
{
    const struct weno_stencils s = weno_z_stencils(v);
    return weno_z_faces(s.parabola, weno_z_fractions(&s));
}

/* Third-order WENO with Z weights, whose optimal values are 1 : 3 towards the face. */
INLINE struct faces weno_3(const real v[5])
{
    const real d1 = v[2] - v[1], d2 = v[3] - v[2];
    const real beta1 = d1 * d1 + WENO_EPSILON, beta2 = d2 * d2 + WENO_EPSILON;
    const real tau = magnitude(beta1 - beta2);
    const real alpha1 = (beta1 + tau) * beta2, alpha2 = (beta2 + tau) * beta1;
    const real sum_upper = alpha1 + 3.0 * alpha2, sum_lower = alpha2 + 3.0 * alpha1;
    const real share = 0.5 / (sum_upper * sum_lower);
    struct faces f;
    f.lower = v[2] - (alpha2 * d2 + 3.0 * alpha1 * d1) * sum_upper * share;
    f.upper = v[2] + (alpha1 * d1 + 3.0 * alpha2 * d2) * sum_lower * share;
    return f;
}

INLINE struct faces linear_faces(real centre, real half_slope)
{
    const struct faces f = {centre - half_slope, centre + half_slope};
    return f;
}

INLINE struct faces minmod(const real v[5])
{
    const real d1 = v[2] - v[1], d2 = v[3] - v[2];
    return linear_faces(v[2], 0.5 * greater(lesser(d1, d2), lesser(greater(d1, d2), splat(0))));
}

INLINE struct faces van_leer(const real v[5])
{
    const real d1 = v[2] - v[1], d2 = v[3] - v[2];
    return linear_faces(v[2], choose(d1 * d2 > 0.0, d1 * d2 / (d1 + d2), splat(0)));
}

INLINE struct faces choose_faces(mask m, struct faces yes, struct faces no)
{
    const struct faces f = {choose(m, yes.lower, no.lower), choose(m, yes.upper, no.upper)};
    return f;
}

#endif
