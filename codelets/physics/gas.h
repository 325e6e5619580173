/* The gas laws: ideal, and Taub's approximation to the Synge gas (Mignone, Plewa & Bodo 2005). */
#ifndef OHMSTAR_PHYSICS_GAS_H
#define OHMSTAR_PHYSICS_GAS_H

#include "physics/options.h"
#include "physics/real.h"

struct gas_law {
    int eos;
    double gamma, gamma1; /* Gamma, and Gamma / (Gamma - 1) */
};

/* w = rho h. It is homogeneous, so that (D, gamma p) gives D h. */
INLINE real gas_enthalpy(struct gas_law law, real rho, real p)
{
    if (law.eos == EOS_TAUB)
        return 2.5 * p + root(2.25 * p * p + rho * rho);
    return rho + law.gamma1 * p;
}

/* dw/dp at constant rho. */
INLINE real gas_enthalpy_slope(struct gas_law law, real w, real p)
{
    if (law.eos == EOS_TAUB)
        return 2.5 + 2.25 * p / (w - 2.5 * p);
    return splat(law.gamma1);
}

/* The pressure that makes the gas energy w gamma^2 - p equal `energy`. It is negative if that is
 * less than the cold gas's D gamma. */
INLINE real gas_pressure(struct gas_law law, real D, real lorentz, real energy)
{
    const real cold = D * lorentz, square = lorentz * lorentz;
    if (law.eos == EOS_TAUB) {
        const real c = 2.5 * square - 1.0;
        const real excess = (energy - cold) * (magnitude(energy) + cold);
        const real discriminant =
            2.25 * square * square * greater(excess, splat(0)) + c * c * cold * cold;
        return excess / (magnitude(energy) * c + root(discriminant));
    }
    return (energy - cold) / (law.gamma1 * square - 1.0);
}

/* The sound speed as a fraction, cs^2 = above / (above + below), which spares a division. */
INLINE void gas_sound(struct gas_law law, real w, real p, real *above, real *below)
{
    if (law.eos == EOS_TAUB) {
        *above = p * (5.0 * w - 8.0 * p);
        *below = 3.0 * w * (w - p) - *above;
    } else {
        *above = law.gamma * p;
        *below = greater(w - *above, splat(0)); /* Gamma > 2 would outrun light */
    }
}

#endif
