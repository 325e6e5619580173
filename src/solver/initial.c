/* A problem's callbacks as means and point values on a tile. */
#include "solver/object.h"

#include "launch/operations.h"
#include "launch/stencil.h"

#include <string.h>

/* Larger values would overflow the reconstruction's weights. */
#define LARGEST_VALUE 1e22

/* Gauss's four-point rule on a unit cell, about its centre. */
enum { NODES = 4 };
static const double node[NODES] = {-0.43056815579702629, -0.16999052179242813, 0.16999052179242813,
                                   0.43056815579702629};
static const double node_weight[NODES] = {0.17392742256872693, 0.32607257743127307,
                                          0.32607257743127307, 0.17392742256872693};

struct sampler {
    struct host_tile *host;
    const struct grid_settings *grid;
    const ohmstar_problem *problem;
    void *context;
    ohmstar_state_function *state;
    bool keeps_e; /* of the last sample */
    double width[3];
};

static struct sampler sampler_for(struct host_tile *host, bool boundary)
{
    const struct settings *settings = host->settings;
    const ohmstar_problem *problem = settings->problem;
    struct sampler s = {host,
                        &settings->grid,
                        problem,
                        settings->context,
                        boundary && problem->boundary ? problem->boundary : problem->initial,
                        false,
                        {0}};
    for (int d = 0; d < 3; d++)
        s.width[d] = cell_width(s.grid, d);
    return s;
}

static ohmstar_point centre_of(const struct sampler *s, struct cell c)
{
    const int *lower = s->host->tile->region.lower;
    ohmstar_point at = {.cell = {lower[0] + c.i, lower[1] + c.j, lower[2] + c.k}};
    for (int d = 0; d < 3; d++)
        at.x[d] = grid_position(s->grid, d, at.cell[d] + 0.5);
    return at;
}

/* To the lower or upper face of the point's cell, with the same bits from either side of it. */
static ohmstar_point on_face(const struct sampler *s, ohmstar_point at, int axis, int upper)
{
    if (axis < s->grid->dims)
        at.x[axis] = grid_position(s->grid, axis, at.cell[axis] + upper);
    return at;
}

static void refuse(const struct sampler *s, const ohmstar_point *at, const char *what, double value)
{
    if (s->host->error.status == OHMSTAR_OK)
        ohmstar_fail(&s->host->error, OHMSTAR_BAD_INPUT, "%s, but is %g at x = %g, y = %g, z = %g",
                     what, value, at->x[0], at->x[1], at->x[2]);
}

static struct primitive sample(struct sampler *s, const ohmstar_point *at)
{
    ohmstar_state state = {0};
    s->state(s->context, at, &state);
    const double v2 = dot3(state.v, state.v), to_u = 1 / sqrt(1 - v2);
    struct primitive V = {.rho = state.rho, .p = state.p};
    cross3(state.B, state.v, V.E);
    for (int d = 0; d < 3; d++) {
        V.u[d] = to_u * state.v[d];
        V.B[d] = state.B[d];
        V.E[d] = state.has_E ? state.E[d] : V.E[d];
    }
    s->keeps_e = state.has_E;

    const double field = field_energy(V.E, V.B);
    if (!(V.rho > 0 && V.rho < LARGEST_VALUE))
        refuse(s, at, "problem: rho must be positive and below 1e22", V.rho);
    else if (!(V.p > 0 && V.p < LARGEST_VALUE))
        refuse(s, at, "problem: p must be positive and below 1e22", V.p);
    else if (!(v2 < 1))
        refuse(s, at, "problem: the speed must be below 1", sqrt(v2));
    else if (!(field < LARGEST_VALUE))
        refuse(s, at, "problem: the energy of E and B must be below 1e22", field);
    return V;
}

/* The quadrature points of a cell, a face or an edge: `axes` has a bit for each that it spans. */
struct rule {
    int count;
    ohmstar_point at[NODES * NODES * NODES];
    double weight[NODES * NODES * NODES];
};

static void make_rule(struct rule *rule, const struct sampler *s, ohmstar_point centre, int axes)
{
    rule->count = 1;
    rule->at[0] = centre;
    rule->weight[0] = 1;
    for (int d = 0; d < s->grid->dims; d++) {
        if (!(axes >> d & 1))
            continue;
        for (int n = rule->count * NODES - 1; n >= 0; n--) {
            rule->at[n] = rule->at[n / NODES];
            rule->at[n].x[d] += node[n % NODES] * s->width[d];
            rule->weight[n] = rule->weight[n / NODES] * node_weight[n % NODES];
        }
        rule->count *= NODES;
    }
}

