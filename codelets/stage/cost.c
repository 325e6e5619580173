#include "stage/cost.h"

#include "emf/marches.h"
#include "flux/plan.h"
#include "implicit/roles.h"
#include "rate/limiter.h"

/* Both faces of a cell, those of a row that shares with its neighbour, and one face. */
enum { WENO_BOTH = 61, WENO_PAIRED = 57, WENO_ONE = 55 };
enum { RIEMANN = 176, OHM_TRIAL = 71, NEWTON_STEP = 230 };

/* For one cell of a launch. `kept` counts the fields that a CPU moves; `moved`, a device. */
struct cell_cost {
    int operations, kept, moved;
};

static int laplacian(int axes)
{
    return axes > 0 ? 2 * axes + 3 : 0;
}

static struct cell_cost both(struct cell_cost a, struct cell_cost b)
{
    return (struct cell_cost){a.operations + b.operations, a.kept + b.kept, a.moved + b.moved};
}

static int scalars_of(const struct plan *plan)
{
    return plan->job->setup->scalars - plan->job->setup->first_scalar;
}

/* Whether the rates pass through main memory. */
static bool stores_rates(const struct plan *plan)
{
    const unsigned ops = plan->job->ops;
    return !(ops & OP_UPDATE && ops & OP_FLUX) || plan->job->round->keeps_rates;
}

/* A kernel's body, without the point values and the rates that a device may hold in registers. */
static struct cell_cost body_cost(const struct plan *plan, enum kernel kernel,
                                  const struct pass *pass, int axis)
{
    const int dims = plan->shape->dims, fields = (int)pass->fields, terms = pass->terms.count;
    const unsigned ops = plan->job->ops;
    const int point = ops & OP_RECOVER && ops & OP_IMPLICIT ? 0 : MEAN_FIELDS;
    const int rate = stores_rates(plan), reuse = pass->reuse != 0, scalars = scalars_of(plan);
    const int fluxes = 7 + scalars;
    /* A solve reads the change of u that the one before foresaw, and writes its own. */
    const int foreseen =
        3 * (!!(pass->options & IMPLICIT_IS_FORESEEN) + !(pass->options & IMPLICIT_IS_LAST));
    /* The fields that a cell offers to the limiter of fluxes. */
    const int allowances = needs_allowances(plan->job->setup) ? 5 + scalars : 0;
    switch (kernel) {
    case KERNEL_FACE_POINT:
        return (struct cell_cost){laplacian(dims - (axis < dims)), 2, 2};
    case KERNEL_RECOVER:
        return (struct cell_cost){8 * laplacian(dims) + 11 * dims, 8 + point,
                                  MEAN_FIELDS + scalars};
    case KERNEL_IMPLICIT:
        return (struct cell_cost){3 * OHM_TRIAL + 2 * NEWTON_STEP + 40 + 6 * terms,
                                  point + 17 + 3 * terms, 17 + 3 * terms + scalars + foreseen};
    case KERNEL_RECONSTRUCT:
        return (struct cell_cost){
            (axis ? WENO_PAIRED : WENO_BOTH) * __builtin_popcount(pass->fields), 0, 0};
    case KERNEL_RIEMANN:
        return (struct cell_cost){RIEMANN + 12 * scalars, 1,
                                  1 + fluxes + (allowances ? TOTALS : 0)};
    case KERNEL_CONVECTION:
        return (struct cell_cost){11 + 7 * dims, MEAN_FIELDS,
                                  9 + (allowances ? allowances + 1 + scalars : 0)};
    /* A program is counted as if it had ten operations. */
    case KERNEL_FORMULA:
    case KERNEL_CALLBACK:
        return (struct cell_cost){10, 1, 5};
    case KERNEL_SOURCE:
        return (struct cell_cost){45 + 12 * plan->job->setup->wavenumbers, 0, 17};
    case KERNEL_FACE_MEAN:
        return (struct cell_cost){fluxes * laplacian(dims - 1), 0, 0};
    case KERNEL_RATE:
        return (struct cell_cost){
            3 * laplacian(dims) + fluxes * dims * (2 * plan->on_device * laplacian(dims - 1) + 3),
            (8 + scalars) * rate, 3 + allowances + fluxes * dims + (8 + scalars) * rate};
    case KERNEL_FACE_E:
        return (struct cell_cost){2, !(ops & OP_FLUX), 1};
    case KERNEL_FLAT_EDGE:
        return (struct cell_cost){4, !(ops & OP_FLUX), 1};
    case KERNEL_EDGE:
        return (struct cell_cost){12, 0, 1};
    case KERNEL_CURL:
        return (struct cell_cost){4 * laplacian(dims == 3) + 6, rate, 2 + rate};
    case KERNEL_UPDATE:
        return (struct cell_cost){fields * (1 + 2 * reuse + 2 * terms),
                                  fields * (2 + reuse + rate * terms),
                                  fields * (2 + reuse + terms)};
    case KERNEL_INCREMENT:
        return (struct cell_cost){3 * (laplacian(dims) + 1), 3, ops & OP_FLUX ? 3 : 9};
    case KERNEL_REPAIR:
        return (struct cell_cost){2 + scalars, 2 + 3 * scalars, 2 + 3 * scalars};
    case KERNEL_COPY:
        return (struct cell_cost){0, 2 * fields, 2 * fields};
    case KERNEL_SENSOR:
        return (struct cell_cost){16 + MEAN_FIELDS * (13 * dims + 2), 12, 12};
    /* A device's own kernels are sums of the bodies above. The scalars' passes count with the means
     * and the rates. The limiter and diagnostics are not counted, and halos only by their bytes.
     * With no default, the compiler asks for the cost of a new kernel. */
    case KERNEL_FLUX_LIMIT:
    case KERNEL_SCALAR_MEAN:
    case KERNEL_SOURCE_RATE:
    case KERNEL_SCALAR_RATE:
    case KERNEL_CROSSING:
    case KERNEL_SOLVE:
    case KERNEL_FACES:
    case KERNEL_FACES_FLAGGED:
    case KERNEL_FACES_SECOND:
    case KERNEL_EDGES:
    case KERNEL_EDGES_FLAGGED:
    case KERNEL_EDGES_SECOND:
    case KERNEL_ANNOTATE:
    case KERNEL_MEASURE:
    case KERNEL_TALLY:
    case KERNEL_FOLD:
    case KERNEL_HALO:
        break;
    }
    return (struct cell_cost){0, 0, 0};
}

