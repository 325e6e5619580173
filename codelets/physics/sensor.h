/* The derivative-ratio sensor of discontinuities (the paper's section 3.9), and the tests that
 * grade what it finds. */
#ifndef OHMSTAR_PHYSICS_SENSOR_H
#define OHMSTAR_PHYSICS_SENSOR_H

#include "physics/state.h"

/* On the root of the sum over directions of the squared ratios. */
#define SENSOR_THRESHOLD 0.2

/* The sizes below which a variable's wiggles do not matter. E is judged by the motions that would
 * bend the field, or by sound where that is faster. */
INLINE struct primitive sensor_scales(const struct primitive *V)
{
    const double faint = 1e-12; /* beside the gas, a field or a speed this weak is rounding */
    const real c = root(V->p / V->rho) + faint;
    const real B = root(dot3(V->B, V->B) + (faint * faint) * (V->rho + V->p));
    const real E = root(dot3(V->E, V->E));
    const real alfven = B / root(B * B + V->rho + 4.0 * V->p);
    struct primitive scale;
    scale.rho = V->rho;
    scale.p = V->p;
    UNROLL
    for (int d = 0; d < 3; d++) {
        scale.u[d] = 0.5 * c;
        scale.E[d] = greater(greater(c, 0.25 * alfven) * B, 0.5 * E);
        scale.B[d] = 0.5 * greater(B, E); /* a standing wave's B passes through 0 */
    }
    return scale;
}

/* Over the scale squared, this bounds the square of the ratio below. It needs no division. */
INLINE real sensor_roughness(const real v[5])
{
    const real third = fused(splat(0.5), v[4] - v[0], v[1] - v[3]);
    const real fourth = fused(splat(-4), v[3] + v[1], fused(splat(6), v[2], v[4] + v[0]));
    return fused(third, third, fourth * fourth);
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

INLINE real least_of(const real v[5])
{
    return lesser(lesser(lesser(v[0], v[4]), lesser(v[1], v[3])), v[2]);
}

INLINE real greatest_of(const real v[5])
{
    return greater(greater(greater(v[0], v[4]), greater(v[1], v[3])), v[2]);
}

/* Cases have round ratios, and rounding must not decide their grades. So thresholds lie beside
 * round numbers. */
#define UNROUND 1.0001

/* Whether a line of cells converges across a threefold jump in pressure. `u` is along the line,
 * and V is its middle cell. */
INLINE mask is_strong_shock(const struct primitive *V, const real p[5], const real u[5])
{
    const real closing = (u[0] + u[1]) - (u[3] + u[4]);
    const real sound_squared = lesser(V->p / V->rho, splat(1));
    return (closing > 0.0) & (closing * closing > (0.01 * UNROUND) * sound_squared) &
           (greatest_of(p) > (3 * UNROUND) * least_of(p));
}

/* Whether WENO3's overshoots of the greatest pressure would be as large as the least, or those of
 * gas that parts at nearly the speed of light would empty the cell. */
INLINE mask is_steep(const real p[5], const real u[5])
{
    return (greatest_of(p) > (10 * UNROUND) * least_of(p)) | (u[4] - u[0] > UNROUND);
}

/* Whether the middle cell is a hole. Contacts on both sides would let nothing in as it empties. */
INLINE mask is_hollow(const real rho[5])
{
    return rho[2] < (0.2 / UNROUND) * lesser(rho[1], rho[3]);
}

/* Whether WENO3's overshoots would be as large as what the gas itself holds. A smooth field has
 * none. */
INLINE mask is_fragile(const struct primitive *V, mask rough_field)
{
    const real field = choose(rough_field, field_energy(V->E, V->B), splat(0));
    const real speed_squared = dot3(V->u, V->u);
    return (field > UNROUND * (V->rho + 4.0 * V->p)) |
           (V->p < (0.03 / UNROUND) * (field + V->rho * speed_squared)) |
           (speed_squared > 8 * UNROUND);
}

#endif
