/* Heating and forces, as sources of momentum, energy and entropy at the centres of cells. */
#ifndef OHMSTAR_SOURCE_KERNELS_H
#define OHMSTAR_SOURCE_KERNELS_H

#include "fields/haste.h"
#include "formula/state.h"
#include "kernel/status.h"
#include "source/driving.h"

enum { SOURCE_OUT = ROLE_STATE + 1, SOURCE_MODES };

/* A program or a callback gives the force and the heating, which become the first four of these. */
enum {
    SOURCE_M,
    SOURCE_ENERGY = 3,
    GIVEN_SOURCES,
    SOURCE_DRIVEN = GIVEN_SOURCES,
    SOURCE_ENTROPY,
    SOURCE_DRIVING_FORCE,
    SOURCE_FIELDS = SOURCE_DRIVING_FORCE + 3
};

enum { SOURCES_ARE_GIVEN = 1 };

/* Notes a source that changes something by more than the `whole` of it in a step. */
INLINE void note_haste(struct context ctx, struct cell c, int source, real rate, real whole)
{
    const mask fast = rate * ctx.pass->dt > whole;
    if (!some(fast) || !some(fast & own_lanes(ctx, c)))
        return;
    const unsigned haste =
        haste_of(choose(fast & own_lanes(ctx, c), rate * ctx.pass->dt / whole, splat(0)), source);
    STATUS_RAISE(status_words(ctx, ROLE_STATUS) + STATUS_HASTE, haste);
}

INLINE void source_at(struct context ctx, struct cell c, const real acceleration[3])
{
    const struct values state = values_at(ctx, ROLE_STATE, c), out = values_at(ctx, SOURCE_OUT, c);
    const struct primitive V = get_primitive(state);
    const real lorentz = lorentz_factor(V.u), inverse = 1.0 / lorentz;
    const real enthalpy = gas_enthalpy(ctx.setup->gas.law, V.rho, V.p);
    /* The driver moves the gas and the field that is frozen into it alike. */
    const real inertia = enthalpy * lorentz * lorentz + dot3(V.B, V.B);
    real force[3] = {splat(0), splat(0), splat(0)}, heating = splat(0);
    if (ctx.pass->options & SOURCES_ARE_GIVEN) {
        get3(out, SOURCE_M, force);
        heating = get(out, SOURCE_ENERGY);
        UNROLL
        for (int d = 0; d < 3; d++)
            note_haste(ctx, c, SOURCE_M + d, magnitude(force[d]), inertia);
        /* The heat is at least p, also where the difference is all rounding. */
        note_haste(ctx, c, SOURCE_ENERGY, -heating * inverse, greater(enthalpy - V.rho - V.p, V.p));
    }
    UNROLL
    for (int d = 0; d < 3; d++)
        put(out, SOURCE_M + d, force[d] + heating * V.u[d] + inertia * acceleration[d]);
    put(out, SOURCE_ENERGY, heating * lorentz + dot3(force, V.u) * inverse);
    put(out, SOURCE_DRIVEN, inertia * dot3(acceleration, V.u) * inverse);
    if (ctx.setup->features & WITH_DRIVER) {
        UNROLL
        for (int d = 0; d < 3; d++)
            put(out, SOURCE_DRIVING_FORCE + d, inertia * acceleration[d]);
    }
    if (ctx.setup->features & WITH_ENTROPY)
        put(out, SOURCE_ENTROPY,
            entropy_source(ctx.setup->gas.law, get(state, F_PRIMITIVE_SCALAR), V.p, heating,
                           0.5 * ctx.pass->dt));
}

INLINE void source_kernel(struct context ctx, struct cell first)
{
    const int count = batch_size(ctx, first);
    real acceleration[BATCH][3];
    FOR_BATCH (n, count)
        acceleration[n][0] = acceleration[n][1] = acceleration[n][2] = splat(0);
    if (ctx.setup->wavenumbers)
        driving_acceleration(ctx, ctx.memory->of[SOURCE_MODES] + ctx.view[SOURCE_MODES].origin,
                             first, count, acceleration);
    FOR_BATCH (n, count)
        source_at(ctx, batch_cell(first, n), acceleration[n]);
}

#endif
