/* The Laplacian corrections between means and point values, and the flags that switch them off. */
#ifndef OHMSTAR_KERNEL_STENCIL_H
#define OHMSTAR_KERNEL_STENCIL_H

#include "kernel/tables.h"

/* Sets of axes have a bit for each. */
enum { ALL_AXES = 7 };

INLINE int axis_bit(int axis)
{
    return axis < 0 ? 0 : 1 << axis;
}

INLINE bool spans(struct context ctx, int axes, int d)
{
    return d < ctx.dims && (axes >> d & 1);
}

/* Every kernel that reads flags has them in this role. */
enum { ROLE_FLAGS = ROLES - 1 };

/* Whose grade is meant. */
enum grade_of { OF_FIELD, OF_GAS };

INLINE real grade_in(real flag, int whose)
{
    return whose == OF_GAS ? magnitude(flag) : greater(flag, splat(GRADE_SMOOTH));
}

INLINE real flag_at(struct context ctx, struct cell c)
{
    return uses_flags(ctx) ? get(values_at(ctx, ROLE_FLAGS, c), 0) : splat(GRADE_SMOOTH);
}

/* The highest grade of the cells that touch a place: the cell itself where `staggered` has no axis,
 * its lower face for one axis, and its lower edge for two. */
INLINE real grade_at(struct context ctx, struct cell c, int staggered, int whose)
{
    if (!uses_flags(ctx))
        return splat(GRADE_SMOOTH);
    real grade = grade_in(flag_at(ctx, c), whose);
    struct cell corner = c;
    int count = 0;
    UNROLL
    for (int d = 0; d < 3; d++) {
        if (spans(ctx, staggered, d)) {
            const real flag = flag_at(ctx, moved(c, d, -1));
            grade = greater(grade, whose == OF_GAS ? magnitude(flag) : flag);
            corner = moved(corner, d, -1);
            count++;
        }
    }
    return count < 2 ? grade : greater(grade, grade_in(flag_at(ctx, corner), whose));
}

/* The highest grade on the cell's faces. */
INLINE real grade_around(struct context ctx, struct cell c, int whose)
{
    real grade = splat(GRADE_SMOOTH);
    UNROLL
    for (int d = 0; d < 3; d++) {
        if (d < ctx.dims)
            grade = greater(greater(grade, grade_at(ctx, c, axis_bit(d), whose)),
                            grade_at(ctx, moved(c, d, 1), 0, whose));
    }
    return grade;
}

/* The weight of the Laplacian: 1/24, or 0 at any grade and in the second-order scheme. */
INLINE real correction_at(struct context ctx, struct cell c, int staggered, int whose)
{
    const real weight = splat(order_of(ctx) == 4 ? 1.0 / 24 : 0);
    if (!uses_flags(ctx))
        return weight;
    return choose(grade_at(ctx, c, staggered, whose) > 0.0, splat(0), weight);
}

/* A cell and its neighbours along some axes. */
struct stencil {
    struct cell cell;
    struct values centre, before[3], after[3];
    int axes;
};

INLINE struct stencil stencil_at(struct context ctx, int role, struct cell c, int axes)
{
    struct stencil s;
    s.cell = c;
    s.centre = values_at(ctx, role, c);
    s.axes = axes & ((1 << ctx.dims) - 1);
    UNROLL
    for (int d = 0; d < 3; d++) {
        s.before[d] = values_at(ctx, role, moved(c, d, -1));
        s.after[d] = values_at(ctx, role, moved(c, d, 1));
    }
    return s;
}

INLINE void prefetch_stencil(const struct stencil *s, int field, int fields)
{
    prefetch_next_row(s->axes & 2 ? s->after[1] : s->centre, field, fields);
    if (s->axes & 4) {
        prefetch_next_row(s->before[2], field, fields);
        prefetch_next_row(s->after[2], field, fields);
    }
}

/* (1 + weight Laplacian) of a field: a mean from point values, or with -weight the reverse. */
INLINE real corrected(const struct stencil *s, int field, real weight)
{
    const real centre = get(s->centre, field);
    real around = centre;
    int count = 0;
    UNROLL
    for (int d = 0; d < 3; d++) {
        if (s->axes >> d & 1) {
            const real pair = get(s->before[d], field) + get(s->after[d], field);
            around = count ? around + pair : pair;
            count += 2;
        }
    }
    return count ? centre + weight * (around - (double)count * centre) : centre;
}

/* The same for weighted values, in the space of indices. As a sum of differences it leaves a
 * uniform field as it is. */
INLINE real reweighted(struct context ctx, const struct stencil *s, int field, real weight,
                       int weighting, int row)
{
    if (!ctx.weighted)
        return corrected(s, field, weight);
    const real centre = get(s->centre, field);
    real sum = splat(0);
    UNROLL
    for (int d = 0; d < 3; d++) {
        if (s->axes >> d & 1) {
            sum = fused(weight_at(ctx, s->cell, d, weighting, row),
                        get(s->before[d], field) - centre, sum);
            sum = fused(weight_at(ctx, s->cell, d, weighting, row + 1),
                        get(s->after[d], field) - centre, sum);
        }
    }
    if ((weighting != BY_ODD_VOLUME && weighting != BY_MOMENT) || !(s->axes & 1))
        return fused(weight, sum, centre);
    /* Beside the axis, the mean of an odd field is half as large again as its point value. A cell
     * that dropped that with the Laplacian would make itself rough, and never lose its flag. */
    const real ratio = weight_at(ctx, s->cell, 0, weighting,
                                 row == ROW_TO_POINT ? ROW_POINT_RATIO : ROW_MEAN_RATIO);
    return choose(weight == 0.0, centre * ratio, fused(weight, sum, centre));
}

/* `correction` is that of correction_at. */
INLINE real mean_of(struct context ctx, const struct stencil *points, int field, real correction,
                    int weighting)
{
    return reweighted(ctx, points, field, correction, weighting, ROW_TO_MEAN);
}

INLINE real point_of(struct context ctx, const struct stencil *means, int field, real correction,
                     int weighting)
{
    return reweighted(ctx, means, field, -correction, weighting, ROW_TO_POINT);
}

/* Five cells in a line. */
struct line {
    struct values at[5];
};

INLINE struct line line_at(struct context ctx, int role, struct cell c, int axis)
{
    struct line l;
    UNROLL
    for (int n = 0; n < 5; n++)
        l.at[n] = values_at(ctx, role, moved(c, axis, n - 2));
    return l;
}

INLINE void get_line(const struct line *l, int field, real v[5])
{
    UNROLL
    for (int n = 0; n < 5; n++)
        v[n] = get(l->at[n], field);
}

#endif
