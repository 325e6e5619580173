/* From a job's operations to its plan. Fused operations are the same launches in one sweep, with
 * scratch in place of the arrays between them. */
#include "launch/operations.h"

#include <string.h>

static enum slot stage_means(const struct job *job)
{
    return job->round->number == 0 ? SLOT_START : SLOT_STAGE;
}

static void plan_primitives(struct plan *plan)
{
    const bool recovers = plan->job->ops & OP_RECOVER, solves = plan->job->ops & OP_IMPLICIT;
    const struct array point = recovers && solves
                                   ? plan_row_scratch(plan, POINT_FIELDS)
                                   : plan_array(plan, SLOT_POINT, recovers ? WRITE : READ);
    if (recovers)
        plan_recover(plan, plan_array(plan, stage_means(plan->job), READ),
                     plan_array(plan, SLOT_PRIMITIVES, READ_WRITE), point);
    if (solves)
        plan_implicit(plan, point);
}

static void plan_observation(struct plan *plan)
{
    const struct box box = grown_box(plan->shape, 1, 2);
    const struct array observed = plan->job->exports
                                      ? plan_array(plan, SLOT_OBSERVED, WRITE)
                                      : plan_whole_scratch(plan, &box, OBSERVED_FIELDS);
    const struct array point = plan_row_scratch(plan, POINT_FIELDS);
    plan_recover(plan, plan_array(plan, SLOT_START, READ), observed, point);
    plan_inversion(plan, point, observed);
    plan_annotate(plan, observed);
    if (plan->job->ops & OP_MEASURE)
        plan_measure(plan, observed);
}

static struct array rates_for(struct plan *plan, enum slot slot, int fields, bool makes)
{
    const struct round *round = plan->job->round;
    if (!makes)
        return plan_array(plan, slot, READ);
    if (plan->job->ops & OP_UPDATE && !round->keeps_rates)
        return plan_row_scratch(plan, fields);
    return plan_array(plan, slot, round->rate == 0 ? WRITE : READ_WRITE);
}

static void plan_explicit(struct plan *plan)
{
    const unsigned ops = plan->job->ops;
    const int rate = plan->job->round->rate;
    struct array lower = {0}, flux[3] = {{0}};
    struct emf_scratch emf = {0};
    if (ops & (OP_FLUX | OP_EMF)) {
        plan_paired_sweep(plan);
        if (ops & OP_EMF)
            emf = plan_emf_scratch(plan);
        const struct box box = grown_box(plan->shape, GHOSTS, GHOSTS);
        lower = plan_scratch(plan, &box, plan->on_device ? 0 : MEAN_FIELDS, 1);
        for (int d = 0; d < plan->shape->dims; d++) {
            const struct kept_sides kept = plan_kept_sides(plan, lower, MEAN_FIELDS, d);
            const unsigned known = ops & OP_EMF ? plan_face_e(plan, d, kept, emf) : 0;
            if (ops & OP_FLUX)
                flux[d] = plan_riemann(plan, d, kept, known);
        }
    }
    if (ops & (OP_FLUX | OP_UPDATE)) {
        const struct array rates = rates_for(plan, SLOT_CELL_RATES, CELL_FIELDS, ops & OP_FLUX);
        if (ops & OP_FLUX)
            plan_cell_rate(plan, flux, rates, rate * CELL_FIELDS);
        if (ops & OP_UPDATE)
            plan_cell_update(plan, rates);
    }
    if (ops & (OP_EMF | OP_UPDATE)) {
        const struct array rates = rates_for(plan, SLOT_FACE_RATES, 3, ops & OP_EMF);
        if (ops & OP_EMF)
            plan_face_rate(plan, lower, emf, rates, rate * 3);
        if (ops & OP_UPDATE)
            plan_face_update(plan, rates);
    }
}

void plan_job(struct plan *plan, const struct job *job, bool on_device)
{
    plan->job = job;
    plan->shape = &job->setup->shape;
    plan->on_device = on_device;
    plan->paired = false;
    plan->launches = plan->exchanges = plan->sweep = 0;
    plan->scratch = ALIGNMENT;
    memset(plan->access, 0, sizeof plan->access);

    const unsigned ops = job->ops;
    const bool first = job->round->number == 0, last = job->round->last;
    const enum slot primitives = job->exports ? SLOT_OBSERVED : SLOT_PRIMITIVES;
    if (ops & OP_UNPACK_MEANS)
        plan_unpack(plan, HALO_MEANS, first, stage_means(job));
    if (ops & (OP_RECOVER | OP_IMPLICIT))
        plan_primitives(plan);
    if (ops & OP_OBSERVE)
        plan_observation(plan);
    if (ops & OP_PACK_PRIMITIVES)
        plan_pack(plan, HALO_PRIMITIVES, last, primitives);
    if (ops & OP_UNPACK_PRIMITIVES)
        plan_unpack(plan, HALO_PRIMITIVES, last, primitives);
    if (ops & (OP_FLUX | OP_EMF | OP_UPDATE))
        plan_explicit(plan);
    if (ops & OP_SENSOR)
        plan_sensor(plan);
    if (ops & OP_PACK_MEANS) {
        const bool ends_step = last || !(ops & OP_UPDATE);
        plan_pack(plan, HALO_MEANS, ends_step, ends_step ? SLOT_START : SLOT_STAGE);
    }
    if (ops & OP_SAVE)
        plan_save(plan);
}
