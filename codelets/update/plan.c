#include "launch/operations.h"
#include "update/kernels.h"

/* `stride` is the number of fields in one stage's rate. */
static struct pass *plan_sum(struct plan *plan, struct box box, int lag, struct array rates,
                             int stride)
{
    const struct round *round = plan->job->round;
    struct launch *launch = plan_launch(plan, KERNEL_UPDATE, box, lag);
    launch_bind(launch, UPDATE_START, plan_array(plan, SLOT_START, READ));
    launch_bind(launch, UPDATE_STAGE,
                plan_array(plan, round->reuse != 0 ? SLOT_STAGE : SLOT_START, READ));
    launch_bind(launch, UPDATE_RATES, rates);
    launch_bind(launch, UPDATE_OUT, plan_array(plan, round->last ? SLOT_START : SLOT_STAGE, WRITE));

    struct pass *pass = &launch->pass;
    pass->weight = round->reuse;
    pass->terms = round->rates;
    for (int n = 0; n < pass->terms.count; n++) {
        pass->terms.field[n] *= stride;
        pass->terms.weight[n] *= plan->job->dt;
    }
    return pass;
}

void plan_cell_update(struct plan *plan, struct array rates)
{
    const struct box cells = grown_box(plan->shape, 0, 0);
    plan_sum(plan, cells, CELL_RATE_LAG, rates, CELL_FIELDS)->fields = CELL_FIELDS;
    if (plan->job->round->last) {
        struct launch *launch = plan_launch(plan, KERNEL_KICK, cells, CELL_RATE_LAG);
        launch_bind(launch, UPDATE_PRIMITIVES, plan_array(plan, SLOT_PRIMITIVES, READ));
        launch_bind(launch, UPDATE_OUT, plan_array(plan, SLOT_START, READ_WRITE));
        if (plan->job->setup->fallback != FALLBACK_NONE)
            launch_bind(launch, UPDATE_LEDGER, plan_array(plan, SLOT_LEDGER, READ_WRITE));
        launch_bind_flags(plan, launch);
    }
}

void plan_face_update(struct plan *plan, struct array rates)
{
    for (int d = 0; d < 3; d++) {
        struct pass *pass = plan_sum(plan, owned_faces(plan->shape, d), FACE_RATE_LAG, rates, 3);
        pass->fields = 1;
        pass->from = d;
        pass->to = F_B + d;
    }
}

static void plan_copy(struct plan *plan, struct box box, enum slot slot, int from, int to,
                      int fields)
{
    struct launch *launch = plan_launch(plan, KERNEL_COPY, box, 0);
    launch->pass.from = from;
    launch->pass.to = to;
    launch->pass.fields = (unsigned)fields;
    launch_bind(launch, COPY_FROM, plan_array(plan, slot, READ));
    launch_bind(launch, COPY_TO, plan_array(plan, SLOT_SAVED, WRITE));
}

void plan_save(struct plan *plan)
{
    const struct box cells = grown_box(plan->shape, 0, 0);
    plan_copy(plan, grown_box(plan->shape, 0, 1), SLOT_START, 0, 0, MEAN_FIELDS);
    plan_copy(plan, cells, SLOT_PRIMITIVES, F_U, F_SAVED_U, 3);
    plan_copy(plan, cells, SLOT_FLAGS, 0, F_SAVED_FLAG, 1);
    plan_copy(plan, cells, SLOT_LEDGER, 0, F_SAVED_LEDGER, F_OWED);
}