struct gas_means {
    double rho, p;
};

static struct gas_means cell_means(struct sampler *s, struct cell c, double mean[CELL_FIELDS])
{
    struct gas_means gas = {0, 0};
    struct rule rule;
    make_rule(&rule, s, centre_of(s, c), ALL_AXES);
    memset(mean, 0, CELL_FIELDS * sizeof *mean);
    for (int n = 0; n < rule.count; n++) {
        const struct primitive V = sample(s, &rule.at[n]);
        const struct conserved U = conserved_of(s->host->tile->setup.gas.law, &V);
        gas.rho += rule.weight[n] * V.rho;
        gas.p += rule.weight[n] * V.p;
        mean[F_D] += rule.weight[n] * U.D;
        mean[F_ENERGY] += rule.weight[n] * U.energy;
        for (int d = 0; d < 3; d++) {
            mean[F_M + d] += rule.weight[n] * U.m[d];
            mean[F_E + d] += rule.weight[n] * U.E[d];
        }
    }
    return gas;
}

/* The first flags are set from the values at the centres. One that misses most of what its cell
 * holds, as at the rim of a sharp blast, would leave the cell's neighbours unguarded. So the sensor
 * is shown what was missed, with any kind of energy as pressure. */
static double missed(double centre, double mean)
{
    return mean > 4 * centre ? mean - centre : 0;
}

static double edge_potential(const struct sampler *s, ohmstar_point middle, int along)
{
    struct rule rule;
    make_rule(&rule, s, middle, axis_bit(along));
    double mean = 0;
    for (int n = 0; n < rule.count; n++) {
        double A[3] = {0, 0, 0};
        s->problem->potential(s->context, &rule.at[n], A);
        mean += rule.weight[n] * A[along];
    }
    return mean;
}

static double face_mean(struct sampler *s, struct cell c, int axis)
{
    const ohmstar_point centre = on_face(s, centre_of(s, c), axis, 0);
    const bool staggered = axis < s->grid->dims && s->state == s->problem->initial;
    double mean = 0;
    if (staggered && s->problem->face_field) {
        mean = s->problem->face_field(s->context, centre.cell, axis);
    } else if (staggered && s->problem->potential && s->grid->dims > 1) {
        for (int n = 0; n < 2; n++) {
            const int d = next_axis(axis, 1 + n), along = next_axis(axis, 2 - n);
            if (d < s->grid->dims)
                mean += (n == 0 ? 1 : -1) / s->width[d] *
                        (edge_potential(s, on_face(s, centre, d, 1), along) -
                         edge_potential(s, on_face(s, centre, d, 0), along));
        }
    } else {
        struct rule rule;
        make_rule(&rule, s, centre, ~axis_bit(axis));
        for (int n = 0; n < rule.count; n++)
            mean += rule.weight[n] * sample(s, &rule.at[n]).B[axis];
    }
    if (!isfinite(mean))
        refuse(s, &centre, "problem: B must be finite", mean);
    return mean;
}

/* No step has measured a current yet. It is Ohm's where the problem gives E, and else Ampere's. */
static void first_current(struct sampler *s, struct cell c, const struct primitive *V, double eta,
                          double current[3])
{
    if (s->keeps_e && eta > 0) {
        comoving_field(V, current);
        for (int d = 0; d < 3; d++)
            current[d] /= eta;
        return;
    }
    double q = 0;
    memset(current, 0, 3 * sizeof *current);
    for (int d = 0; d < s->grid->dims; d++) {
        const ohmstar_point centre = centre_of(s, c);
        for (int side = -1; side <= 1; side += 2) {
            ohmstar_point at = centre;
            at.x[d] += side * node[2] * s->width[d];
            const struct primitive near = sample(s, &at);
            const double weight = side / (2 * node[2] * s->width[d]);
            q += weight * near.E[d];
            current[next_axis(d, 2)] += weight * near.B[next_axis(d, 1)];
            current[next_axis(d, 1)] -= weight * near.B[next_axis(d, 2)];
        }
    }
    for (int d = 0; d < 3; d++)
        current[d] -= q * V->u[d] / lorentz_factor(V->u);
}

#define FOR_CELLS(c, box)                                                                          \
    for (struct cell c = {0, 0, (box).lower[2]}; (c).k < (box).upper[2]; (c).k++)                  \
        for ((c).j = (box).lower[1]; (c).j < (box).upper[1]; (c).j++)                              \
            for ((c).i = (box).lower[0]; (c).i < (box).upper[0]; (c).i++)

