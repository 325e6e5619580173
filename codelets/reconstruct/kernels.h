/* Values on both sides of a face or an edge. A CPU reconstructs each cell once, in a pass of its
 * own, into a few rows that stay in cache. A device thread reconstructs the cells that it marches
 * through, so that the values never leave its registers. */
#ifndef OHMSTAR_RECONSTRUCT_KERNELS_H
#define OHMSTAR_RECONSTRUCT_KERNELS_H

#include "kernel/march.h"
#include "kernel/status.h"
#include "kernel/stencil.h"
#include "physics/interpolate.h"

enum { RECONSTRUCT_INPUT, RECONSTRUCT_LOWER, RECONSTRUCT_UPPER };
enum { RECONSTRUCT_POSITIVE = 1 };

/* Whose grade a primitive follows. */
INLINE int owner_of(int primitive)
{
    return primitive >= F_E && primitive < F_PRIMITIVE_SCALAR ? OF_FIELD : OF_GAS;
}

/* Replaces the faces of flagged cells. */
INLINE struct faces fall_back(struct context ctx, const real v[5], struct faces f, real grade)
{
    const mask third = (grade > 0.0) & (grade < (double)GRADE_MINMOD);
    if (order_of(ctx) == 4 && some(third))
        f = choose_faces(third, weno_3(v), f);
    /* The second-order scheme's own limiter is as safe as minmod, short of a strong shock. */
    const mask second = grade >= (double)(order_of(ctx) == 4 ? GRADE_MINMOD : GRADE_MHLL);
    if (!some(second))
        return f;
    f = choose_faces(second, minmod(v), f);
    return choose_faces(grade >= (double)GRADE_FIRST_ORDER, linear_faces(v[2], splat(0)), f);
}

INLINE struct faces graded_faces(struct context ctx, const real v[5], real grade)
{
    const struct faces f = order_of(ctx) == 4 ? weno_z(v) : van_leer(v);
    return some(grade > 0.0) ? fall_back(ctx, v, f, grade) : f;
}

INLINE mask not_positive(struct faces f)
{
    return lesser(f.lower, f.upper) <= 0.0;
}

/* Density and pressure fall back to a line, which cannot overshoot. `counted` says whether this is
 * the cell's turn to be counted. */
INLINE struct faces keep_positive(struct context ctx, struct cell c, const real v[5],
                                  struct faces f, bool counted)
{
    const mask overshot = not_positive(f);
    if (!some(overshot))
        return f;
    if (counted)
        status_count(ctx, ROLE_STATUS, STATUS_OVERSHOOTS, overshot & own_lanes(ctx, c));
    return choose_faces(overshot, minmod(v), f);
}

/* A field that is reconstructed along an axis. */
struct reconstruction {
    int role, field;
    int axis;
    int across; /* the axis of the faces that it lies on, or -1 for cell centres */
    bool positive;
    int lower_role, upper_role, kept_field; /* where the CPU's pass leaves it */
    bool carried; /* by a device's march, in place kept_field of its carry */
};

INLINE struct faces reconstruct_cell(struct context ctx, struct reconstruction s, struct cell c,
                                     bool counted)
{
    const struct line line = line_at(ctx, s.role, c, s.axis);
    real v[5];
    get_line(&line, s.field, v);
    const int whose = s.across < 0 ? owner_of(s.field) : OF_FIELD;
    const struct faces f = graded_faces(ctx, v, grade_at(ctx, c, axis_bit(s.across), whose));
    return s.positive ? keep_positive(ctx, c, v, f, counted) : f;
}

#if ON_DEVICE
/* Brings a carried field to the lower face of `c`, from that of the cell before. */
INLINE void carry_to(struct context ctx, struct reconstruction s, struct cell c, bool counted)
{
    const struct faces f = reconstruct_cell(ctx, s, c, counted);
    struct carry *carry = &ctx.carry[s.kept_field];
    carry->left = carry->next;
    carry->right = f.lower;
    carry->next = f.upper;
}
#endif

struct sides {
    real left, right;
};

/* Both sides of the lower face of `c`. */
INLINE struct sides sides_at(struct context ctx, struct reconstruction s, struct cell c)
{
    const struct cell before = moved(c, s.axis, -1);
    struct sides sides;
#if ON_DEVICE
    sides.left =
        s.carried ? ctx.carry[s.kept_field].left : reconstruct_cell(ctx, s, before, false).upper;
    sides.right =
        s.carried ? ctx.carry[s.kept_field].right : reconstruct_cell(ctx, s, c, true).lower;
#else
    sides.left = get(values_at(ctx, s.upper_role, before), s.kept_field);
    sides.right = get(values_at(ctx, s.lower_role, c), s.kept_field);
#endif
    return sides;
}

#endif
