/* The explicit sums of a Runge-Kutta step. */
#ifndef OHMSTAR_UPDATE_KERNELS_H
#define OHMSTAR_UPDATE_KERNELS_H

#include "launch/stencil.h"

enum { UPDATE_START, UPDATE_STAGE, UPDATE_RATES, UPDATE_OUT, UPDATE_PRIMITIVES };
enum { COPY_FROM, COPY_TO };

/* U = start + weight (stage - start) + the terms, whose weights hold dt. The rates' fields start
 * at `from`. */
INLINE void update_kernel(struct work w, struct cell c)
{
    const struct pass *pass = w.pass;
    const struct spot start = spot_at(w, UPDATE_START, c), stage = spot_at(w, UPDATE_STAGE, c);
    const struct spot rates = spot_at(w, UPDATE_RATES, c), out = spot_at(w, UPDATE_OUT, c);
    for (int n = 0; n < (int)pass->fields; n++) {
        const int f = pass->to + n;
        const real before = get(start, f);
        const real reused = pass->weight != 0 ? pass->weight * (get(stage, f) - before) : splat(0);
        put(out, f, before + add_terms(reused, &pass->terms, rates, pass->from + n));
    }
}

/* The step ends by adding the mean of its implicit change of E. */
INLINE void kick_kernel(struct work w, struct cell c)
{
    const struct star kick = star_at(w, UPDATE_PRIMITIVES, c, ALL_AXES);
    const struct spot out = spot_at(w, UPDATE_OUT, c);
    const real weight = correction_at(w, c, 0);
    UNROLL
    for (int d = 0; d < 3; d++)
        put(out, F_E + d, get(out, F_E + d) + corrected(&kick, F_KICK + d, weight));
}

INLINE void copy_kernel(struct work w, struct cell c)
{
    const struct spot from = spot_at(w, COPY_FROM, c), to = spot_at(w, COPY_TO, c);
    for (int n = 0; n < (int)w.pass->fields; n++)
        put(to, w.pass->to + n, get(from, w.pass->from + n));
}

#endif
