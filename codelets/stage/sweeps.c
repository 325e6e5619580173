#include "stage/sweeps.h"

#include "emf/plan.h"
#include "implicit/plan.h"
#include "measure/plan.h"
#include "rate/plan.h"
#include "recover/plan.h"
#include "update/plan.h"

/* A device hands the point values to its first solve in registers. */
static struct array point_scratch(struct plan *plan, int solves)
{
    return plan_row_scratch(plan,
                            plan->on_device && solves == 1 ? 0 : plan_fields(plan, SLOT_POINT));
}

void plan_primitives(struct plan *plan)
{
    const bool recovers = plan->job->ops & OP_RECOVER, solves = plan->job->ops & OP_IMPLICIT;
    const struct array point = recovers && solves
                                   ? point_scratch(plan, plan->job->round->stages)
                                   : plan_array(plan, SLOT_POINT, recovers ? WRITE : READ);
    if (recovers)
        plan_recover(plan, plan_array(plan, stage_means(plan->job), READ),
                     plan_array(plan, SLOT_PRIMITIVES, READ_WRITE), point);
    if (solves)
        plan_implicit(plan, point);
}

void plan_observation(struct plan *plan)
{
    const struct box box = grown_box(plan->shape, 2, 3);
    const struct array observed =
        plan->job->exports ? plan_array(plan, SLOT_OBSERVED, WRITE)
                           : plan_whole_scratch(plan, &box, plan_fields(plan, SLOT_OBSERVED));
    const struct array point = point_scratch(plan, 1);
    plan_recover(plan, plan_array(plan, SLOT_START, READ), observed, point);
    plan_inversion(plan, point, observed);
    plan_annotate(plan, observed);
    if (plan->job->ops & OP_MEASURE)
        plan_measure(plan, observed);
}

static struct array rates_for(struct plan *plan, enum slot slot, bool makes)
{
    const struct round *round = plan->job->round;
    if (!makes)
        return plan_array(plan, slot, READ);
    if (plan->job->ops & OP_UPDATE && !round->keeps_rates)
        return plan_row_scratch(plan, plan->on_device ? 0 : plan_fields(plan, slot));
    return plan_array(plan, slot, round->rate == 0 ? WRITE : READ_WRITE);
}

/* A CPU's passes over the faces. Returns the rows in which they keep the cells' lower sides. */
static struct array plan_face_rows(struct plan *plan, struct emf_scratch emf, struct array centres,
                                   struct array flux[3])
{
    const unsigned ops = plan->job->ops;
    const struct box box = grown_box(plan->shape, GHOSTS, GHOSTS);
    const int scalars = plan->job->setup->scalars,
              sides = scalars ? F_PRIMITIVE_SCALAR + scalars : MEAN_FIELDS;
    const struct array lower = plan_scratch(plan, &box, sides, 1);
    for (int d = 0; d < plan->shape->dims; d++) {
        const struct kept_sides kept = plan_kept_sides(plan, lower, sides, d);
        const unsigned known = ops & OP_EMF ? plan_face_e(plan, d, kept, emf) : 0;
        if (ops & OP_FLUX)
            flux[d] = plan_face_means(plan, d, plan_riemann(plan, d, kept, known), centres);
    }
    return lower;
}

void plan_explicit(struct plan *plan)
{
    const unsigned ops = plan->job->ops;
    const int rate = plan->job->round->rate;
    struct array lower = {0}, centres = {0}, flux[3] = {{0}};
    struct emf_scratch emf = {0};
    if (ops & (OP_FLUX | OP_EMF)) {
        plan_paired_sweep(plan);
        if (ops & OP_EMF)
            emf = plan_emf_scratch(plan);
        if (ops & OP_FLUX)
            centres = plan_centres(plan);
        if (plan->on_device)
            plan_faces(plan, emf, flux);
        else
            lower = plan_face_rows(plan, emf, centres, flux);
    }
    if (ops & OP_UPDATE)
        plan_repair(plan);
    if (ops & (OP_FLUX | OP_UPDATE)) {
        const struct array rates = rates_for(plan, SLOT_CELL_RATES, ops & OP_FLUX);
        if (ops & OP_FLUX)
            plan_cell_rate(plan, flux, centres, rates, rate * plan_fields(plan, SLOT_CELL_RATES));
        if (ops & OP_UPDATE)
            plan_cell_update(plan, rates);
    }
    if (ops & (OP_EMF | OP_UPDATE)) {
        const struct array rates = rates_for(plan, SLOT_FACE_RATES, ops & OP_EMF);
        if (ops & OP_EMF)
            plan_face_rate(plan, lower, emf, rates, rate * 3);
        if (ops & OP_UPDATE)
            plan_face_update(plan, rates);
    }
}