static struct spot host_spot(const struct host_tile *host, enum slot slot, const struct view *view,
                             struct cell c)
{
    return (struct spot){host->array[slot] + view_offset(view, c), view->field, 0};
}

void fill_initial_state(struct host_tile *host)
{
    struct sampler s = sampler_for(host, false);
    const struct setup *setup = &host->tile->setup;
    const struct box cells = grown_box(&setup->shape, 0, 0);
    struct view view[ARRAYS];
    for (int slot = 0; slot < ARRAYS; slot++)
        view[slot] = array_view(&setup->shape, slot);

    FOR_CELLS (c, cells) {
        const ohmstar_point centre = centre_of(&s, c);
        struct primitive V = sample(&s, &centre);
        const double eta =
            setup->eta_varies ? get(host_spot(host, SLOT_ETA, &view[SLOT_ETA], c), 0) : setup->eta;
        double current[3], mean[CELL_FIELDS];
        first_current(&s, c, &V, eta, current);
        put3(host_spot(host, SLOT_LEDGER, &view[SLOT_LEDGER], c), F_CURRENT, current);

        const struct gas_means gas = cell_means(&s, c, mean);
        const double energy = conserved_of(setup->gas.law, &V).energy;
        V.rho += missed(V.rho, gas.rho);
        V.p += missed(V.p, gas.p) + missed(energy, mean[F_ENERGY]);
        put_primitive(host_spot(host, SLOT_PRIMITIVES, &view[SLOT_PRIMITIVES], c), &V);
        for (int f = 0; f < CELL_FIELDS; f++)
            put(host_spot(host, SLOT_START, &view[SLOT_START], c), f, mean[f]);
        if (host->error.status != OHMSTAR_OK)
            return;
    }
    for (int d = 0; d < 3; d++) {
        const struct box faces = owned_faces(&setup->shape, d);
        FOR_CELLS (c, faces)
            put(host_spot(host, SLOT_START, &view[SLOT_START], c), F_B + d, face_mean(&s, c, d));
    }
}

static void ghost_values(struct sampler *s, enum halo halo, int face_axis, struct cell c,
                         struct spot out)
{
    const ohmstar_point centre = centre_of(s, c);
    if (halo == HALO_MEANS && face_axis >= 0) {
        put(out, 0, face_mean(s, c, face_axis));
    } else if (halo == HALO_MEANS) {
        double mean[CELL_FIELDS];
        cell_means(s, c, mean);
        for (int f = 0; f < CELL_FIELDS; f++)
            put(out, f, mean[f]);
    } else if (face_axis >= 0) {
        const ohmstar_point face = on_face(s, centre, face_axis, 0);
        put(out, 0, sample(s, &face).B[face_axis]);
    } else {
        const struct primitive V = sample(s, &centre);
        put_primitive(out, &V);
    }
}

static void fill_fixed_piece(struct sampler *s, enum halo halo, int piece)
{
    struct exchange x;
    describe_exchange(&x, &s->host->tile->setup, halo, false);
    for (int g = 0; g < x.groups; g++) {
        const struct box box = segment_box(&x.shape, &x.group[g], piece, false);
        struct spot out = {s->host->fixed[halo][piece] + segment_start(&x, piece, g, false),
                           box_cells(&box), 0};
        FOR_CELLS (c, box) {
            ghost_values(s, halo, x.group[g].face_axis, c, out);
            out.first++;
        }
    }
}

void fill_surroundings(struct host_tile *host)
{
    struct sampler s = sampler_for(host, true);
    for (int halo = 0; halo < HALOS; halo++) {
        for (int piece = 0; piece < PIECES; piece++) {
            if (host->fixed[halo][piece])
                fill_fixed_piece(&s, halo, piece);
        }
    }

    const struct physics_settings *physics = &host->settings->physics;
    if (!physics->eta_at)
        return;
    const struct box cells = grown_box(&host->tile->setup.shape, 0, 0);
    const struct view view = array_view(&host->tile->setup.shape, SLOT_ETA);
    FOR_CELLS (c, cells) {
        const ohmstar_point centre = centre_of(&s, c);
        const double eta = physics->eta_at(physics->eta_context, centre.x);
        if (!(eta >= 0 && isfinite(eta)))
            refuse(&s, &centre, "physics.eta must be finite and not negative", eta);
        put(host_spot(host, SLOT_ETA, &view, c), 0, eta);
    }
}
