/* The CPU's reconstruction of the rows in one turn of a sweep. It goes field by field, which leaves
 * few enough pointers to stay in registers, and revisits only the cells that need a fallback. */
#ifndef OHMSTAR_RECONSTRUCT_ROW_H
#define OHMSTAR_RECONSTRUCT_ROW_H

#include "reconstruct/kernels.h"
#include "reconstruct/loops.h"

/* The rows of the pass's field 0. With an axis that is no constant, line_at would cost more. */
INLINE struct field_rows first_field(struct work w, struct cell c)
{
    const struct pass *pass = w.pass;
    struct field_rows rows = {.begin = pass->box.lower[0], .end = pass->box.upper[0]};
    UNROLL
    for (int row = 0; row < 2; row++) {
        rows.lower[row] = field_at(w, RECONSTRUCT_LOWER, moved(c, w.axis, row), pass->to);
        rows.upper[row] = field_at(w, RECONSTRUCT_UPPER, moved(c, w.axis, row), pass->to);
    }
    const struct view *view = &w.view[RECONSTRUCT_SOURCE];
    const long place = w.axis == 1 ? c.j : c.k, ring = w.axis ? view->ring[w.axis - 1] : -1;
    const long stride = w.axis ? view->stride[w.axis - 1] : 1;
    const double *centre = field_at(w, RECONSTRUCT_SOURCE, c, pass->from);
    UNROLL
    for (int m = 0; m < 6; m++)
        rows.from[m] = centre + (((place + m - 2) & ring) - (place & ring)) * stride;
    return rows;
}

INLINE struct field_rows nth_field(struct work w, struct field_rows rows, int n)
{
    UNROLL
    for (int m = 0; m < 6; m++)
        rows.from[m] += n * w.view[RECONSTRUCT_SOURCE].field;
    UNROLL
    for (int row = 0; row < 2; row++) {
        rows.lower[row] += n * w.view[RECONSTRUCT_LOWER].field;
        rows.upper[row] += n * w.view[RECONSTRUCT_UPPER].field;
    }
    return rows;
}

INLINE void interpolate(int order, bool pair, const struct field_rows *rows,
                        const uintptr_t *wanted, int count)
{
    struct errands errands = {.count = count};
    UNROLL
    for (int m = 0; m < count; m++)
        errands.pair[m] = wanted[m];
    if (pair)
        weno_z_pair(rows, &errands);
    else if (order == 4)
        weno_z_row(rows, &errands);
    else
        van_leer_row(rows, &errands);
}

INLINE void interpolate_turn(struct work w, const struct box *turn, bool pairs,
                             struct lookahead *ahead)
{
    for (int k = turn->lower[2]; k < turn->upper[2]; k += 1 + (pairs && w.axis == 2)) {
        for (int j = turn->lower[1]; j < turn->upper[1]; j += 1 + (pairs && w.axis == 1)) {
            const struct field_rows first = first_field(w, (struct cell){0, j, k});
            for (unsigned left = w.pass->fields; left; left &= left - 1) {
                const struct field_rows rows = nth_field(w, first, __builtin_ctz(left));
                const uintptr_t *wanted = lookahead_take(ahead);
                if (wanted)
                    interpolate(w.setup->order, pairs, &rows, wanted, STREAMS_AT_ONCE);
                else
                    interpolate(w.setup->order, pairs, &rows, NULL, 0);
            }
        }
    }
}

INLINE void fall_back_row(struct work w, struct cell c)
{
    const struct field_rows first = first_field(w, c);
    const double *flags = spot_at(w, ROLE_FLAGS, c).first;
    const double *flags_before = spot_at(w, ROLE_FLAGS, moved(c, w.pass->across, -1)).first;
    FOR_VECTORS (i, first) {
        const real flag = greater(load(flags + i), load(flags_before + i));
        if (!some(flag > 0.0))
            continue;
        for (unsigned left = w.pass->fields; left; left &= left - 1) {
            const struct field_rows row = nth_field(w, first, __builtin_ctz(left));
            real v[5];
            get_stencil(&row, 1, i, v);
            put_faces(&row, 0, i, fall_back(w.setup, v, get_faces(&row, 0, i), flag));
        }
    }
}

INLINE void keep_row_positive(struct work w, struct cell c)
{
    const struct field_rows first = first_field(w, c);
    const struct field_rows gas[2] = {nth_field(w, first, F_RHO), nth_field(w, first, F_P)};
    FOR_VECTORS (i, first) {
        if (!some(not_positive(get_faces(&gas[0], 0, i)) | not_positive(get_faces(&gas[1], 0, i))))
            continue;
        c.i = i;
        UNROLL
        for (int n = 0; n < 2; n++) {
            real v[5];
            get_stencil(&gas[n], 1, i, v);
            put_faces(&gas[n], 0, i, keep_positive(w, c, v, get_faces(&gas[n], 0, i), true));
        }
    }
}

static void reconstruct_turn(const struct setup *restrict setup, const struct pass *restrict pass,
                             const struct memory *restrict memory, const struct box *restrict turn,
                             struct lookahead *restrict ahead)
{
    const int axis = pass->axis, dims = setup->shape.dims;
    const struct work w = {setup, pass, pass->view, memory, dims, axis};
    if (axis == 0) /* as a constant, it lets one pointer serve a whole stencil */
        interpolate_turn((struct work){setup, pass, pass->view, memory, dims, 0}, turn, false,
                         ahead);
    else if (setup->order == 4 && turn->upper[axis] - turn->lower[axis] == 2)
        interpolate_turn(w, turn, true, ahead);
    else
        interpolate_turn(w, turn, false, ahead);

    for (int k = turn->lower[2]; k < turn->upper[2]; k++) {
        for (int j = turn->lower[1]; j < turn->upper[1]; j++) {
            if (setup->order == 4 && setup->fallback != FALLBACK_NONE)
                fall_back_row(w, (struct cell){0, j, k});
            if (pass->options & RECONSTRUCT_POSITIVE)
                keep_row_positive(w, (struct cell){0, j, k});
        }
    }
}

#endif
