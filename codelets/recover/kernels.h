/* Point values from means (the paper's section 3.3). */
#ifndef OHMSTAR_RECOVER_KERNELS_H
#define OHMSTAR_RECOVER_KERNELS_H

#include "kernel/status.h"
#include "kernel/stencil.h"
#include "physics/cold_gas.h"
#include "recover/field_part.h"

/* B at the centre of a face across `axis`. */
INLINE void face_point_kernel(struct context ctx, struct cell c)
{
    const struct stencil means = stencil_at(ctx, RECOVER_MEANS, c, ~axis_bit(ctx.axis));
    prefetch_stencil(&means, F_B + ctx.axis, 1);
    prefetch_next_row(values_at(ctx, RECOVER_PRIMITIVES, c), F_FACE_B + ctx.axis, 1);
    put(values_at(ctx, RECOVER_PRIMITIVES, c), F_FACE_B + ctx.axis,
        point_of(ctx, &means, F_B + ctx.axis, correction_at(ctx, c, axis_bit(ctx.axis), OF_FIELD),
                 face_weighting(ctx.axis)));
}

/* From the six nearest faces, by the weights 150, -25 and 3 over 256; or from two where the
 * Laplacian's `weight` is 0. With four faces, this would be most of the spurious force along B. */
INLINE real centred_b(struct context ctx, struct cell c, int axis, real weight)
{
    if (axis >= ctx.dims)
        return get(values_at(ctx, RECOVER_PRIMITIVES, c), F_FACE_B + axis);
    real pair[3];
    UNROLL
    for (int n = 0; n < 3; n++)
        pair[n] = get(values_at(ctx, RECOVER_PRIMITIVES, moved(c, axis, -n)), F_FACE_B + axis) +
                  get(values_at(ctx, RECOVER_PRIMITIVES, moved(c, axis, 1 + n)), F_FACE_B + axis);
    return 0.5 * pair[0] +
           weight * ((75.0 / 32) * (pair[0] - pair[1]) + (9.0 / 32) * (pair[2] - pair[0]));
}

/* Returns the lanes whose gas is cold. */
INLINE mask recover_entropy(struct context ctx, struct cell c, const struct stencil *means,
                            real weight, const real B[3])
{
    const struct point point = point_at(ctx, c);
    const real mean = get(means->centre, F_SCALAR),
               S = point_of(ctx, means, F_SCALAR, weight, BY_VOLUME);
    const real energy = get(means->centre, F_ENERGY) - get(means->centre, F_D);
    const mask cold =
        (mean > 0.0) & (get(values_at(ctx, RECOVER_GUESS, c), F_P) < COLD_GAS * energy);
    /* What is rough may dissipate, so only the energy of what is smooth is doubted. */
    const real smooth = choose(flag_at(ctx, c) < 0.0, 0.5 * dot3(B, B), energy);
    const real surplus =
        choose(grade_around(ctx, c, OF_FIELD) > 0.0, splat(0), ENERGY_DOUBT * smooth);
    put_point(point, F_POINT_SCALAR, choose(S < 0.5 * mean, mean, S));
    put_point(point, F_SURPLUS, choose(cold, surplus, splat(-1)));
    return cold;
}

/* The fractions need no solve. Where the Laplacian of D has been dropped, so is the tracers'. A
 * stage overshoots a smooth peak by dt^2, which the next takes back, so they keep their slack. */
INLINE void recover_tracers(struct context ctx, struct cell c, const struct stencil *means,
                            real weight, real D)
{
    const real inverse = 1.0 / D;
    for (int n = 0; n < tracer_count(ctx.setup); n++) {
        const CONSTANT struct tracer_range *range = &ctx.setup->tracer[n];
        const real fraction =
            point_of(ctx, means, F_SCALAR + FIRST_TRACER + n, weight, BY_VOLUME) * inverse;
        put(values_at(ctx, RECOVER_PRIMITIVES, c), F_TRACER + n,
            lesser(greater(fraction, splat(range->least - range->slack[0])),
                   splat(range->most + range->slack[1])));
    }
}

/* A cell at a null of the field may lose the little energy that it has to its neighbours' errors,
 * and the floors repay that. A debt of half their own energy comes only of an unstable step. */
INLINE void judge_energy(struct context ctx, struct cell c, const struct stencil *means)
{
    if (some(get(means->centre, F_ENERGY) <= 0.0))
        status_fail(ctx, RECOVER_STATUS, c, CAUSE_ENERGY,
                    own_lanes(ctx, c) &
                        (corrected(means, F_ENERGY, splat(1.0 / (6 * ctx.dims))) <= 0.0));
}

/* Takes the gas's Laplacians back where it alone is rough, or where they leave it no mass or no
 * energy. Returns the weight that is left to them. */
INLINE real keep_physical(struct context ctx, struct cell c, const real u[3], mask cold,
                          real gas_weight, real U[MEAN_FIELDS])
{
    /* This E lacks the stiff increments, so it is off by O(dt) and judges nothing here. */
    const real energy = U[F_ENERGY], D = U[F_D];
    const mask starved = (energy - 0.5 * dot3(U + F_B, U + F_B) < D) |
                         (energy * energy < dot3(U + F_M, U + F_M) + D * D);
    const mask overshot =
        (gas_weight > 0.0) &
        ((D < 0.5 * get(values_at(ctx, RECOVER_MEANS, c), F_D)) | (starved & unless(cold)));
    const mask rough = own_lanes(ctx, c) & (overshot | (flag_at(ctx, c) < 0.0));
    if (order_of(ctx) < 4 || !some(rough))
        return gas_weight;
    recover_beside_field(ctx, c, u, rough, U);
    if (ctx.pass->options & RECOVER_COUNTS)
        status_count(ctx, RECOVER_STATUS, STATUS_OVERSHOOTS, overshot & rough);
    return choose(rough, splat(0), gas_weight);
}

/* The conserved variables at the centre of a cell. */
INLINE void recover_kernel(struct context ctx, struct cell c)
{
    const struct stencil means = stencil_at(ctx, RECOVER_MEANS, c, ALL_AXES);
    const struct point point = point_at(ctx, c);
    const real weight = correction_at(ctx, c, 0, OF_FIELD);
    real gas_weight = correction_at(ctx, c, 0, OF_GAS);

    prefetch_stencil(&means, 0, CELL_FIELDS);
    real U[MEAN_FIELDS];
    UNROLL
    for (int f = 0; f < CELL_FIELDS; f++)
        U[f] = point_of(ctx, &means, f, weight, cell_weighting(f));
    UNROLL
    for (int d = 0; d < 3; d++)
        U[F_B + d] = centred_b(ctx, c, d, weight);

    const mask cold = ctx.setup->features & WITH_ENTROPY
                          ? recover_entropy(ctx, c, &means, gas_weight, U + F_B)
                          : nowhere();
    real least = splat(ctx.setup->gas.pressure_floor);
    if (ctx.setup->fallback != FALLBACK_NONE) {
        if (ctx.pass->options & RECOVER_JUDGES)
            judge_energy(ctx, c, &means);
        real u[3];
        get3(values_at(ctx, RECOVER_GUESS, c), F_U, u);
        least = least_pressure(gas_of(ctx), u, U + F_B, cold);
        gas_weight = keep_physical(ctx, c, u, cold, gas_weight, U);
    }
    UNROLL
    for (int f = 0; f < MEAN_FIELDS; f++)
        put_point(point, f, U[f]);
    put_point(point, F_LEAST_PRESSURE, least);
    if (tracer_count(ctx.setup))
        recover_tracers(ctx, c, &means, gas_weight, U[F_D]);
}

#endif
