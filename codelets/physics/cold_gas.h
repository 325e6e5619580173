/* Where the gas holds little of the energy, its pressure drowns in the others' truncation error.
 * These say when the entropy takes over, and what floor the pressure has. */
#ifndef OHMSTAR_PHYSICS_COLD_GAS_H
#define OHMSTAR_PHYSICS_COLD_GAS_H

#include "physics/ohm.h"

/* Gas is cold where p is below this share of the energy without the rest mass. */
#define COLD_GAS 0.03

/* How far, as a share of the same, the energy may differ from the entropy's without changing the
 * pressure. A shortfall stays for later excesses to repay: were every shortfall made up, and every
 * excess taken for heat, noise would pump energy in. */
#define ENERGY_DOUBT 0.02

/* A smooth field that loses less than this share in a step is resolved, and heats nothing. */
#define RESOLVED_LOSS 1e-4

/* Else the heat may be this many times the cell's own loss. It lands a cell or two from where the
 * diffusion works, and the time integrator adds its own. */
#define HEAT_MARGIN 6.0

/* The floor rises with the magnetic pressure in the gas's frame. */
INLINE real least_pressure(const struct gas *gas, const real u[3], const real B[3], mask cold)
{
    const real found = comoving_magnetic_pressure(u, B);
    const real magnetic = choose(is_finite(found), found, splat(0));
    return greater(choose(cold, splat(gas->cold_beta_floor), splat(gas->beta_floor)) * magnetic,
                   splat(gas->pressure_floor));
}

/* In a step, a shock takes in at most the share of a cell that its speed is of light's. It turns no
 * more than that gas's motion relative to it into heat. */
INLINE real most_shock_heat(const struct primitive *V, real closing)
{
    const real speed = lesser(closing + root(V->p / V->rho), splat(1));
    return (V->rho + 4.0 * V->p) * closing * closing * speed;
}

/* What more energy adds to gamma n at the same D and momentum. Fast gas slows down as it warms. The
 * iteration nears that pressure from the old one, so it never gives too much. */
INLINE real entropy_of_heat(struct gas_law law, const struct primitive *V, real heat)
{
    const real before = lorentz_factor(V->u), D = V->rho * before;
    const real inertia = gas_enthalpy(law, V->rho, V->p) * before * before;
    real p = V->p, lorentz = before;
    for (int n = 0; n < 6; n++) {
        const real slowing = inertia / (inertia + heat + (p - V->p));
        lorentz = 1.0 / root(1.0 - slowing * slowing * dot3(V->u, V->u) / (before * before));
        p = greater(gas_pressure(law, D, lorentz, inertia - V->p + heat), 0.5 * V->p);
    }
    return lorentz * entropy_density(law, D / lorentz, p) -
           before * entropy_density(law, V->rho, V->p);
}

#endif
