/* One implicit stage at a cell's centre. The stiff source of stage j is kept as a point value, the
 * increment dt S_j, and is never averaged and recovered again. */
#ifndef OHMSTAR_IMPLICIT_KERNELS_H
#define OHMSTAR_IMPLICIT_KERNELS_H

#include "implicit/entropy.h"
#include "implicit/repairs.h"
#include "physics/resistivity.h"

INLINE real given_resistivity(struct context ctx, struct cell c)
{
    return ctx.setup->features & WITH_ETA_FIELD ? get(values_at(ctx, IMPLICIT_ETA, c), 0)
                                                : splat(ctx.setup->eta);
}

INLINE real anomalous_at(struct context ctx, struct cell c, real given)
{
    const struct values last = values_at(ctx, IMPLICIT_CURRENT, c);
    real current[3];
    get3(last, 0, current);
    return anomalous_resistivity(current, given + ctx.setup->current_lag,
                                 get(last, F_ANOMALOUS_BEFORE), ctx.setup->eta_anomalous,
                                 ctx.setup->current_threshold);
}

INLINE real resistivity_at(struct context ctx, struct cell c)
{
    const real given = given_resistivity(ctx, c);
    return ctx.setup->features & WITH_ANOMALOUS_ETA ? given + anomalous_at(ctx, c, given) : given;
}

/* An F_ETA_BEFORE of 0 says that no step has measured the current yet. */
INLINE void keep_current(struct context ctx, struct cell c, const real increment[3])
{
    const struct values kept = values_at(ctx, IMPLICIT_CURRENT, c);
    if (ctx.setup->features & WITH_ANOMALOUS_ETA)
        put(kept, F_ANOMALOUS_BEFORE, anomalous_at(ctx, c, given_resistivity(ctx, c)));
    if (ctx.setup->features & WITH_ETA_OF_CURRENT)
        put(kept, F_ETA_BEFORE, greater(given_resistivity(ctx, c), splat(1e-100)));
    UNROLL
    for (int d = 0; d < 3; d++)
        put(kept, d, increment[d] * (-1 / ctx.pass->dt));
}

INLINE void add_terms3(real sum[3], const CONSTANT struct terms *terms, struct values stages)
{
    for (int n = 0; n < terms->count; n++) {
        prefetch_next_row(stages, terms->field[n], 3);
        UNROLL
        for (int d = 0; d < 3; d++)
            sum[d] += terms->weight[n] * get(stages, terms->field[n] + d);
    }
}

/* An integrator that is not stiffly accurate ends its step with an error of order dt in E, whose
 * energy would swamp a low pressure. So where eta is far below dt, an observation lets E settle to
 * the value that carries the last step's current. */
INLINE void settle_observed(struct context ctx, struct cell c, struct ohm_step *step)
{
    const double time = 1e5 * ctx.setup->settled_eta; /* long enough to forget that error */
    const real eta = resistivity_at(ctx, c);
    const mask stiff = eta < ctx.setup->settled_eta;
    real current[3];
    get3(values_at(ctx, IMPLICIT_CURRENT, c), 0, current);
    UNROLL
    for (int d = 0; d < 3; d++)
        step->U.E[d] += choose(stiff, time * current[d], splat(0));
    step->s = choose(stiff, eta / (eta + time), step->s);
    step->t = 1.0 - step->s;
}

/* A flagged cell takes its mean E for its centre's, which is far from Ohm's law. A stage with no
 * implicit part would divide that by eta, so where eta is stiff it borrows this weight. */
#define BORROWED_WEIGHT 0.25

INLINE void borrow_weight(struct context ctx, struct cell c, struct ohm_step *step)
{
    const double time = BORROWED_WEIGHT * ctx.pass->dt;
    const real eta = resistivity_at(ctx, c);
    step->s = choose((flag_at(ctx, c) > 0.0) & (eta < time), eta / (eta + time), step->s);
    step->t = 1.0 - step->s;
}

