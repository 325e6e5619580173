#include "recover/plan.h"

#include "recover/kernels.h"

static void bind_arrays(struct plan *plan, struct launch *launch, struct array means,
                        struct array primitives)
{
    launch_bind(launch, RECOVER_MEANS, means);
    launch_bind(launch, RECOVER_PRIMITIVES, primitives);
    launch_bind_flags(plan, launch);
    launch_bind_tables(plan, launch);
}

void plan_recover(struct plan *plan, struct array means, struct array primitives,
                  struct array point)
{
    const struct box cells = grown_box(plan->shape, 0, 0);
    for (int d = 0; d < 3; d++) {
        const struct box faces = box_along(plan->shape, cells, d, 2, 3);
        bind_arrays(plan, plan_axis_launch(plan, KERNEL_FACE_POINT, d, faces, 0), means,
                    primitives);
    }
    struct launch *launch =
        plan_launch(plan, plan->on_device ? KERNEL_SOLVE : KERNEL_RECOVER, cells, POINT_LAG);
    bind_arrays(plan, launch, means, primitives);
    launch_bind(launch, RECOVER_POINT, point);
    launch_bind(launch, RECOVER_GUESS, plan_array(plan, SLOT_PRIMITIVES, READ));
    launch_bind(launch, RECOVER_STATUS, plan_array(plan, SLOT_STATUS, READ_WRITE));
    /* A stage may dip below what a whole step does. */
    launch->pass.options = (plan->job->ops & OP_RECOVER ? RECOVER_COUNTS : 0) |
                           (plan->job->round->number == 0 ? RECOVER_JUDGES : 0);
    if (plan->on_device)
        launch->pass.options |= SOLVE_RECOVERS | SOLVE_STORES_POINT;
}
