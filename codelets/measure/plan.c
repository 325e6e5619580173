#include "measure/plan.h"

#include "formula/plan.h"
#include "measure/kernels.h"

static struct launch *launch_on(struct plan *plan, enum kernel kernel, struct box box, int lag,
                                struct array observed)
{
    struct launch *launch = plan_launch(plan, kernel, box, lag);
    launch_bind(launch, MEASURE_MEANS, plan_array(plan, SLOT_START, READ));
    launch_bind(launch, MEASURE_OBSERVED, observed);

    launch_bind(launch, MEASURE_REPAIRS, plan_array(plan, SLOT_REPAIRS, READ));
    launch_bind_flags(plan, launch);
    launch_bind_tables(plan, launch);
    return launch;
}

void plan_annotate(struct plan *plan, struct array observed)
{
    launch_on(plan, KERNEL_ANNOTATE, grown_box(plan->shape, 0, 0), POINT_LAG, observed);
}

static void plan_tally(struct plan *plan, struct box box, struct array chunks, struct array source,
                       int from, int to, int count)
{
    struct launch *launch = plan_launch(plan, KERNEL_TALLY, box, 0);
    launch->pass.from = from;
    launch->pass.to = to;
    launch->pass.fields = (unsigned)count;
    launch_bind(launch, MEASURE_TALLIED, source);
    launch_bind(launch, MEASURE_CHUNKS, chunks);
    launch_bind_tables(plan, launch);
}

void plan_measure(struct plan *plan, struct array observed)
{
    const struct setup *setup = plan->job->setup;
    const struct box cells = grown_box(plan->shape, 0, 0);
    struct array columns = {0};
    if (setup->columns) {
        columns = plan_whole_scratch(plan, &cells, setup->columns);
        plan_new_sweep(plan);
        plan_formula(plan, PROGRAM_COLUMNS, cells, 0, observed, columns);
    }

    struct box box = cells;
    box.upper[1] = (box.upper[1] + CHUNK_ROWS - 1) / CHUNK_ROWS;
    const int quantities = plan_fields(plan, SLOT_TOTALS);
    const struct array chunks = plan_whole_scratch(plan, &box, quantities);
    plan_new_sweep(plan);
    struct launch *launch = launch_on(plan, KERNEL_MEASURE, box, 0, observed);
    launch_bind(launch, MEASURE_CHUNKS, chunks);
    /* The last stage's primitives spare an exchange of halos, and a copy of every tile. */
    launch_bind(launch, MEASURE_GHOSTED,
                plan->job->exports ? observed : plan_array(plan, SLOT_PRIMITIVES, READ));
    if (plan_fields(plan, SLOT_BUDGET))
        plan_tally(plan, box, chunks, plan_array(plan, SLOT_BUDGET, READ), 0, Q_BUDGET,
                   plan_fields(plan, SLOT_BUDGET));
    if (tracer_count(setup))
        plan_tally(plan, box, chunks, plan_array(plan, SLOT_START, READ), F_SCALAR + FIRST_TRACER,
                   Q_TRACER, tracer_count(setup));
    if (setup->columns)
        plan_tally(plan, box, chunks, columns, 0, Q_OWN, OWN_QUANTITIES * setup->columns);

    box.upper[1] = quantities;
    box.upper[2] = 1;
    plan_new_sweep(plan);
    launch = plan_launch(plan, KERNEL_FOLD, box, 0);
    launch_bind(launch, MEASURE_CHUNKS, chunks);
    launch_bind(launch, MEASURE_TOTALS, plan_array(plan, SLOT_TOTALS, WRITE));
}