INLINE void set_up_step(struct context ctx, struct cell c, struct ohm_step *step)
{
    const CONSTANT struct pass *pass = ctx.pass;
    const struct point point = point_at(ctx, c);
    const struct values increments = values_at(ctx, IMPLICIT_INCREMENTS, c);
    step->U.D = get_point(point, F_D);
    step->U.energy = get_point(point, F_ENERGY);
    get_point3(point, F_M, step->U.m);
    get_point3(point, F_B, step->U.B);
    real E[3];
    get_point3(point, F_E, E);
    step->least_pressure = get_point(point, F_LEAST_PRESSURE);
    if (ctx.setup->features & WITH_ENTROPY)
        offer_entropy(ctx, c, step);
    add_terms3(E, &pass->terms, increments);
    UNROLL
    for (int d = 0; d < 3; d++)
        step->U.E[d] = E[d];

    step->s = splat(1);
    step->t = splat(0);
    if (pass->weight > 0) {
        const real eta = resistivity_at(ctx, c), inverse = 1.0 / (eta + pass->weight * pass->dt);
        step->s = eta * inverse;
        step->t = pass->weight * pass->dt * inverse;
    } else if (!(pass->options & IMPLICIT_OBSERVES)) {
        borrow_weight(ctx, c, step);
    } else if (ctx.setup->settled_eta > 0 && pass->time > 0) {
        settle_observed(ctx, c, step);
    }
}

/* The current that an observation shows. */
INLINE void observe_current(struct context ctx, struct cell c, const struct ohm_step *step,
                            const struct primitive *V)
{
    real current[3];
    get3(values_at(ctx, IMPLICIT_CURRENT, c), 0, current);
    if (ctx.pass->options & IMPLICIT_KEEPS_CURRENT) {
        UNROLL
        for (int d = 0; d < 3; d++)
            current[d] = (step->U.E[d] - V->E[d]) * (1 / (ctx.pass->weight * ctx.pass->dt));
    }
    put3(values_at(ctx, IMPLICIT_PRIMITIVES, c), F_SEEN_CURRENT, current);
    put(values_at(ctx, IMPLICIT_PRIMITIVES, c), F_ETA, resistivity_at(ctx, c));
}

INLINE void find_increment(struct context ctx, struct cell c, const struct ohm_step *step,
                           const struct primitive *V, real increment[3])
{
    const CONSTANT struct pass *pass = ctx.pass;
    if (pass->weight > 0) {
        UNROLL
        for (int d = 0; d < 3; d++)
            increment[d] = (V->E[d] - step->U.E[d]) * (1 / pass->weight);
    } else {
        /* The next stage cancels this increment, so a vanishing eta would leave only its rounding.
         */
        const real eta = resistivity_at(ctx, c);
        const real rate = choose(eta > 1e-8 * pass->dt, -pass->dt / eta, splat(0));
        /* In magnetised gas, u from a given E is all truncation error. At t = 0 the guess is exact.
         */
        struct primitive known = *V;
        if (pass->step == 1)
            get3(values_at(ctx, IMPLICIT_GUESS, c), F_U, known.u);
        comoving_field(&known, increment);
        UNROLL
        for (int d = 0; d < 3; d++)
            increment[d] = choose(step->t > 0.0, (V->E[d] - step->U.E[d]) * (1 / BORROWED_WEIGHT),
                                  increment[d] * rate);
    }
}

INLINE void keep_increment(struct context ctx, struct cell c, real increment[3])
{
    const CONSTANT struct pass *pass = ctx.pass;
    const struct values increments = values_at(ctx, IMPLICIT_INCREMENTS, c);
    if (pass->options & IMPLICIT_IS_LAST) {
        UNROLL
        for (int d = 0; d < 3; d++)
            increment[d] *= pass->final_terms.weight[pass->final_terms.count];
        add_terms3(increment, &pass->final_terms, increments);
        put3(values_at(ctx, IMPLICIT_PRIMITIVES, c), F_INCREMENT, increment);
    } else {
        prefetch_next_row(increments, pass->to, 3);
        put3(increments, pass->to, increment);
    }
    if (pass->options & IMPLICIT_KEEPS_CURRENT)
        keep_current(ctx, c, increment);
}

