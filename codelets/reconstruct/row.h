/* The CPU's reconstruction of one row. It goes field by field, which leaves few enough pointers to
 * stay in registers, and revisits only the rows that need a fallback. */
#ifndef OHMSTAR_RECONSTRUCT_ROW_H
#define OHMSTAR_RECONSTRUCT_ROW_H

#include "backends/lookahead.h"
#include "reconstruct/kernels.h"

/* One field of the row, from cell 0. */
struct field_row {
    const double *from[5];
    double *lower, *upper;
    long begin, end;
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

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares its argument */
#define FOR_VECTORS(i, row) for (long i = (row).begin; (i) < (row).end; (i) += LANES)

/* Other rows, to be fetched on the way. */
struct errands {
    int count;
    uintptr_t row[ROWS_AT_ONCE];
};

INLINE void run_errands(const struct errands *errands, long i)
{
    UNROLL
    for (int m = 0; m < errands->count; m++)
        expect_address((const double *)errands->row[m] + i); /* NOLINT(*-int-to-ptr) */
}

/* Each turn finishes one vector and starts the next, so that the core has two chains to work on. */
INLINE void weno_z_row(const struct field_row *row, const struct errands *errands)
{
    real v[5];
    get_stencil(row, row->begin, v);
    struct weno_stencils stencils = weno_z_stencils(v);
    long i = row->begin;
    for (; i + LANES < row->end; i += LANES) {
        run_errands(errands, i + LANES);
        const struct faces f = weno_z_faces(&stencils);
        get_stencil(row, i + LANES, v);
        stencils = weno_z_stencils(v);
        put_faces(row, i, f);
    }
    put_faces(row, i, weno_z_faces(&stencils));
}

INLINE void interpolate_row(int order, const struct field_row *row, const uintptr_t *wanted,
                            int count)
{
    struct errands errands = {.count = count};
    UNROLL
    for (int m = 0; m < count; m++)
        errands.row[m] = wanted[m];
    if (order == 4) {
        weno_z_row(row, &errands);
        return;
    }
    FOR_VECTORS (i, *row) {
        run_errands(&errands, i);
        real v[5];
        get_stencil(row, i, v);
        put_faces(row, i, van_leer(v));
    }
}

/* The row of the pass's field 0. With an axis that is no constant, line_at would cost more. */
INLINE struct field_row first_field(struct work w, struct cell c)
{
    const struct pass *pass = w.pass;
    struct field_row row = {.lower = field_at(w, RECONSTRUCT_LOWER, c, pass->to),
                            .upper = field_at(w, RECONSTRUCT_UPPER, c, pass->to),
                            .begin = pass->box.lower[0],
                            .end = pass->box.upper[0]};
    const struct view *view = &w.view[RECONSTRUCT_SOURCE];
    const long place = w.axis == 1 ? c.j : c.k, ring = w.axis ? view->ring[w.axis - 1] : -1;
    const long stride = w.axis ? view->stride[w.axis - 1] : 1;
    const double *centre = field_at(w, RECONSTRUCT_SOURCE, c, pass->from);
    UNROLL
    for (int m = 0; m < 5; m++)
        row.from[m] = centre + (((place + m - 2) & ring) - (place & ring)) * stride;
    return row;
}

INLINE struct field_row nth_field(struct work w, struct field_row row, int n)
{
    UNROLL
    for (int m = 0; m < 5; m++)
        row.from[m] += n * w.view[RECONSTRUCT_SOURCE].field;
    row.lower += n * w.view[RECONSTRUCT_LOWER].field;
    row.upper += n * w.view[RECONSTRUCT_UPPER].field;
    return row;
}

INLINE void fall_back_row(struct work w, struct cell c, const struct field_row *first)
{
    const double *flags = spot_at(w, ROLE_FLAGS, c).first;
    const double *flags_before = spot_at(w, ROLE_FLAGS, moved(c, w.pass->across, -1)).first;
    FOR_VECTORS (i, *first) {
        const real flag = greater(load(flags + i), load(flags_before + i));
        if (!some(flag > 0.0))
            continue;
        for (unsigned left = w.pass->fields; left; left &= left - 1) {
            const struct field_row row = nth_field(w, *first, __builtin_ctz(left));
            real v[5];
            get_stencil(&row, i, v);
            put_faces(&row, i, fall_back(w.setup, v, get_faces(&row, i), flag));
        }
    }
}

INLINE void keep_row_positive(struct work w, struct cell c, const struct field_row *first)
{
    const struct field_row rows[2] = {nth_field(w, *first, F_RHO), nth_field(w, *first, F_P)};
    FOR_VECTORS (i, *first) {
        if (!some(not_positive(get_faces(&rows[0], i)) | not_positive(get_faces(&rows[1], i))))
            continue;
        c.i = i;
        UNROLL
        for (int n = 0; n < 2; n++) {
            real v[5];
            get_stencil(&rows[n], i, v);
            put_faces(&rows[n], i, keep_positive(w, c, v, get_faces(&rows[n], i), true));
        }
    }
}

static void reconstruct_row(const struct setup *restrict setup, const struct pass *restrict pass,
                            const struct memory *restrict memory, int j, int k,
                            struct lookahead *restrict ahead)
{
    const struct work w = {setup, pass, pass->view, memory, setup->shape.dims, pass->axis};
    const struct cell c = {0, j, k};
    const struct field_row first = first_field(w, c);
    for (unsigned left = pass->fields; left; left &= left - 1) {
        const struct field_row row = nth_field(w, first, __builtin_ctz(left));
        const uintptr_t *wanted = lookahead_take(ahead);
        if (wanted)
            interpolate_row(setup->order, &row, wanted, ROWS_AT_ONCE);
        else
            interpolate_row(setup->order, &row, NULL, 0);
    }
    if (setup->order == 4 && setup->fallback != FALLBACK_NONE)
        fall_back_row(w, c, &first);
    if (pass->options & RECONSTRUCT_POSITIVE)
        keep_row_positive(w, c, &first);
}

#endif
