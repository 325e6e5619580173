/* The CPU's reconstruction of one row. It goes field by field, which leaves few enough pointers to
 * stay in registers, and revisits only the rows that need a fallback. */
#ifndef OHMSTAR_RECONSTRUCT_ROW_H
#define OHMSTAR_RECONSTRUCT_ROW_H

#include "reconstruct/kernels.h"

#include <stddef.h>

/* One field of the row, from cell 0. */
struct field_row {
    const double *from[5];
    double *lower, *upper;
    long begin, end;
    long next_row, next_kept_row;
};

INLINE void get_stencil(const struct field_row *row, long i, real v[5])
{
    UNROLL
    for (int m = 0; m < 5; m++)
        v[m] = load(row->from[m] + i);
}

INLINE struct faces get_faces(const struct field_row *row, long i)
{
    return (struct faces){load(row->lower + i), load(row->upper + i)};
}

INLINE void put_faces(const struct field_row *row, long i, struct faces f)
{
    store(row->lower + i, f.lower);
    store(row->upper + i, f.upper);
}

/* Each turn finishes one vector and starts the next, so that the core has two chains to work on.
 * Along z, the whole stencil comes from beyond the nearest caches. */
INLINE void weno_z_row(const struct field_row *row, bool along_z)
{
    real v[5];
    get_stencil(row, row->begin, v);
    struct weno_stencils stencils = weno_z_stencils(v);
    long i = row->begin;
    for (; i + LANES < row->end; i += LANES) {
        UNROLL
        for (int m = along_z ? 0 : 4; m < 5; m++)
            expect_address(row->from[m] + row->next_row + i);
        if (along_z)
            expect_address(row->upper + row->next_kept_row + i);
        const struct faces f = weno_z_faces(&stencils);
        get_stencil(row, i + LANES, v);
        stencils = weno_z_stencils(v);
        put_faces(row, i, f);
    }
    put_faces(row, i, weno_z_faces(&stencils));
}

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares its argument */
#define FOR_VECTORS(i, row) for (long i = (row).begin; (i) < (row).end; (i) += LANES)

static void reconstruct_row(const struct setup *restrict setup, const struct pass *restrict pass,
                            const struct memory *restrict memory, int j, int k)
{
    const struct work w = {setup, pass, pass->view, memory, setup->shape.dims, pass->axis};
    const struct cell first = {0, j, k};
    const struct line line = line_at(w, RECONSTRUCT_SOURCE, first, w.axis);
    const struct spot lower = spot_at(w, RECONSTRUCT_LOWER, first);
    const struct spot upper = spot_at(w, RECONSTRUCT_UPPER, first);
    struct field_row row = {.begin = pass->box.lower[0],
                            .end = pass->box.upper[0],
                            .next_row = line.at[0].row,
                            .next_kept_row = upper.row};

    const double *flags = NULL, *flags_before = NULL;
    mask flagged = nowhere();
    if (setup->fallback != FALLBACK_NONE) {
        flags = spot_at(w, ROLE_FLAGS, first).first;
        flags_before = spot_at(w, ROLE_FLAGS, moved(first, pass->across, -1)).first;
        FOR_VECTORS (i, row)
            flagged |= load(flags + i) + load(flags_before + i) > 0.0;
    }

    for (unsigned left = pass->fields; left; left &= left - 1) {
        const int n = __builtin_ctz(left);
        UNROLL
        for (int m = 0; m < 5; m++)
            row.from[m] = line.at[m].first + (pass->from + n) * line.at[0].field;
        row.lower = lower.first + (pass->to + n) * lower.field;
        row.upper = upper.first + (pass->to + n) * upper.field;

        real v[5];
        if (setup->order == 2) {
            FOR_VECTORS (i, row) {
                get_stencil(&row, i, v);
                put_faces(&row, i, van_leer(v));
            }
        } else if (w.axis == 2) {
            weno_z_row(&row, true);
        } else {
            weno_z_row(&row, false);
        }
        if (flags && some(flagged)) {
            FOR_VECTORS (i, row) {
                const real flag = greater(load(flags + i), load(flags_before + i));
                if (some(flag > 0.0)) {
                    get_stencil(&row, i, v);
                    put_faces(&row, i, fall_back(setup, v, get_faces(&row, i), flag));
                }
            }
        }
        if (pass->options & RECONSTRUCT_POSITIVE && (n == F_RHO || n == F_P)) {
            FOR_VECTORS (i, row) {
                if (some(not_positive(get_faces(&row, i)))) {
                    get_stencil(&row, i, v);
                    put_faces(
                        &row, i,
                        keep_positive(w, (struct cell){i, j, k}, v, get_faces(&row, i), true));
                }
            }
        }
    }
}

#endif
