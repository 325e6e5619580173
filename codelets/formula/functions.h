/* The functions of formulas on a real, for any argument. Where a vector's fast form does not hold,
 * only the lanes concerned go through libm, so that no lane depends on its neighbours. */
#ifndef OHMSTAR_FORMULA_FUNCTIONS_H
#define OHMSTAR_FORMULA_FUNCTIONS_H

#include "physics/elementary.h"

#ifdef __OPENCL_VERSION__
#include "formula/bessel.h"
#define BESSEL_J0(x) bessel(0, x)
#define BESSEL_J1(x) bessel(1, x)
#else
#define BESSEL_J0 j0
#define BESSEL_J1 j1
#endif

INLINE real one_where(mask m)
{
    return choose(m, splat(1), splat(0));
}

INLINE mask is_nan(real x)
{
    return unless(x <= splat(INFINITY));
}

#if LANES == 1
#define BY_LANE(function, x) function(x)

INLINE real any_power(real base, real exponent)
{
    return pow(base, exponent);
}

INLINE real hypotenuse(real a, real b)
{
    return hypot(a, b);
}

INLINE real polar_angle(real y, real x)
{
    return atan2(y, x);
}
#else
#define BY_LANE by_lane

INLINE real by_lane(double (*function)(double), real x)
{
    for (int l = 0; l < LANES; l++)
        x[l] = function(x[l]);
    return x;
}

/* Keeps `fast` where it holds, and calls the function elsewhere. */
INLINE real mend_lanes(real fast, mask holds, double (*function)(double, double), real a, real b)
{
    for (unsigned rest = lanes_of(unless(holds)); rest; rest &= rest - 1) {
        const int l = __builtin_ctz(rest);
        fast[l] = function(a[l], b[l]);
    }
    return fast;
}

/* A base of 0 is common, as where no current flows, so it stays on the fast path. */
INLINE real any_power(real base, real exponent)
{
    const mask normal = (base >= 0x1p-1022) & (base < splat(INFINITY));
    const mask vanishes = (base == 0) & (exponent > 0);
    const real fast = choose(vanishes, splat(0), positive_power(base, exponent));
    return mend_lanes(fast, (normal & (magnitude(exponent) <= 16)) | vanishes, pow, base, exponent);
}

INLINE real hypotenuse(real a, real b)
{
    const real square = fused(a, a, b * b);
    const mask holds = ((square > 0x1p-900) & (square < 0x1p900)) | ((a == 0) & (b == 0));
    return mend_lanes(root(square), holds, hypot, a, b);
}

INLINE real polar_angle(real y, real x)
{
    return mend_lanes(y, nowhere(), atan2, y, x);
}
#endif

#endif
