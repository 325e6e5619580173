/* Flags the cells where the next step lowers its order. */
#ifndef OHMSTAR_SENSOR_KERNELS_H
#define OHMSTAR_SENSOR_KERNELS_H

#include "launch/stencil.h"
#include "physics/sensor.h"

enum { SENSOR_PRIMITIVES };

INLINE real squared_ratios(struct work w, const struct line lines[3], int field, real scale)
{
    real sum = splat(0);
    UNROLL
    for (int d = 0; d < 3; d++) {
        if (d < w.dims) {
            real v[5];
            get_line(&lines[d], field, v);
            const real ratio = sensor_ratio(v, scale);
            sum += ratio * ratio;
        }
    }
    return sum;
}

INLINE void sensor_kernel(struct work w, struct cell c)
{
    const struct primitive V = get_primitive(spot_at(w, SENSOR_PRIMITIVES, c));
    const struct primitive scale = sensor_scales(&V);
    struct line lines[3];
    UNROLL
    for (int d = 0; d < 3; d++)
        lines[d] = line_at(w, SENSOR_PRIMITIVES, c, d);

    real worst =
        greater(squared_ratios(w, lines, F_RHO, scale.rho), squared_ratios(w, lines, F_P, scale.p));
    for (int d = 0; d < 3; d++) {
        worst = greater(worst, squared_ratios(w, lines, F_U + d, scale.u[0]));
        worst = greater(worst, squared_ratios(w, lines, F_E + d, scale.E[0]));
        worst = greater(worst, squared_ratios(w, lines, F_B + d, scale.B[0]));
    }
    put(spot_at(w, ROLE_FLAGS, c), 0,
        choose(worst > SENSOR_THRESHOLD * SENSOR_THRESHOLD, splat(FLAG_SHARP), splat(FLAG_SMOOTH)));
}

#endif
