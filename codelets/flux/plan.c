#include "flux/plan.h"

#include "flux/kernels.h"
#include "rate/plan.h"

struct box flux_faces(const struct shape *shape, int axis)
{
    return box_along(shape, grown_box(shape, 1, 1), axis, 0, 1);
}

struct launch *plan_on_sides(struct plan *plan, enum kernel kernel, int axis, struct box faces,
                             struct kept_sides kept)
{
    struct launch *launch = plan_launch(plan, kernel, ghost_aligned(plan, faces, ALIGNMENT / 2), 0);
    launch->pass.axis = axis;
    launch_bind(launch, FLUX_PRIMITIVES, plan_array(plan, SLOT_PRIMITIVES, READ));
    launch_bind(launch, FLUX_LOWER, kept.lower);
    launch_bind(launch, FLUX_UPPER, kept.upper);
    launch_bind_flags(plan, launch);
    return launch;
}

struct array plan_flux_scratch(struct plan *plan, int axis)
{
    const struct box faces = flux_faces(plan->shape, axis);
    const struct setup *setup = plan->job->setup;
    const int count = gas_flux_field(setup) + (setup->features & WITH_FLAGS ? TOTALS : 0);
    return axis == 2 ? plan_plane_scratch(plan, &faces, count)
                     : plan_scratch(plan, &faces, count, LAPLACIAN_SPAN);
}

struct array plan_riemann(struct plan *plan, int axis, struct kept_sides kept, unsigned known)
{
    const struct box faces = flux_faces(plan->shape, axis);
    const struct array status = plan_array(plan, SLOT_STATUS, READ_WRITE);
    const unsigned fields =
        reconstructed_fields(plan->job->setup->features) & ~(1U << (F_B + axis)) & ~known;
    struct launch *sides = plan_reconstruct(plan, plan_array(plan, SLOT_PRIMITIVES, READ), fields,
                                            axis, faces, kept, 0);
    sides->pass.options = RECONSTRUCT_POSITIVE;
    launch_bind(sides, ROLE_STATUS, status);
    const struct array flux = plan_flux_scratch(plan, axis);
    launch_bind(plan_on_sides(plan, KERNEL_RIEMANN, axis, faces, kept), FLUX_OUT + axis, flux);
    return flux;
}
