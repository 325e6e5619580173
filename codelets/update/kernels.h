/* The explicit sums of a Runge-Kutta step. */
#ifndef OHMSTAR_UPDATE_KERNELS_H
#define OHMSTAR_UPDATE_KERNELS_H

#include "launch/stencil.h"

enum { UPDATE_START, UPDATE_STAGE, UPDATE_RATES, UPDATE_OUT, UPDATE_PRIMITIVES, UPDATE_LEDGER };
enum { COPY_FROM, COPY_TO };

/* One field of a batch. The newest rate is apart, since a folded tableau has no other. */
INLINE void update_field(struct work w, struct cell c, int f, int older)
{
    const struct pass *pass = w.pass;
    const double reuse = pass->weight, weight = pass->terms.weight[older];
    const GLOBAL double *start = field_at(w, UPDATE_START, c, pass->to + f);
    const GLOBAL double *stage = field_at(w, UPDATE_STAGE, c, pass->to + f);
    const GLOBAL double *newest =
        field_at(w, UPDATE_RATES, c, pass->terms.field[older] + pass->from + f);
    GLOBAL double *out = field_at(w, UPDATE_OUT, c, pass->to + f);
    const int count = batch_size(w, c);
    FOR_BATCH (n, count) {
        const long i = (long)n * LANES;
        const real before = load(start + i);
        real change = reuse * (load(stage + i) - before) + weight * load(newest + i);
        for (int t = 0; t < older; t++)
            change += pass->terms.weight[t] *
                      load(field_at(w, UPDATE_RATES, c, pass->terms.field[t] + pass->from + f) + i);
        store(out + i, before + change);
    }
}

/* U = start + weight (stage - start) + the terms, whose weights hold dt. The rates' fields start
 * at `from`. */
INLINE void update_kernel(struct work w, struct cell c)
{
    for (int f = 0; f < (int)w.pass->fields; f++) {
        if (w.pass->terms.count == 1)
            update_field(w, c, f, 0);
        else
            update_field(w, c, f, w.pass->terms.count - 1);
    }
}

/* The step ends by adding the mean of its implicit change of E, and what the floors owe. */
INLINE void kick_kernel(struct work w, struct cell c)
{
    const struct star kick = star_at(w, UPDATE_PRIMITIVES, c, ALL_AXES);
    const struct spot out = spot_at(w, UPDATE_OUT, c);
    const real weight = correction_at(w, c, 0);
    UNROLL
    for (int d = 0; d < 3; d++)
        put(out, F_E + d, get(out, F_E + d) + corrected(&kick, F_KICK + d, weight));
    if (w.setup->fallback == FALLBACK_NONE)
        return;
    const struct spot ledger = spot_at(w, UPDATE_LEDGER, c);
    UNROLL
    for (int n = 0; n < 2; n++) {
        const real owed = get(ledger, F_OWED + n);
        if (some(owed > 0.0)) {
            put(out, n ? F_ENERGY : F_D, get(out, n ? F_ENERGY : F_D) + owed);
            put(ledger, F_ADDED_MASS + n, get(ledger, F_ADDED_MASS + n) + owed);
        }
    }
}

INLINE void copy_kernel(struct work w, struct cell c)
{
    const struct spot from = spot_at(w, COPY_FROM, c), to = spot_at(w, COPY_TO, c);
    for (int n = 0; n < (int)w.pass->fields; n++)
        put(to, w.pass->to + n, get(from, w.pass->from + n));
}

#endif
