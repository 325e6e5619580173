#include "update/plan.h"

#include "update/kernels.h"

#include <assert.h>

/* `stride` is the number of fields in one stage's rate. */
static struct pass *bind_sum(struct plan *plan, struct launch *launch, struct array rates,
                             int stride)
{
    const struct round *round = plan->job->round;
    launch_bind(launch, UPDATE_START, plan_array(plan, SLOT_START, READ));
    launch_bind(launch, UPDATE_STAGE,
                plan_array(plan, round->reuse != 0 ? SLOT_STAGE : SLOT_START, READ));
    launch_bind(launch, UPDATE_RATES, rates);
    launch_bind(launch, UPDATE_OUT, plan_array(plan, round->last ? SLOT_START : SLOT_STAGE, WRITE));

    struct pass *pass = &launch->pass;
    pass->reuse = round->reuse;
    pass->terms = round->rates;
    for (int n = 0; n < pass->terms.count; n++) {
        pass->terms.field[n] *= stride;
        pass->terms.weight[n] *= plan->job->step.dt;
    }
    return pass;
}

static struct pass *plan_sum(struct plan *plan, struct box box, int lag, struct array rates,
                             int stride)
{
    return bind_sum(plan, plan_launch(plan, KERNEL_UPDATE, box, lag), rates, stride);
}

/* On a device, the launch that has just found the rates also updates with them. */
static bool joins(const struct plan *plan, unsigned rate_op)
{
    return plan->on_device && plan->job->ops & rate_op;
}

static void join_sum(struct plan *plan, struct array rates, int stride)
{
    const struct round *round = plan->job->round;
    assert(round->rates.field[round->rates.count - 1] == round->rate);
    bind_sum(plan, last_launch(plan), rates, stride)->options |=
        UPDATE_SUMS | (round->keeps_rates ? 0 : UPDATE_DROPS_RATE);
}

void plan_repair(struct plan *plan)
{
    if (plan->job->round->number != 0 || !makes_repairs(plan->job->setup))
        return;
    struct launch *launch =
        plan_launch(plan, KERNEL_REPAIR, grown_box(plan->shape, 0, 0), CELL_RATE_LAG);
    launch_bind(launch, UPDATE_START, plan_array(plan, SLOT_START, READ_WRITE));
    launch_bind(launch, UPDATE_REPAIRS, plan_array(plan, SLOT_REPAIRS, READ_WRITE));
    if (plan->job->setup->scalars) {
        launch_bind(launch, UPDATE_PRIMITIVES, plan_array(plan, SLOT_PRIMITIVES, READ));
        launch_bind_flags(plan, launch);
        launch_bind_tables(plan, launch);
    }
}

static void plan_increment(struct plan *plan)
{
    if (joins(plan, OP_FLUX))
        last_launch(plan)->pass.options |= UPDATE_ADDS_INCREMENT;
    else
        plan_launch(plan, KERNEL_INCREMENT, grown_box(plan->shape, 0, 0), CELL_RATE_LAG);
    struct launch *launch = last_launch(plan);
    launch_bind(launch, UPDATE_PRIMITIVES, plan_array(plan, SLOT_PRIMITIVES, READ));
    launch_bind(launch, UPDATE_OUT, plan_array(plan, SLOT_START, READ_WRITE));
    launch_bind_flags(plan, launch);
    launch_bind_tables(plan, launch);
}

static void plan_cell_sums(struct plan *plan, struct array rates)
{
    const struct setup *setup = plan->job->setup;
    const struct box cells = grown_box(plan->shape, 0, 0);
    const int stride = plan_fields(plan, SLOT_CELL_RATES);
    if (joins(plan, OP_FLUX)) {
        join_sum(plan, rates, stride);
        return;
    }
    plan_sum(plan, cells, CELL_RATE_LAG, rates, stride)->fields = CELL_FIELDS;
    if (setup->scalars) {
        struct pass *pass = plan_sum(plan, cells, CELL_RATE_LAG, rates, stride);
        pass->fields = (unsigned)(setup->scalars - setup->first_scalar);
        pass->from = F_SCALAR_FLUX + setup->first_scalar;
        pass->to = F_SCALAR + setup->first_scalar;
    }
}

void plan_cell_update(struct plan *plan, struct array rates)
{
    plan_cell_sums(plan, rates);
    if (plan->job->round->last)
        plan_increment(plan);
}

void plan_face_update(struct plan *plan, struct array rates)
{
    if (joins(plan, OP_EMF)) {
        join_sum(plan, rates, 3);
        return;
    }
    for (int d = 0; d < 3; d++) {
        struct pass *pass = plan_sum(plan, owned_faces(plan->shape, d), FACE_RATE_LAG, rates, 3);
        pass->fields = 1;
        pass->from = d;
        pass->to = F_B + d;
    }
}
