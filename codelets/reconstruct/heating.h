/* Numerical heating: the rate at which the scheme's own diffusion takes energy from the field.
 *
 * The Maxwell flux and the EMF give each component f that lies in a face the diffusive flux
 * -(right - left) / 2. Summed by parts, that takes (right - left) (f[i + 1] - f[i]) / 2 from the
 * field's energy, for a unit of the face's area. Each of the face's two cells is charged its own
 * side's distance from the cubic through the four nearest centres, so a cell needs only its own
 * stencil and the charges add up to the whole. */
#ifndef OHMSTAR_RECONSTRUCT_HEATING_H
#define OHMSTAR_RECONSTRUCT_HEATING_H

#include "reconstruct/kernels.h"

/* The cubic's value midway between v[1] and v[2]. It is exact where the four are equal. */
INLINE real midway(const real v[4])
{
    return 0.5 * (v[1] + v[2]) + (1.0 / 16) * ((v[1] - v[0]) + (v[2] - v[3]));
}

struct heating {
    real net;
    real gross; /* with each face's part taken as positive */
};

/* Of the primitives in `role`, for a cell whose field has that grade. */
INLINE struct heating numerical_heating(struct context ctx, int role, struct cell c, real grade)
{
    struct heating heating = {splat(0), splat(0)};
    for (int d = 0; d < ctx.dims; d++) {
        const struct line line = line_at(ctx, role, c, d);
        for (int n = 0; n < 4; n++) {
            const int along = next_axis(d, 1 + n % 2);
            real v[5];
            get_line(&line, (n < 2 ? F_E : F_B) + along, v);
            const struct faces f = graded_faces(ctx, v, grade);
            const real lower = 0.5 * (f.lower - midway(v)), upper = 0.5 * (midway(v + 1) - f.upper);
            const real below = lower * (v[2] - v[1]), above = upper * (v[3] - v[2]);
            heating.net += net_inflow(ctx, c, d, BY_VOLUME, below, -above);
            heating.gross += net_inflow(ctx, c, d, BY_VOLUME, magnitude(below), -magnitude(above));
            /* Round an axis, the current is the slope of R f. */
            if (ctx.weighted && d == 0 && along == 2)
                heating.net += 0.5 * (lower * (v[1] + v[2]) + upper * (v[2] + v[3])) *
                               table_at(ctx, c, d, ROW_INVERSE_RADIUS);
        }
    }
    return heating;
}

#endif