static struct cell_cost solve_cost(const struct plan *plan, const struct pass *pass)
{
    const bool recovers = pass->options & SOLVE_RECOVERS;
    struct cell_cost cost = {
        0, 0, !recovers || pass->options & SOLVE_STORES_POINT ? plan_fields(plan, SLOT_POINT) : 0};
    if (recovers)
        cost = both(cost, body_cost(plan, KERNEL_RECOVER, pass, 0));
    return pass->options & SOLVE_SOLVES ? both(cost, body_cost(plan, KERNEL_IMPLICIT, pass, 0))
                                        : cost;
}

/* Of rates, with the update that a device joins to them. */
static struct cell_cost rate_cost(const struct plan *plan, const struct launch *launch, int axis)
{
    struct pass pass = launch->pass;
    pass.fields = launch->kernel == KERNEL_CURL ? 1 : (unsigned)(CELL_FIELDS + scalars_of(plan));
    struct cell_cost cost = body_cost(plan, launch->kernel, &pass, axis);
    if (pass.options & UPDATE_SUMS) {
        cost = both(cost, body_cost(plan, KERNEL_UPDATE, &pass, axis));
        cost.moved -= (int)pass.fields; /* the newest rate is at hand */
    }
    if (pass.options & UPDATE_ADDS_INCREMENT)
        cost = both(cost, body_cost(plan, KERNEL_INCREMENT, &pass, axis));
    return cost;
}

