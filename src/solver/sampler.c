#include "solver/sampler.h"

#include "kernel/stencil.h"

#include <stdio.h>

/* In the kernels' unit. Larger values would overflow the reconstruction's weights. */
#define LARGEST_VALUE 1e22

/* Gauss's rules on a unit cell, about its centre. A boundary that moves is averaged at every stage,
 * and takes the two-point rule, which is still fourth order. */
enum { NODES = 4 };
static const struct gauss {
    int nodes;
    double node[NODES], weight[NODES];
} gauss[] = {
    {4,
     {-0.43056815579702629, -0.16999052179242813, 0.16999052179242813, 0.43056815579702629},
     {0.17392742256872693, 0.32607257743127307, 0.32607257743127307, 0.17392742256872693}},
    {2, {-0.28867513459481288, 0.28867513459481288}, {0.5, 0.5}}};

struct sampler sampler_for(struct host_tile *host, bool boundary)
{
    const struct settings *settings = host->settings;
    const ohmstar_problem *problem = settings->problem;
    struct units inverse = host->tile->setup.unit;
    for (size_t n = 0; n < sizeof inverse.of / sizeof *inverse.of; n++)
        inverse.of[n] = 1 / inverse.of[n];
    return (struct sampler){.settings = settings,
                            .inverse_unit = inverse,
                            .grid = &settings->grid,
                            .problem = problem,
                            .context = settings->context,
                            .state = boundary && problem->boundary ? problem->boundary
                                                                   : problem->initial,
                            .setup = &host->tile->setup,
                            .origin = host->tile->region.lower,
                            .moving = boundary && settings->own.boundary_moves,
                            .time = host->time,
                            .error = &host->error};
}

ohmstar_point centre_of(const struct sampler *s, struct cell c)
{
    const int *lower = s->origin;
    ohmstar_point at = {.t = s->time, .cell = {lower[0] + c.i, lower[1] + c.j, lower[2] + c.k}};
    for (int d = 0; d < 3; d++) {
        at.cell[d] = wrapped_cell(s->grid, d, at.cell[d]);
        at.x[d] = grid_position(s->grid, d, at.cell[d] + 0.5);
    }
    return at;
}

ohmstar_point on_face(const struct sampler *s, ohmstar_point at, int axis, int upper)
{
    if (axis < s->grid->dims)
        at.x[axis] = grid_position(s->grid, axis, at.cell[axis] + upper);
    return at;
}

void sampler_refuse(const struct sampler *s, const ohmstar_point *at, const char *what,
                    double value)
{
    if (s->error->status == OHMSTAR_OK)
        ohmstar_fail(s->error, OHMSTAR_BAD_INPUT, "%s, but is %g at %s = %g, %s = %g, %s = %g",
                     what, value, axis_name(s->grid, 0), at->x[0], axis_name(s->grid, 1), at->x[1],
                     axis_name(s->grid, 2), at->x[2]);
}

/* A 3D cell takes over a hundred samples, so the means have this inline. */
INLINE struct primitive take_sample(struct sampler *s, const ohmstar_point *at)
{
    ohmstar_state state = {0};
    s->state(s->context, at, &state);
    s->keeps_e = state.has_E;
    const double unit = s->setup->unit.of[ENERGY_DENSITY], v2 = dot3(state.v, state.v);
    const struct primitive V = primitive_of(&state, &s->inverse_unit);
    const double field = field_energy(V.E, V.B), largest = greater(greater(V.rho, V.p), field);
    if (!(V.rho > 0 && state.rho < LARGEST_INPUT))
        sampler_refuse(s, at, "problem: rho must be positive and below 1e100", state.rho);
    else if (!(V.p > 0 && state.p < LARGEST_INPUT))
        sampler_refuse(s, at, "problem: p must be positive and below 1e100", state.p);
    else if (!(v2 < 1))
        sampler_refuse(s, at, "problem: the speed must be below 1", sqrt(v2));
    else if (!(field * unit < LARGEST_INPUT))
        sampler_refuse(s, at, "problem: the energy of E and B must be below 1e100", field * unit);
    else if (largest > LARGEST_VALUE)
        sampler_refuse(s, at,
                       "problem: an energy density must not dwarf those at all the cells' centres",
                       largest * unit);
    return V;
}

