/* Constrained transport with the CT-Maxwell average (the paper's section 3.7). */
#ifndef OHMSTAR_EMF_KERNELS_H
#define OHMSTAR_EMF_KERNELS_H

#include "flux/kernels.h"
#include "update/kernels.h"

enum { EDGE_PRIMITIVES, EDGE_FACE_E, EDGE_LOWER, EDGE_UPPER, EDGE_OUT = EDGE_UPPER + 2 };
enum { CURL_OUT = UPDATE_RATES, CURL_EDGES = UPDATE_ROLES };

/* Where the faces across `axis` keep the component of E that is `shift` axes further on. */
INLINE int face_e_field(int axis, int shift)
{
    return 2 * axis + shift - 1;
}

/* The mean of both sides of a component of E, on a face. */
INLINE void put_face_e(struct context ctx, struct cell c, int along, int field)
{
    const struct sides E = primitive_sides(ctx, F_E + along, c);
    put(values_at(ctx, FLUX_FACE_E, c), field, 0.5 * (E.left + E.right));
}

INLINE void face_e_kernel(struct context ctx, struct cell c)
{
    put_face_e(ctx, c, ctx.pass->from, ctx.pass->to);
}

/* Where one of an edge's two cross directions is inactive, the edge lies in a face, and the average
 * is that face's own Maxwell state. */
INLINE void put_flat_edge(struct context ctx, struct cell c, int along)
{
    const int third = 3 - along - ctx.axis;
    const struct sides E = primitive_sides(ctx, F_E + along, c);
    const struct sides B = primitive_sides(ctx, F_B + third, c);
    put(values_at(ctx, FLUX_EDGES, c), along,
        maxwell_state(E.left, E.right, B.left, B.right, third == next_axis(ctx.axis, 1) ? 1 : -1));
}

INLINE void flat_edge_kernel(struct context ctx, struct cell c)
{
    put_flat_edge(ctx, c, ctx.pass->to);
}

/* Of the faces' E or B, to the edges along ctx.axis from their first or second cross direction. */
INLINE struct reconstruction edge_reconstruction(struct context ctx, int n, bool of_B)
{
    const int towards = next_axis(ctx.axis, 1 + n), across = next_axis(ctx.axis, 2 - n);
    const struct reconstruction s = {of_B ? EDGE_PRIMITIVES : EDGE_FACE_E,
                                     of_B ? F_FACE_B + across : face_e_field(across, 1 + n),
                                     towards,
                                     across,
                                     false,
                                     EDGE_LOWER,
                                     EDGE_UPPER + n,
                                     2 * n + of_B,
                                     towards == edge_march(ctx.axis)};
    return s;
}

/* E at the middle of an edge along ctx.axis, from the four faces that meet there. */
INLINE void edge_kernel(struct context ctx, struct cell c)
{
    real sum = splat(0);
    UNROLL
    for (int n = 0; n < 2; n++) {
        const struct sides E = sides_at(ctx, edge_reconstruction(ctx, n, false), c),
                           B = sides_at(ctx, edge_reconstruction(ctx, n, true), c);
        sum += 0.25 * (E.left + E.right) + (n == 0 ? 0.5 : -0.5) * (B.right - B.left);
    }
    put(values_at(ctx, EDGE_OUT, c), ctx.axis, sum);
}

/* The mean of E along an edge. */
INLINE real edge_mean(struct context ctx, struct cell c, int along)
{
    const struct stencil edge = stencil_at(ctx, CURL_EDGES, c, axis_bit(along));
    return mean_of(ctx, &edge, along, correction_at(ctx, c, ~axis_bit(along), OF_FIELD), BY_LENGTH);
}

/* The rate of B on a face across ctx.axis, by Stokes's theorem. */
INLINE void curl_kernel(struct context ctx, struct cell c)
{
    real rate = splat(0);
    UNROLL
    for (int n = 0; n < 2; n++) {
        const int d = next_axis(ctx.axis, 1 + n), along = next_axis(ctx.axis, 2 - n);
        if (d < ctx.dims)
            rate += (n == 0 ? 1.0 : -1.0) * net_inflow(ctx, c, d, face_weighting(ctx.axis),
                                                       edge_mean(ctx, c, along),
                                                       edge_mean(ctx, moved(c, d, 1), along));
    }
    spend_rates(ctx, c, ctx.axis, F_B + ctx.axis, 1, &rate);
}

#endif