static void add_box(struct cost *cost, const struct plan *plan, const struct box *box,
                    struct cell_cost each)
{
    const double cells = box_cells(box);
    cost->operations += cells * each.operations;
    cost->bytes += cells * sizeof(double) * (plan->on_device ? each.moved : each.kept);
}

/* Fields that a march carries through a box. Each run takes one cell more. */
static void add_carried(struct cost *cost, const struct plan *plan, struct box box, int march,
                        int fields)
{
    add_box(cost, plan, &box, (struct cell_cost){0, 0, fields});
    box.upper[march] += (int)threads_along(&box, march, march);
    add_box(cost, plan, &box, (struct cell_cost){fields * WENO_BOTH, 0, 0});
}

/* And fields whose two sides are reconstructed for each face anew. */
static struct cell_cost uncarried(int fields)
{
    return (struct cell_cost){fields * 2 * WENO_ONE, 0, fields};
}

static void add_faces(struct cost *cost, const struct plan *plan, const struct pass *pass, int axis)
{
    const struct box *all = &pass->axis_box[axis], inner = flux_faces(plan->shape, axis);
    const bool solves = pass->options & FACES_GIVE_FLUX;
    add_carried(cost, plan, *all, axis, 2);
    add_carried(cost, plan, inner, axis, solves ? 8 : plan->shape->dims < 3 ? 2 : 0);
    if (solves)
        add_box(cost, plan, &inner,
                both(body_cost(plan, KERNEL_RIEMANN, pass, axis), uncarried(scalars_of(plan))));
    for (int shift = 1; shift < 3 && pass->options & FACES_GIVE_E; shift++) {
        const bool flat = next_axis(axis, shift) >= plan->shape->dims;
        add_box(cost, plan, flat ? &inner : all,
                body_cost(plan, flat ? KERNEL_FLAT_EDGE : KERNEL_FACE_E, pass, axis));
    }
}

static void add_axis(struct cost *cost, const struct plan *plan, const struct launch *launch,
                     int axis)
{
    const struct pass *pass = &launch->pass;
    const struct box *box = launch->axes ? &pass->axis_box[axis] : &pass->box;
    const enum kernel kernel = launch->kernel;
    if (kernel == kernel_for_scheme(plan->job->setup, KERNEL_FACES)) {
        add_faces(cost, plan, pass, axis);
    } else if (kernel == kernel_for_scheme(plan->job->setup, KERNEL_EDGES)) {
        add_carried(cost, plan, *box, edge_march(axis), 2);
        add_box(cost, plan, box, both(body_cost(plan, KERNEL_EDGE, pass, axis), uncarried(2)));
    } else if (kernel == KERNEL_SOLVE) {
        add_box(cost, plan, box, solve_cost(plan, pass));
    } else if (kernel == KERNEL_RATE || kernel == KERNEL_CURL) {
        add_box(cost, plan, box, rate_cost(plan, launch, axis));
    } else {
        add_box(cost, plan, box, body_cost(plan, kernel, pass, axis));
    }
}

struct cost launch_cost(const struct plan *plan, const struct launch *launch)
{
    struct cost cost = {0, 0};
    const struct exchange *x = launch->exchange;
    for (int neighbour = 0; x && neighbour < NEIGHBOURS; neighbour++) {
        for (int g = 0; g < x->groups; g++) {
            const struct box box = action_box(x, neighbour, g);
            cost.bytes += 2.0 * sizeof(double) * box_cells(&box) * x->group[g].count;
        }
    }
    for (int n = 0; !x && (n == 0 || n < launch->axes); n++)
        add_axis(&cost, plan, launch, launch->pass.axis + n);
    return cost;
}

struct cost plan_cost(const struct plan *plan)
{
    struct cost sum = {0, 0};
    for (int n = 0; n < plan->launches; n++) {
        const struct cost cost = launch_cost(plan, &plan->launch[n]);
        sum.operations += cost.operations;
        sum.bytes += cost.bytes;
    }
    return sum;
}