/* For the user's formulas. */
INLINE void show_ohm(struct context ctx, struct cell c)
{
    const struct values out = values_at(ctx, IMPLICIT_PRIMITIVES, c);
    real current[3];
    get3(values_at(ctx, IMPLICIT_CURRENT, c), 0, current);
    put3(out, F_CURRENT, current);
    put(out, F_ETA, resistivity_at(ctx, c));
}

/* Newton's method starts from the last u, moved on as it has moved. Only a small change of u says
 * anything of the next. */
INLINE void foresee(struct context ctx, struct cell c, const struct ohm_trial *x)
{
    real change[3];
    get3(values_at(ctx, IMPLICIT_GUESS, c), F_U, change);
    UNROLL
    for (int d = 0; d < 3; d++)
        change[d] = x->u[d] - change[d];
    const real share = choose(dot3(change, change) < 0.0025 * x->lorentz * x->lorentz,
                              splat(ctx.pass->foresight), splat(0));
    UNROLL
    for (int d = 0; d < 3; d++)
        put(values_at(ctx, IMPLICIT_PRIMITIVES, c), F_FORESEEN + d, share * change[d]);
}

INLINE void get_guess(struct context ctx, struct cell c, real u[3])
{
    const struct values last = values_at(ctx, IMPLICIT_GUESS, c);
    get3(last, F_U, u);
    if (!(ctx.pass->options & IMPLICIT_IS_FORESEEN))
        return;
    UNROLL
    for (int d = 0; d < 3; d++)
        u[d] += get(last, F_FORESEEN + d);
}

/* The pass's weight is a_kk, its terms the a_kj, and its final terms the w_j with the stage's own
 * after them. */
INLINE void implicit_kernel(struct context ctx, struct cell first)
{
    const int count = batch_size(ctx, first);
    struct ohm_step step[BATCH];
    struct ohm_trial x[BATCH];
    struct ohm_outcome outcome[BATCH];
    mask active[BATCH];
    active[0] = nowhere(); /* gcc cannot see that a batch is never empty */
    FOR_BATCH (n, count) {
        const struct cell c = batch_cell(first, n);
        set_up_step(ctx, c, &step[n]);
        get_guess(ctx, c, x[n].u);
        active[n] = own_lanes(ctx, c);
    }
    ohm_solve(gas_of(ctx), count, step, active, x, outcome);
    FOR_BATCH (n, count) {
        const struct cell c = batch_cell(first, n);
        const struct primitive V = ohm_primitive(&step[n], &x[n]);
        real increment[3];
        find_increment(ctx, c, &step[n], &V, increment);
        prefetch_next_row(values_at(ctx, IMPLICIT_PRIMITIVES, c), 0, MEAN_FIELDS);
        prefetch_next_row(values_at(ctx, IMPLICIT_PRIMITIVES, c), F_FORESEEN, 3);
        if (!(ctx.pass->options & (IMPLICIT_OBSERVES | IMPLICIT_IS_LAST)))
            foresee(ctx, c, &x[n]);
        put_primitive(values_at(ctx, IMPLICIT_PRIMITIVES, c), &V);
        if (some(outcome[n].floored | outcome[n].failed))
            report_outcome(ctx, c, outcome[n]);
        if (ctx.pass->options & IMPLICIT_OBSERVES) {
            observe_current(ctx, c, &step[n], &V);
            continue;
        }
        const mask adiabatic = active[n] & x[n].adiabatic & (x[n].missing_pressure > 0.0);
        if (ctx.pass->options & IMPLICIT_OWES)
            owe_repairs(ctx, c, &V, outcome[n], adiabatic);
        if (ctx.setup->features & WITH_ENTROPY)
            finish_entropy(ctx, c, &step[n], &x[n],
                           stage_heating(ctx, c, resistivity_at(ctx, c), increment, V.u),
                           adiabatic);
        keep_increment(ctx, c, increment);
        if (ctx.setup->features & WITH_OHM_IN_STATE)
            show_ohm(ctx, c);
    }
}

#endif
