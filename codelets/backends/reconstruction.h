/* The CPU's reconstruction of the rows in one band of a sweep. It goes field by field, which leaves
 * few enough pointers to stay in registers, and revisits only the cells that need a fallback. */
#ifndef OHMSTAR_BACKENDS_RECONSTRUCTION_H
#define OHMSTAR_BACKENDS_RECONSTRUCTION_H

#include "backends/interpolation.h"
#include "reconstruct/kernels.h"

/* The rows of the pass's field 0. With an axis that is no constant, line_at would cost more. */
INLINE struct field_rows first_field(struct context ctx, struct cell c)
{
    const struct pass *pass = ctx.pass;
    struct field_rows rows = {.begin = pass->box.lower[0], .end = pass->box.upper[0]};
    UNROLL
    for (int row = 0; row < 2; row++) {
        rows.lower[row] = field_at(ctx, RECONSTRUCT_LOWER, moved(c, ctx.axis, row), pass->to);
        rows.upper[row] = field_at(ctx, RECONSTRUCT_UPPER, moved(c, ctx.axis, row), pass->to);
    }
    const struct view *view = &ctx.view[RECONSTRUCT_INPUT];
    const long place = ctx.axis == 1 ? c.j : c.k, ring = ctx.axis ? view->ring[ctx.axis - 1] : -1;
    const long stride = ctx.axis ? view->stride[ctx.axis - 1] : 1;
    const double *centre = field_at(ctx, RECONSTRUCT_INPUT, c, pass->from);
    UNROLL
    for (int m = 0; m < 6; m++)
        rows.from[m] = centre + (((place + m - 2) & ring) - (place & ring)) * stride;
    return rows;
}

INLINE struct field_rows nth_field(struct context ctx, struct field_rows rows, int n)
{
    UNROLL
    for (int m = 0; m < 6; m++)
        rows.from[m] += n * ctx.view[RECONSTRUCT_INPUT].field;
    UNROLL
    for (int row = 0; row < 2; row++) {
        rows.lower[row] += n * ctx.view[RECONSTRUCT_LOWER].field;
        rows.upper[row] += n * ctx.view[RECONSTRUCT_UPPER].field;
    }
    return rows;
}

INLINE void interpolate(int order, bool pair, const struct field_rows *rows,
                        const uintptr_t *wanted, int count)
{
    struct prefetches prefetches = {.count = count};
    UNROLL
    for (int m = 0; m < count; m++)
        prefetches.pair[m] = wanted[m];
    if (pair)
        weno_z_pair(rows, &prefetches);
    else if (order == 4)
        weno_z_row(rows, &prefetches);
    else
        van_leer_row(rows, &prefetches);
}

INLINE void interpolate_band(struct context ctx, const struct box *band, bool pairs,
                             struct lookahead *ahead)
{
    for (int k = band->lower[2]; k < band->upper[2]; k += 1 + (pairs && ctx.axis == 2)) {
        for (int j = band->lower[1]; j < band->upper[1]; j += 1 + (pairs && ctx.axis == 1)) {
            const struct field_rows first = first_field(ctx, (struct cell){0, j, k});
            for (unsigned left = ctx.pass->fields; left; left &= left - 1) {
                const struct field_rows rows = nth_field(ctx, first, __builtin_ctz(left));
                const uintptr_t *wanted = lookahead_take(ahead);
                if (wanted)
                    interpolate(ctx.setup->order, pairs, &rows, wanted, STREAMS_AT_ONCE);
                else
                    interpolate(ctx.setup->order, pairs, &rows, NULL, 0);
            }
        }
    }
}

INLINE void fall_back_row(struct context ctx, struct cell c)
{
    const struct field_rows first = first_field(ctx, c);
    const double *flags = values_at(ctx, ROLE_FLAGS, c).first;
    const double *flags_before = values_at(ctx, ROLE_FLAGS, moved(c, ctx.pass->across, -1)).first;
    FOR_VECTORS (i, first) {
        const real flag = load(flags + i);
        const real grade[2] = {
            [OF_FIELD] = greater(flag, load(flags_before + i)), [OF_GAS] = grade_in(flag, OF_GAS)};
        if (!some(greater(grade[OF_FIELD], grade[OF_GAS]) > 0.0))
            continue;
        for (unsigned left = ctx.pass->fields; left; left &= left - 1) {
            const int field = __builtin_ctz(left);
            const real own = grade[ctx.pass->across < 0 ? owner_of(field) : OF_FIELD];
            if (!some(own > 0.0))
                continue;
            const struct field_rows row = nth_field(ctx, first, field);
            real v[5];
            get_stencil(&row, 1, i, v);
            put_faces(&row, 0, i, fall_back(ctx, v, get_faces(&row, 0, i), own));
        }
    }
}

INLINE void keep_row_positive(struct context ctx, struct cell c)
{
    const struct field_rows first = first_field(ctx, c);
    const struct field_rows gas[2] = {nth_field(ctx, first, F_RHO), nth_field(ctx, first, F_P)};
    FOR_VECTORS (i, first) {
        if (!some(not_positive(get_faces(&gas[0], 0, i)) | not_positive(get_faces(&gas[1], 0, i))))
            continue;
        c.i = i;
        UNROLL
        for (int n = 0; n < 2; n++) {
            real v[5];
            get_stencil(&gas[n], 1, i, v);
            put_faces(&gas[n], 0, i, keep_positive(ctx, c, v, get_faces(&gas[n], 0, i), true));
        }
    }
}

static bool has_flags(const struct setup *setup, const struct pass *pass,
                      const struct memory *memory, const struct box *rows)
{
    const long last = setup->shape.cells[0] + GHOSTS - LANES;
    mask found = nowhere();
    for (int k = rows->lower[2]; k < rows->upper[2]; k++) {
        for (int j = rows->lower[1]; j < rows->upper[1]; j++) {
            const double *flags = memory->of[ROLE_FLAGS] +
                                  view_offset(&pass->view[ROLE_FLAGS], (struct cell){0, j, k});
            for (long i = -GHOSTS; i < last; i += LANES)
                found |= load(flags + i) != 0.0;
            found |= load(flags + last) != 0.0;
        }
    }
    return some(found);
}

static void reconstruct_band(const struct setup *restrict setup, const struct pass *restrict pass,
                             const struct memory *restrict memory, const struct box *restrict band,
                             bool flagged, struct lookahead *restrict ahead)
{
    const int axis = pass->axis, dims = setup->shape.dims;
    const struct context ctx = {setup, pass, pass->view, memory, dims, axis, false};
    if (axis == 0) /* as a constant, it lets one pointer serve a whole stencil */
        interpolate_band((struct context){setup, pass, pass->view, memory, dims, 0, false}, band,
                         false, ahead);
    else if (setup->order == 4 && band->upper[axis] - band->lower[axis] == 2)
        interpolate_band(ctx, band, true, ahead);
    else
        interpolate_band(ctx, band, false, ahead);

    for (int k = band->lower[2]; k < band->upper[2]; k++) {
        for (int j = band->lower[1]; j < band->upper[1]; j++) {
            if (flagged)
                fall_back_row(ctx, (struct cell){0, j, k});
            if (pass->options & RECONSTRUCT_POSITIVE)
                keep_row_positive(ctx, (struct cell){0, j, k});
        }
    }
}

#endif
