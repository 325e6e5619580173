/* From point values at five cell centres to the middle cell's two faces (the paper's section 3.5).
 */
#ifndef OHMSTAR_PHYSICS_INTERPOLATE_H
#define OHMSTAR_PHYSICS_INTERPOLATE_H

#include "physics/real.h"

#define WENO_EPSILON 1e-40

struct faces {
    real lower, upper;
};

/* WENO-Z with Jiang and Shu's indicators. Both faces share the indicators and one division: the
 * weights are brought to a common denominator, and each face is written as the central parabola
 * plus weighted third differences. That overflows for jumps above about 1e24. */
INLINE struct faces weno_z(const real v[5])
{
    const real d0 = v[1] - v[0], d1 = v[2] - v[1], d2 = v[3] - v[2], d3 = v[4] - v[3];
    const real curve0 = d1 - d0, curve1 = d2 - d1, curve2 = d3 - d2;
    const real slope0 = curve0 + 2.0 * d1, slope1 = d1 + d2, slope2 = curve2 - 2.0 * d2;

    /* Four times beta + epsilon. */
    const real beta0 = slope0 * slope0 + (13.0 / 3 * curve0 * curve0 + 4 * WENO_EPSILON);
    const real beta1 = slope1 * slope1 + (13.0 / 3 * curve1 * curve1 + 4 * WENO_EPSILON);
    const real beta2 = slope2 * slope2 + (13.0 / 3 * curve2 * curve2 + 4 * WENO_EPSILON);
    const real tau = magnitude(beta0 - beta2);
    const real alpha0 = (beta0 + tau) * (beta1 * beta2);
    const real alpha1 = (beta1 + tau) * (beta0 * beta2);
    const real alpha2 = (beta2 + tau) * (beta0 * beta1);

    /* The optimal weights are 1 : 10 : 5 towards the face. */
    const real common = 10.0 * alpha1 + (alpha0 + alpha2);
    const real sum_upper = common + 4.0 * alpha2, sum_lower = common + 4.0 * alpha0;
    const real share = 0.625 / (sum_upper * sum_lower);
    const real left = alpha0 * (curve0 - curve1), right = alpha2 * (curve2 - curve1);

    const real middle = v[2] + 0.125 * curve1;
    struct faces f;
    f.lower = (middle - 0.25 * slope1) + (0.6 * right - left) * sum_upper * share;
    f.upper = (middle + 0.25 * slope1) + (0.6 * left - right) * sum_lower * share;
    return f;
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
