/* The derivative-ratio sensor of discontinuities (the paper's section 3.9). */
#ifndef OHMSTAR_PHYSICS_SENSOR_H
#define OHMSTAR_PHYSICS_SENSOR_H

#include "physics/state.h"

/* On the root of the sum over directions of the squared ratios. */
#define SENSOR_THRESHOLD 0.2

/* The sizes below which a variable's wiggles do not matter. */
INLINE struct primitive sensor_scales(const struct primitive *V)
{
    const double least = 1e-12;
    const real c = root(V->p / V->rho), B = root(dot3(V->B, V->B));
    struct primitive scale;
    scale.rho = least + V->rho;
    scale.p = least + V->p;
    UNROLL
    for (int d = 0; d < 3; d++) {
        scale.u[d] = least + 0.5 * c;
        scale.E[d] = least + c * B;
        scale.B[d] = least + 0.5 * B;
    }
    return scale;
}

/* The larger of the third difference over the first and the fourth over the second. */
INLINE real sensor_ratio(const real v[5], real scale)
{
    const real odd = v[3] - v[1], even = (v[3] + v[1]) - 2.0 * v[2];
    const real third = magnitude(0.5 * (v[4] - v[0]) - odd);
    const real fourth = magnitude((v[4] + v[0]) - 2.0 * v[2] - 4.0 * even);
    const real odd_sum = third + 0.5 * magnitude(odd) + scale;
    const real even_sum = fourth + magnitude(even) + scale;
    return greater(third * even_sum, fourth * odd_sum) / (odd_sum * even_sum);
}

#endif
