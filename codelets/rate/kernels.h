/* The explicit rate of the cell means: the divergence of the fluxes, and the sources, of which q v
 * is the paper's section 3.8. */
#ifndef OHMSTAR_RATE_KERNELS_H
#define OHMSTAR_RATE_KERNELS_H

#include "kernel/charge.h"
#include "rate/budget.h"
#include "rate/face_means.h"

enum { CENTRE_PRIMITIVES, CENTRE_MEANS, CENTRE_OUT };

/* A cylinder's hoop stress, which pushes outwards. */
INLINE real hoop_stress(struct gas_law law, const struct primitive *V)
{
    return gas_enthalpy(law, V->rho, V->p) * V->u[2] * V->u[2] + V->p + field_energy(V->E, V->B) -
           (V->E[2] * V->E[2] + V->B[2] * V->B[2]);
}

/* The convection current q v at the centre of a cell, and what the limiter needs of the cell. The
 * pass's weight is the Euler step. */
INLINE void convection_kernel(struct context ctx, struct cell c)
{
    const struct values out = values_at(ctx, CENTRE_OUT, c);
    real v[3];
    get3(values_at(ctx, CENTRE_PRIMITIVES, c), F_U, v);
    const real inverse_lorentz = 1.0 / lorentz_factor(v), q = charge_at(ctx, CENTRE_PRIMITIVES, c);
    UNROLL
    for (int d = 0; d < 3; d++) {
        v[d] *= inverse_lorentz;
        put(out, CENTRE_CONVECTION + d, q * v[d]);
    }
    if (ctx.weighted && ctx.setup->features & WITH_CYLINDER) {
        const struct primitive V = get_primitive(values_at(ctx, CENTRE_PRIMITIVES, c));
        put(out, CENTRE_STRESS, hoop_stress(ctx.setup->gas.law, &V));
    }
    if (!needs_allowances(ctx.setup))
        return;
    const struct values means = values_at(ctx, CENTRE_MEANS, c);
    put3(out, CENTRE_V, v);
    put(out, CENTRE_SPARE, spare_speed(ctx, c, v, ctx.pass->weight));
    put(out, CENTRE_D, greater(get(means, F_D), splat(0)));
    if (some(grade_around(ctx, c, OF_GAS) > 0.0)) {
        UNROLL
        for (int f = 0; f < 4; f++)
            put(out, CENTRE_M + f, get(means, F_M + f));
    }
    for (int s = ctx.setup->first_scalar; s < ctx.setup->scalars; s++) {
        const real mean = get(means, F_SCALAR + s);
        put(out, CENTRE_SCALAR + s, s < FIRST_TRACER ? greater(mean, splat(0)) : mean);
    }
}

INLINE real entropy_gain(struct context ctx, struct cell c)
{
    const struct stencil ohmic = stencil_at(ctx, RATE_PRIMITIVES, c, ALL_AXES);
    const real weight = correction_at(ctx, c, 0, OF_GAS);
    const real gain = mean_of(ctx, &ohmic, F_ENTROPY_SOURCE, weight, BY_VOLUME);
    return ctx.setup->features & WITH_SOURCES
               ? gain + mean_source(ctx, c, SOURCE_ENTROPY, weight, BY_VOLUME)
               : gain;
}

/* `mass_flux` is through both faces along each axis. */
INLINE void scalar_rates(struct context ctx, struct cell first, real mass_flux[3][2])
{
    const int count = batch_size(ctx, first);
    for (int s = ctx.setup->first_scalar; s < ctx.setup->scalars; s++) {
        FOR_BATCH (n, count) {
            const struct cell c = batch_cell(first, n);
            real rate = s < FIRST_TRACER ? entropy_gain(ctx, c) : splat(0);
            UNROLL
            for (int d = 0; d < 3; d++) {
                if (d < ctx.dims)
                    rate += net_inflow(
                        ctx, c, d, BY_VOLUME, scalar_face_flux(ctx, c, d, s, mass_flux[d][0]),
                        scalar_face_flux(ctx, moved(c, d, 1), d, s, mass_flux[d][1]));
            }
            spend_rates(ctx, c, F_SCALAR_FLUX + s, F_SCALAR + s, 1, &rate);
        }
    }
}

INLINE void scalar_rate_kernel(struct context ctx, struct cell first)
{
    real unused[3][2] = {{splat(0)}};
    scalar_rates(ctx, first, unused);
}

INLINE void source_rate_kernel(struct context ctx, struct cell c)
{
    const struct values rates = values_at(ctx, RATE_OUT, c);
    real rate[CELL_FIELDS];
    UNROLL
    for (int f = F_M; f < F_E; f++)
        rate[f] = get(rates, ctx.pass->to + f);
    add_sources(ctx, c, rate);
    UNROLL
    for (int f = F_M; f < F_E; f++)
        put(rates, ctx.pass->to + f, rate[f]);
}

INLINE void crossing_kernel(struct context ctx, struct cell c)
{
    real F[CELL_FIELDS];
    face_flux(ctx, c, ctx.axis, ctx.pass->from, F);
    book_crossing(ctx, c, ctx.axis, ctx.pass->from, F);
}

/* Minus the divergence of the face-averaged fluxes, less the mean of q v. A device also does here
 * what a CPU does in the three kernels above. */
INLINE void rate_kernel(struct context ctx, struct cell c)
{
    real rate[CELL_FIELDS], mass_flux[3][2] = {{splat(0)}};
    const struct stencil centres = stencil_at(ctx, RATE_CENTRES, c, ALL_AXES);
    const real weight = correction_at(ctx, c, 0, OF_FIELD);
    UNROLL
    for (int f = 0; f < F_E; f++)
        rate[f] = splat(0);
    UNROLL
    for (int d = 0; d < 3; d++)
        rate[F_E + d] =
            -mean_of(ctx, &centres, CENTRE_CONVECTION + d, weight, cell_weighting(F_E + d));
    /* The stress over R has the integral of the stress over dR, which needs no division. */
    if (ctx.weighted && ctx.setup->features & WITH_CYLINDER)
        rate[F_M] = weight_at(ctx, c, 0, BY_VOLUME, ROW_WIDENING) *
                    mean_of(ctx, &centres, CENTRE_STRESS, weight, BY_LENGTH);
    UNROLL
    for (int d = 0; d < 3; d++) {
        if (d >= ctx.dims)
            continue;
        real in[CELL_FIELDS], out[CELL_FIELDS];
        face_flux(ctx, c, d, false, in);
        face_flux(ctx, c, d, true, out);
        mass_flux[d][0] = in[F_D];
        mass_flux[d][1] = out[F_D];
        if (ON_DEVICE && ctx.setup->features & WITH_OPEN_BOUNDARY) {
            book_crossing(ctx, c, d, 0, in);
            book_crossing(ctx, c, d, 1, out);
        }
        UNROLL
        for (int f = 0; f < CELL_FIELDS; f++) {
            if (f != F_E + d)
                rate[f] += net_inflow(ctx, c, d, cell_weighting(f), in[f], out[f]);
        }
    }
    if (ON_DEVICE && ctx.setup->features & WITH_SOURCES)
        add_sources(ctx, c, rate);
    spend_rates(ctx, c, 0, 0, CELL_FIELDS, rate);
    if (also_does(ctx, UPDATE_ADDS_INCREMENT))
        increment_kernel(ctx, c);
    if (ON_DEVICE)
        scalar_rates(ctx, c, mass_flux);
}

#endif
