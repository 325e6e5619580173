/* The fluxes at the centres of faces (the paper's section 3.6). */
#ifndef OHMSTAR_FLUX_KERNELS_H
#define OHMSTAR_FLUX_KERNELS_H

#include "physics/riemann.h"
#include "reconstruct/kernels.h"

/* The fluxes have a role for each axis. */
enum { FLUX_PRIMITIVES, FLUX_LOWER, FLUX_UPPER, FLUX_FACE_E, FLUX_EDGES, FLUX_OUT };

/* Of a primitive, to the faces across ctx.axis. */
INLINE struct reconstruction primitive_reconstruction(struct context ctx, int field)
{
    const struct reconstruction s = {
        FLUX_PRIMITIVES, field,      ctx.axis, -1,  field == F_RHO || field == F_P,
        FLUX_LOWER,      FLUX_UPPER, field,    true};
    return s;
}

INLINE struct sides primitive_sides(struct context ctx, int field, struct cell c)
{
    return sides_at(ctx, primitive_reconstruction(ctx, field), c);
}

/* Registers cannot carry these, as their number is not known to the compiler. */
INLINE struct sides scalar_sides(struct context ctx, int scalar, struct cell c)
{
    struct reconstruction s = primitive_reconstruction(ctx, F_PRIMITIVE_SCALAR + scalar);
    s.positive = s.carried = false;
    return sides_at(ctx, s, c);
}

INLINE void take_sides(struct sides sides, real *left, real *right)
{
    *left = sides.left;
    *right = sides.right;
}

INLINE void gas_sides(struct context ctx, struct cell c, struct gas_side *left,
                      struct gas_side *right)
{
    struct primitive L, R;
    take_sides(primitive_sides(ctx, F_RHO, c), &L.rho, &R.rho);
    take_sides(primitive_sides(ctx, F_P, c), &L.p, &R.p);
    UNROLL
    for (int n = 0; n < 3; n++)
        take_sides(primitive_sides(ctx, F_U + next_axis(ctx.axis, n), c), &L.u[n], &R.u[n]);
    *left = gas_side_of(ctx.setup->gas.law, &L);
    *right = gas_side_of(ctx.setup->gas.law, &R);
}

INLINE void finish_flux(struct context ctx, struct cell c, struct flux F)
{
    struct primitive L, R;
    L.B[0] = R.B[0] = get(values_at(ctx, FLUX_PRIMITIVES, c), F_FACE_B + ctx.axis);
    UNROLL
    for (int n = 0; n < 3; n++) {
        const int d = next_axis(ctx.axis, n);
        take_sides(primitive_sides(ctx, F_E + d, c), &L.E[n], &R.E[n]);
        if (n > 0)
            take_sides(primitive_sides(ctx, F_B + d, c), &L.B[n], &R.B[n]);
    }
    const struct values out = values_at(ctx, FLUX_OUT + ctx.axis, c);
    if (uses_flags(ctx)) {
        const int first = gas_flux_field(ctx.setup);
        UNROLL
        for (int n = 0; n < 3; n++)
            put(out, first + next_axis(ctx.axis, n), F.m[n]);
        put(out, first + F_ENERGY - F_M, F.energy);
    }
    F = with_field_flux(F, &L, &R);
    put(out, F_D, F.D);
    put(out, F_ENERGY, F.energy);
    UNROLL
    for (int n = 0; n < 3; n++) {
        put(out, F_M + next_axis(ctx.axis, n), F.m[n]);
        if (n > 0)
            put(out, F_E + next_axis(ctx.axis, n), F.E[n]);
    }
}

INLINE void scalar_fluxes(struct context ctx, struct cell c, const struct gas_side *L,
                          const struct gas_side *R, struct transport t)
{
    const struct values out = values_at(ctx, FLUX_OUT + ctx.axis, c);
    for (int s = ctx.setup->first_scalar; s < ctx.setup->scalars; s++) {
        const struct sides n = scalar_sides(ctx, s, c);
        const real left = s < FIRST_TRACER ? L->lorentz * greater(n.left, splat(0)) : L->D * n.left;
        const real right =
            s < FIRST_TRACER ? R->lorentz * greater(n.right, splat(0)) : R->D * n.right;
        put(out, F_SCALAR_FLUX + s, t.left * left + t.right * right);
    }
}

/* The flux at the centre of a face. */
INLINE void riemann_kernel(struct context ctx, struct cell c)
{
    const int count = batch_size(ctx, c);
    struct gas_side L[BATCH], R[BATCH];
    struct fan fan[BATCH];
    FOR_BATCH (n, count)
        gas_sides(ctx, batch_cell(c, n), &L[n], &R[n]);
    FOR_BATCH (n, count)
        fan[n] = gas_fan(&L[n], &R[n]);
    FOR_BATCH (n, count) {
        const struct cell face = batch_cell(c, n);
        const mask diffusive =
            takes_hll(ctx.setup->riemann, &fan[n],
                      grade_at(ctx, face, axis_bit(ctx.axis), OF_GAS) >= (double)GRADE_MHLL);
        finish_flux(ctx, face, gas_flux(&L[n], &R[n], &fan[n], diffusive));
        if (ctx.setup->scalars)
            scalar_fluxes(ctx, face, &L[n], &R[n], gas_transport(&L[n], &R[n], &fan[n], diffusive));
    }
}

#endif