struct primitive sample(struct sampler *s, const ohmstar_point *at)
{
    return take_sample(s, at);
}

static double sample_tracer(const struct sampler *s, int tracer, const ohmstar_point *at)
{
    const struct tracer_range *range = &s->setup->tracer[tracer];
    const double fraction = tracer_at(s->settings, tracer, at);
    const struct formula *formula = s->settings->own.tracer[tracer].formula;
    const bool outside = formula_reads(formula, INPUT_T) &&
                         (fraction < range->least - range->slack[0] - 1e-12 ||
                          fraction > range->most + range->slack[1] + 1e-12) &&
                         s->time > 0;
    if (!isfinite(fraction) || outside) {
        char what[2 * MAX_KEY];
        (void)snprintf(what, sizeof what, "tracers.%s must be %s",
                       s->settings->own.tracer[tracer].name, outside ? "from 0 to 1" : "finite");
        sampler_refuse(s, at, what, fraction);
    }
    /* The survey may have missed a feature much thinner than a cell. */
    return fmin(fmax(fraction, range->least - range->slack[0]), range->most + range->slack[1]);
}

void put_sample(const struct sampler *s, const ohmstar_point *at, struct values primitives,
                const struct primitive *V)
{
    for (int n = 0; n < tracer_count(s->setup); n++)
        put(primitives, F_TRACER + n, sample_tracer(s, n, at));
    put_primitive(primitives, V);
    if (s->setup->features & WITH_ENTROPY)
        put(primitives, F_PRIMITIVE_SCALAR, entropy_density(s->setup->gas.law, V->rho, V->p));
}

void put_uniform_means(const struct sampler *s, const ohmstar_point *at, struct values means,
                       const struct primitive *V)
{
    const struct conserved U = conserved_of(s->setup->gas.law, V);
    put(means, F_D, U.D);
    put3(means, F_M, U.m);
    put(means, F_ENERGY, U.energy);
    put3(means, F_E, U.E);
    if (s->setup->features & WITH_ENTROPY)
        put(means, F_SCALAR,
            lorentz_factor(V->u) * entropy_density(s->setup->gas.law, V->rho, V->p));
    for (int n = 0; n < tracer_count(s->setup); n++)
        put(means, F_SCALAR + FIRST_TRACER + n, U.D * sample_tracer(s, n, at));
}

/* The quadrature points of a cell, a face or an edge: `axes` has a bit for each that it spans. */
struct rule {
    int count;
    ohmstar_point at[NODES * NODES * NODES];
    double weight[NODES * NODES * NODES];
    double radial[WEIGHTINGS]; /* 1 over the mean of each weighting's factor along the first axis */
};

static void make_rule(struct rule *rule, const struct sampler *s, ohmstar_point centre, int axes)
{
    const struct gauss *g = &gauss[s->moving];
    rule->count = 1;
    rule->at[0] = centre;
    rule->weight[0] = 1;
    const bool radial = axes & 1 && is_radial(s->grid, 0);
    const struct interval first =
        radial ? grid_interval(s->grid, 0, centre.cell[0], 1) : (struct interval){0, 0};
    for (int weighting = 0; weighting < WEIGHTINGS; weighting++)
        rule->radial[weighting] =
            radial ? first.width / interval_weight(s->grid, 0, weighting, first) : 0;
    for (int d = 0; d < s->grid->dims; d++) {
        if (!(axes >> d & 1))
            continue;
        const struct interval cell = grid_interval(s->grid, d, centre.cell[d], 1);
        for (int before = rule->count - 1; before >= 0; before--) {
            const ohmstar_point at = rule->at[before];
            for (int m = g->nodes - 1; m >= 0; m--) {
                const int n = before * g->nodes + m;
                rule->at[n] = at;
                rule->at[n].x[d] = cell.middle + g->node[m] * cell.width;
                rule->weight[n] = rule->weight[before] * g->weight[m];
            }
        }
        rule->count *= g->nodes;
    }
}

