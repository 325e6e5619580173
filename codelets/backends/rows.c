#include "backends/rows.h"

#include "launch/bodies.h"

#include <stddef.h>

/* Whole vectors only: a remainder loop could round differently, and tie results to the tiling. */
#define ROW(name, row_dims, row_axis)                                                              \
    for (int i = pass->box.lower[0]; i < pass->box.upper[0]; i += LANES)                           \
    name##_kernel((struct work){setup, pass, memory, row_dims, row_axis}, (struct cell){i, j, k})

#define ROW_FOR_DIMS(name, row_axis)                                                               \
    if (setup->shape.dims == 3) {                                                                  \
        ROW(name, 3, row_axis);                                                                    \
    } else if (setup->shape.dims == 2) {                                                           \
        ROW(name, 2, row_axis);                                                                    \
    } else {                                                                                       \
        ROW(name, 1, row_axis);                                                                    \
    }

#define ROW_once(name) ROW(name, setup->shape.dims, pass->axis);
#define ROW_by_dims(name) ROW_FOR_DIMS(name, 0)
#define ROW_by_axis(name)                                                                          \
    if (pass->axis == 0) {                                                                         \
        ROW_FOR_DIMS(name, 0)                                                                      \
    } else if (pass->axis == 1) {                                                                  \
        ROW_FOR_DIMS(name, 1)                                                                      \
    } else {                                                                                       \
        ROW_FOR_DIMS(name, 2)                                                                      \
    }

#define DEFINE_ROW(name, CONSTANT, how)                                                            \
    static void name##_row(const struct setup *restrict setup, const struct pass *restrict pass,   \
                           const struct memory *restrict memory, int j, int k)                     \
    {                                                                                              \
        ROW_##how(name)                                                                            \
    }
KERNELS(DEFINE_ROW)

/* Field by field, which leaves few enough pointers to stay in registers. */
static void reconstruct_row(const struct setup *restrict setup, const struct pass *restrict pass,
                            const struct memory *restrict memory, int j, int k)
{
    const struct work w = {setup, pass, memory, setup->shape.dims, pass->axis};
    const struct cell first = {0, j, k};
    const int begin = pass->box.lower[0], end = pass->box.upper[0];
    const struct line line = line_at(w, RECONSTRUCT_SOURCE, first, w.axis);
    const struct spot lower = spot_at(w, RECONSTRUCT_LOWER, first);
    const struct spot upper = spot_at(w, RECONSTRUCT_UPPER, first);

    const bool limited = setup->fallback != FALLBACK_NONE;
    const double *flags = NULL, *flags_before = NULL;
    mask flagged = nowhere();
    if (limited) {
        const int across = pass->across;
        flags = spot_at(w, ROLE_FLAGS, first).first;
        flags_before = spot_at(w, ROLE_FLAGS, moved(first, across, -1)).first;
        for (int i = begin; i < end; i += LANES)
            flagged |= load(flags + i) + load(flags_before + i) > 0.0;
    }

    for (unsigned left = pass->fields; left; left &= left - 1) {
        const int n = __builtin_ctz(left);
        const double *from[5];
        for (int m = 0; m < 5; m++)
            from[m] = line.at[m].first + (pass->from + n) * line.at[m].field;
        double *to_lower = lower.first + (pass->to + n) * lower.field;
        double *to_upper = upper.first + (pass->to + n) * upper.field;

        /* Each stage overwrites only the cells that it concerns, so most rows need just the first.
         */
#define FOR_STENCILS(statement)                                                                    \
    for (int i = begin; i < end; i += LANES) {                                                     \
        const real v[5] = {load(from[0] + i), load(from[1] + i), load(from[2] + i),                \
                           load(from[3] + i), load(from[4] + i)};                                  \
        struct faces f = {load(to_lower + i), load(to_upper + i)};                                 \
        statement;                                                                                 \
        store(to_lower + i, f.lower);                                                              \
        store(to_upper + i, f.upper);                                                              \
    }
        if (setup->order == 4) {
            FOR_STENCILS(f = weno_z(v))
        } else {
            FOR_STENCILS(f = van_leer(v))
        }
        if (some(flagged)) {
            FOR_STENCILS(
                f = fall_back(setup, v, f, greater(load(flags + i), load(flags_before + i))))
        }
        if (pass->options & RECONSTRUCT_POSITIVE && (n == F_RHO || n == F_P)) {
            FOR_STENCILS(f = keep_positive(w, (struct cell){i, j, k}, v, f, true))
        }
    }
}

static double spin(long count)
{
    enum { CHAINS = 12 };
    volatile double seed = 1e-9;
    real x[CHAINS];
    const real step = splat(seed), factor = 1.0 - step;
    for (int n = 0; n < CHAINS; n++)
        x[n] = splat(n);
    for (long round = 0; round < count; round++) {
        UNROLL
        for (int n = 0; n < CHAINS; n++)
            x[n] = x[n] * factor + step;
    }
    for (int n = 0; n < CHAINS; n++)
        seed = x[n][0];
    return 2.0 * CHAINS * LANES * (double)count;
}

#define ROW_ENTRY(name, CONSTANT, how) name##_row,
const struct row_kernels ROW_KERNELS = {LANES, {KERNELS(ROW_ENTRY) reconstruct_row}, spin};
