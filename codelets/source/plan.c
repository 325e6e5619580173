#include "source/plan.h"

#include "formula/plan.h"
#include "source/callback.h"

static struct launch *launch_on(struct plan *plan, enum kernel kernel, struct box box,
                                struct array out, bool given)
{
    struct launch *launch = plan_launch(plan, kernel, box, 0);
    launch->pass.options = given ? SOURCES_ARE_GIVEN : 0;
    launch_bind(launch, ROLE_STATE, plan_array(plan, SLOT_PRIMITIVES, READ));
    launch_bind(launch, SOURCE_OUT, out);
    launch_bind_tables(plan, launch);
    return launch;
}

struct array plan_sources(struct plan *plan, struct box box, int span)
{
    const struct setup *setup = plan->job->setup;
    const double per_unit = 1 / setup->unit.of[ENERGY_DENSITY];
    const int fields = setup->features & WITH_DRIVER ? SOURCE_FIELDS : SOURCE_DRIVING_FORCE;
    const struct array out = plan_scratch(plan, &box, fields, span);
    const bool has_program = setup->program[PROGRAM_SOURCES] != 0;
    if (has_program)
        plan_formula(plan, PROGRAM_SOURCES, box, 0, plan_array(plan, SLOT_PRIMITIVES, READ), out)
            ->pass.weight = per_unit;
    if (setup->callback && !plan->on_device) {
        struct launch *launch = launch_on(plan, KERNEL_CALLBACK, box, out, has_program);
        launch->pass.weight = per_unit;
        launch_bind(launch, FORMULA_STATUS, plan_array(plan, SLOT_STATUS, READ_WRITE));
    }
    struct launch *launch =
        launch_on(plan, KERNEL_SOURCE, box, out, has_program || setup->callback);
    if (has_program || setup->callback)
        launch_bind(launch, ROLE_STATUS, plan_array(plan, SLOT_STATUS, READ_WRITE));
    if (setup->wavenumbers)
        launch_bind(launch, SOURCE_MODES, plan_array(plan, SLOT_DRIVING, READ));
    return out;
}