INLINE double weight_of(const struct sampler *s, const struct rule *rule, int n, int weighting)
{
    const double radial = rule->radial[weighting];
    return rule->weight[n] *
           (radial != 0 ? radial * point_weight(s->grid, 0, weighting, rule->at[n].x[0]) : 1);
}

struct gas_means cell_means(struct sampler *s, struct cell c, struct values means)
{
    struct gas_means gas = {0, 0};
    struct rule rule;
    make_rule(&rule, s, centre_of(s, c), ALL_AXES);
    const bool has_entropy = s->setup->features & WITH_ENTROPY;
    double mean[CELL_FIELDS] = {0}, entropy = 0, tracer[MAX_TRACERS] = {0};
    for (int n = 0; n < rule.count; n++) {
        const struct primitive V = take_sample(s, &rule.at[n]);
        const struct conserved U = conserved_of(s->setup->gas.law, &V);
        const double weight = weight_of(s, &rule, n, BY_VOLUME);
        gas.rho += weight * V.rho;
        gas.p += weight * V.p;
        if (has_entropy)
            entropy +=
                weight * lorentz_factor(V.u) * entropy_density(s->setup->gas.law, V.rho, V.p);
        for (int t = 0; t < tracer_count(s->setup); t++)
            tracer[t] += weight * U.D * sample_tracer(s, t, &rule.at[n]);
        mean[F_D] += weight * U.D;
        mean[F_ENERGY] += weight * U.energy;
        UNROLL
        for (int d = 0; d < 3; d++) {
            mean[F_M + d] += weight_of(s, &rule, n, cell_weighting(F_M + d)) * U.m[d];
            mean[F_E + d] += weight_of(s, &rule, n, cell_weighting(F_E + d)) * U.E[d];
        }
    }
    for (int f = 0; f < CELL_FIELDS; f++)
        put(means, f, mean[f]);
    if (has_entropy)
        put(means, F_SCALAR, entropy);
    for (int t = 0; t < tracer_count(s->setup); t++)
        put(means, F_SCALAR + FIRST_TRACER + t, tracer[t]);
    return gas;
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

/* The part of curl A across a face that comes of its two edges at the ends of `d`. */
static double circulation(const struct sampler *s, ohmstar_point centre, int d, int along)
{
    const int weighting = face_weighting(3 - d - along);
    double edge[2];
    for (int end = 0; end < 2; end++) {
        const ohmstar_point middle = on_face(s, centre, d, end);
        edge[end] =
            point_weight(s->grid, d, weighting, middle.x[d]) * edge_potential(s, middle, along);
    }
    return (edge[1] - edge[0]) / cell_weight(s->grid, d, weighting, centre.cell[d]);
}

double face_mean(struct sampler *s, struct cell c, int axis)
{
    const ohmstar_point centre = on_face(s, centre_of(s, c), axis, 0);
    const bool staggered = axis < s->grid->dims && s->state == s->problem->initial && !s->moving;
    const double *unit = s->setup->unit.of;
    double mean = 0;
    if (staggered && s->problem->face_field) {
        mean = s->problem->face_field(s->context, centre.cell, axis) / unit[MAGNETIC_FIELD];
    } else if (staggered && s->problem->potential && s->grid->dims > 1) {
        for (int n = 0; n < 2; n++) {
            const int d = next_axis(axis, 1 + n), along = next_axis(axis, 2 - n);
            if (d < s->grid->dims)
                mean += (n == 0 ? 1 : -1) * circulation(s, centre, d, along) / unit[FIELD_STRENGTH];
        }
    } else {
        struct rule rule;
        make_rule(&rule, s, centre, ~axis_bit(axis));
        for (int n = 0; n < rule.count; n++)
            mean +=
                weight_of(s, &rule, n, face_weighting(axis)) * take_sample(s, &rule.at[n]).B[axis];
    }
    if (!isfinite(mean))
        sampler_refuse(s, &centre, "problem: B must be finite", mean);
    return mean;
}
