/* Constrained transport with the CT-Maxwell average (the paper's section 3.7). */
#ifndef OHMSTAR_EMF_KERNELS_H
#define OHMSTAR_EMF_KERNELS_H

#include "flux/kernels.h"

enum { EDGE_PRIMITIVES, EDGE_FACE_E, EDGE_LOWER, EDGE_UPPER, EDGE_OUT = EDGE_UPPER + 2 };
enum { CURL_EDGES, CURL_OUT };

/* Where the faces across `axis` keep the component of E that is `turns` axes further on. */
INLINE int face_e_field(int axis, int turns)
{
    return 2 * axis + turns - 1;
}

/* The mean of both sides of E's component `from`, on a face. */
INLINE void face_e_kernel(struct work w, struct cell c)
{
    const struct sides E = primitive_sides(w, F_E + w.pass->from, false, c);
    put(spot_at(w, FLUX_OUT, c), w.pass->to, 0.5 * (E.left + E.right));
}

/* Where one of an edge's two cross directions is inactive, the edge lies in a face, and the average
 * is that face's own Maxwell state. The edge runs along `to`. */
INLINE void flat_edge_kernel(struct work w, struct cell c)
{
    const int along = w.pass->to, third = 3 - along - w.axis;
    const struct sides E = primitive_sides(w, F_E + along, false, c);
    const struct sides B = primitive_sides(w, F_B + third, false, c);
    put(spot_at(w, FLUX_OUT, c), along,
        maxwell_state(E.left, E.right, B.left, B.right, third == next_axis(w.axis, 1) ? 1 : -1));
}

/* E at the middle of an edge along w.axis, from the four faces that meet there. */
INLINE void edge_kernel(struct work w, struct cell c)
{
    real sum = splat(0);
    UNROLL
    for (int n = 0; n < 2; n++) {
        const int towards = next_axis(w.axis, 1 + n), across = next_axis(w.axis, 2 - n);
        const struct source face_E = {EDGE_FACE_E,    face_e_field(across, 1 + n),
                                      towards,        across,
                                      false,          EDGE_LOWER,
                                      EDGE_UPPER + n, 2 * n};
        const struct source face_B = {EDGE_PRIMITIVES, F_FACE_B + across, towards,  across, false,
                                      EDGE_LOWER,      EDGE_UPPER + n,    2 * n + 1};
        const struct sides E = sides_at(w, face_E, c), B = sides_at(w, face_B, c);
        sum += 0.25 * (E.left + E.right) + (n == 0 ? 0.5 : -0.5) * (B.right - B.left);
    }
    put(spot_at(w, EDGE_OUT, c), w.axis, sum);
}

/* The mean of E along an edge. */
INLINE real edge_mean(struct work w, struct cell c, int along)
{
    const struct star edge = star_at(w, CURL_EDGES, c, axis_bit(along));
    return corrected(&edge, along, correction_at(w, c, ~axis_bit(along)));
}

/* The rate of B on a face across w.axis, by Stokes's theorem. */
INLINE void curl_kernel(struct work w, struct cell c)
{
    real rate = splat(0);
    UNROLL
    for (int n = 0; n < 2; n++) {
        const int d = next_axis(w.axis, 1 + n), along = next_axis(w.axis, 2 - n);
        if (d < w.dims)
            rate += (n == 0 ? -1 : 1) * w.setup->inverse_width[d] *
                    (edge_mean(w, moved(c, d, 1), along) - edge_mean(w, c, along));
    }
    put(spot_at(w, CURL_OUT, c), w.pass->to + w.axis, rate);
}

#endif
