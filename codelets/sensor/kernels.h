/* Flags the cells where the next stage lowers its order, each with its grade. */
#ifndef OHMSTAR_SENSOR_KERNELS_H
#define OHMSTAR_SENSOR_KERNELS_H

#include "kernel/stencil.h"
#include "physics/sensor.h"

enum { SENSOR_PRIMITIVES, SENSOR_REPAIRS };

/* Whether one field is too rough. Most cells are cleared by the roughness alone. */
INLINE mask is_rough(struct context ctx, struct cell c, int field, real scale)
{
    real v[3][5], roughness = splat(0), sum = splat(0);
    UNROLL
    for (int d = 0; d < 3; d++) {
        if (d < ctx.dims) {
            const struct line line = line_at(ctx, SENSOR_PRIMITIVES, c, d);
            get_line(&line, field, v[d]);
            roughness += sensor_roughness(v[d]);
        }
    }
    const real allowed = SENSOR_THRESHOLD * scale;
    const mask suspect = roughness > allowed * allowed;
    if (!some(suspect))
        return suspect;
    UNROLL
    for (int d = 0; d < 3; d++) {
        if (d < ctx.dims) {
            const real ratio = sensor_ratio(v[d], scale);
            sum += ratio * ratio;
        }
    }
    return suspect & (sum > SENSOR_THRESHOLD * SENSOR_THRESHOLD);
}

INLINE real grade_of_rough(struct context ctx, struct cell c, mask rough_field)
{
    const struct primitive V = get_primitive(values_at(ctx, SENSOR_PRIMITIVES, c));
    real grade = splat(ctx.setup->fallback == FALLBACK_LINEAR ? GRADE_MINMOD : GRADE_WENO3);
    if (ctx.setup->fallback == FALLBACK_AUTO)
        grade = choose(is_fragile(&V, rough_field), splat(GRADE_MINMOD), grade);
    UNROLL
    for (int d = 0; d < 3; d++) {
        if (d < ctx.dims) {
            real rho[5], p[5], u[5];
            const struct line line = line_at(ctx, SENSOR_PRIMITIVES, c, d);
            get_line(&line, F_RHO, rho);
            get_line(&line, F_P, p);
            get_line(&line, F_U + d, u);
            if (ctx.setup->fallback == FALLBACK_AUTO)
                grade = choose(is_steep(p, u), greater(grade, splat(GRADE_MINMOD)), grade);
            grade = choose(is_strong_shock(&V, p, u) | is_hollow(rho), splat(GRADE_MHLL), grade);
        }
    }
    return grade;
}

/* The gas falls back wherever anything is rough, and the field only where it is rough itself. */
INLINE void put_flag(struct context ctx, struct cell c, mask rough, mask rough_field)
{
    real flag = splat(GRADE_SMOOTH);
    if (some(rough)) {
        const real grade = grade_of_rough(ctx, c, rough_field);
        flag = choose(rough_field, grade, choose(rough, -grade, flag));
    }
    const struct values repairs = values_at(ctx, SENSOR_REPAIRS, c);
    const mask repaired = get(repairs, F_REPAIRED) > 0.0;
    if (some(repaired)) {
        flag = choose(repaired, splat(GRADE_FIRST_ORDER), flag);
        put(repairs, F_REPAIRED, splat(0));
    }
    put(values_at(ctx, ROLE_FLAGS, c), 0, flag);
}

/* A batch goes field by field, so that a CPU follows few rows at a time. */
INLINE void find_rough(struct context ctx, struct cell first, int field, int fields,
                       const real scale[BATCH], mask rough[BATCH])
{
    const int count = batch_size(ctx, first);
    for (int f = field; f < field + fields; f++) {
        FOR_BATCH (n, count) {
            if (some(unless(rough[n])))
                rough[n] |= is_rough(ctx, batch_cell(first, n), f, scale[n]);
        }
    }
}

INLINE void sensor_kernel(struct context ctx, struct cell first)
{
    const int count = batch_size(ctx, first);
    real rho[BATCH], p[BATCH], u[BATCH], E[BATCH], B[BATCH];
    mask rough[BATCH], rough_field[BATCH];
    FOR_BATCH (n, count) {
        const struct primitive V =
            get_primitive(values_at(ctx, SENSOR_PRIMITIVES, batch_cell(first, n)));
        const struct primitive scale = sensor_scales(&V);
        rho[n] = scale.rho;
        p[n] = scale.p;
        u[n] = scale.u[0];
        E[n] = scale.E[0];
        B[n] = scale.B[0];
        rough[n] = nowhere();
    }
    find_rough(ctx, first, F_B, 3, B, rough);
    find_rough(ctx, first, F_E, 3, E, rough);
    FOR_BATCH (n, count)
        rough_field[n] = rough[n];
    find_rough(ctx, first, F_P, 1, p, rough);
    find_rough(ctx, first, F_RHO, 1, rho, rough);
    find_rough(ctx, first, F_U, 3, u, rough);
    FOR_BATCH (n, count)
        put_flag(ctx, batch_cell(first, n), rough[n], rough_field[n]);
}

#endif
