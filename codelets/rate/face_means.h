/* The means of the fluxes over faces. A CPU works each out once, in passes of their own, of which a
 * run has only those that it needs. A device thread works out both of its faces, which spares a
 * trip through memory. */
#ifndef OHMSTAR_RATE_FACE_MEANS_H
#define OHMSTAR_RATE_FACE_MEANS_H

#include "rate/limiter.h"

/* Of the flux in `role`. No face has a flux of the E that is normal to it. */
INLINE void mean_flux(struct context ctx, int role, struct cell c, int axis, real F[CELL_FIELDS])
{
    const struct stencil point = stencil_at(ctx, role, c, ~axis_bit(axis));
    const real weight = correction_at(ctx, c, axis_bit(axis), OF_FIELD);
    UNROLL
    for (int f = 0; f < CELL_FIELDS; f++) {
        if (f != F_E + axis)
            F[f] = mean_of(ctx, &point, f, weight, cell_weighting(f));
    }
}

/* Where the gas alone is rough, its part of the fluxes gives back its Laplacian. */
INLINE void keep_gas_pointwise(struct context ctx, int role, struct cell c, int axis, mask where,
                               real F[CELL_FIELDS])
{
    const struct stencil point = stencil_at(ctx, role, c, ~axis_bit(axis));
    const real weight = correction_at(ctx, c, axis_bit(axis), OF_FIELD);
    F[F_D] = choose(where, get(point.centre, F_D), F[F_D]);
    UNROLL
    for (int n = 0; n < TOTALS; n++) {
        const int gas = gas_flux_field(ctx.setup) + n;
        const int weighting = cell_weighting(F_M + n);
        const real laplacian = mean_of(ctx, &point, gas, weight, weighting) -
                               mean_of(ctx, &point, gas, splat(0), weighting);
        F[F_M + n] = choose(where, F[F_M + n] - laplacian, F[F_M + n]);
    }
}

/* Returns whether it changed F, whose point values are in `role`. An `upper` face is counted only
 * where no other thread has it. */
INLINE bool limit_flux(struct context ctx, int role, struct cell c, int axis, bool upper,
                       real F[CELL_FIELDS])
{
    const struct allowance allowance = allowance_at(ctx, c, axis);
    const mask rough = grade_at(ctx, c, axis_bit(axis), OF_GAS) > 0.0;
    if (some(rough))
        keep_gas_pointwise(ctx, role, c, axis, rough, F);
    mask limited = limit_mass_flux(ctx, c, axis, &allowance, F);
    if (some(rough))
        limited |= limit_energy_flux(ctx, c, axis, rough, &allowance, F);
    if (some(limited))
        status_count(ctx, RATE_STATUS, STATUS_LIMITED_FLUXES,
                     limited & own_faces(ctx, c, axis) &
                         unless(upper ? own_lanes(ctx, c) : nowhere()));
    return some(limited | rough);
}

INLINE real mean_scalar_flux(struct context ctx, int role, struct cell c, int axis, int s,
                             real mass_flux)
{
    const struct stencil point = stencil_at(ctx, role, c, ~axis_bit(axis));
    const real F = mean_of(ctx, &point, F_SCALAR_FLUX + s,
                           correction_at(ctx, c, axis_bit(axis), OF_GAS), BY_VOLUME);
    if (s < FIRST_TRACER && !limits_fluxes(ctx.setup))
        return F;
    const struct allowance allowance = allowance_at(ctx, c, axis);
    return s < FIRST_TRACER ? within_allowance(&allowance, CENTRE_SCALAR + s, F)
                            : within_bounds(&allowance, &ctx.setup->tracer[s - FIRST_TRACER],
                                            CENTRE_SCALAR + s, mass_flux, F);
}

INLINE void face_mean_kernel(struct context ctx, struct cell c)
{
    real F[CELL_FIELDS];
    mean_flux(ctx, RATE_FLUX, c, ctx.axis, F);
    UNROLL
    for (int f = 0; f < CELL_FIELDS; f++) {
        if (f != F_E + ctx.axis)
            put(values_at(ctx, RATE_OUT, c), f, F[f]);
    }
}

INLINE void flux_limit_kernel(struct context ctx, struct cell c)
{
    const struct values means = values_at(ctx, RATE_OUT, c);
    real F[CELL_FIELDS];
    UNROLL
    for (int f = 0; f < F_E; f++)
        F[f] = get(means, f);
    if (!limit_flux(ctx, RATE_FLUX, c, ctx.axis, false, F))
        return;
    UNROLL
    for (int f = 0; f < F_E; f++)
        put(means, f, F[f]);
}

INLINE void scalar_mean_kernel(struct context ctx, struct cell first)
{
    const int count = batch_size(ctx, first);
    for (int s = ctx.setup->first_scalar; s < ctx.setup->scalars; s++) {
        FOR_BATCH (n, count) {
            const struct cell c = batch_cell(first, n);
            const struct values means = values_at(ctx, RATE_OUT, c);
            put(means, F_SCALAR_FLUX + s,
                mean_scalar_flux(ctx, RATE_FLUX, c, ctx.axis, s, get(means, F_D)));
        }
    }
}

/* Through the cell's lower or upper face. */
INLINE void face_flux(struct context ctx, struct cell c, int axis, bool upper, real F[CELL_FIELDS])
{
    const struct cell face = moved(c, axis, upper);
#if ON_DEVICE
    mean_flux(ctx, RATE_FLUX + axis, face, axis, F);
    if (limits_fluxes(ctx.setup))
        limit_flux(ctx, RATE_FLUX + axis, face, axis, upper, F);
#else
    UNROLL
    for (int f = 0; f < CELL_FIELDS; f++)
        F[f] = get(values_at(ctx, RATE_FLUX + axis, face), f);
#endif
}

/* Only a device needs the `mass_flux`. */
INLINE real scalar_face_flux(struct context ctx, struct cell c, int axis, int s, real mass_flux)
{
    return ON_DEVICE ? mean_scalar_flux(ctx, RATE_FLUX + axis, c, axis, s, mass_flux)
                     : get(values_at(ctx, RATE_FLUX + axis, c), F_SCALAR_FLUX + s);
}

#endif
