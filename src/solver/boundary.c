/* The ghost cells of fixed boundaries and of nozzles. */
#include "case/nozzle.h"
#include "halo/kernels.h"
#include "halo/plan.h"
#include "solver/rim.h"

#include <string.h>

enum { MOST_FIELDS = 32 };

/* Whether a jump runs through a cell, so that its means are far from its centre's values. */
static bool is_cut(const struct setup *setup, struct values means, struct values centre)
{
    const double tolerance = 0.05, D = get(centre, F_D);
    bool cut = fabs(get(means, F_D) - D) > tolerance * D;
    for (int n = 0; n < tracer_count(setup); n++) {
        const int field = F_SCALAR + FIRST_TRACER + n;
        const double range = setup->tracer[n].most - setup->tracer[n].least;
        cut |= range > 0 && fabs(get(means, field) / get(means, F_D) - get(centre, field) / D) >
                                tolerance * range;
    }
    return cut;
}

/* The flux into the box comes of a ghost's point values, and the limiter holds it to what the means
 * allow. So where the two would disagree, the ghost is uniform. */
static void ghost_means(struct sampler *s, struct cell c, const struct primitive *V, bool at_rim,
                        struct values out)
{
    const ohmstar_point at = centre_of(s, c);
    double uniform[MOST_FIELDS] = {0};
    const struct values centre = {uniform, 1, 0};
    put_uniform_means(s, &at, centre, V);
    if (!at_rim)
        cell_means(s, c, out);
    if (at_rim || is_cut(s->setup, out, centre))
        memcpy(out.first, uniform, sizeof uniform);
}

/* Puts at least the group's fields, each at its own index. `side` is that of the ghost's nozzle, as
 * twice the axis plus the end, or -1. */
static void ghost_values(struct sampler *s, enum halo halo, const struct group *g, struct cell c,
                         int side, struct values out)
{
    const ohmstar_point centre = centre_of(s, c);
    if (g->face_axis >= 0) {
        const ohmstar_point face = on_face(s, centre, g->face_axis, 0);
        put(out, g->first,
            halo == HALO_MEANS ? face_mean(s, c, g->face_axis) : sample(s, &face).B[g->face_axis]);
        return;
    }
    struct primitive V = sample(s, &centre);
    const bool at_rim = side >= 0 && fit_to_rim(s, side / 2, side % 2, &centre, &V);
    if (halo == HALO_MEANS)
        ghost_means(s, c, &V, at_rim, out);
    else
        put_sample(s, &centre, out, &V);
}

/* A face across the boundary belongs to a nozzle if either of its cells does. */
static bool touches_nozzle(const struct sampler *s, const struct group *g, int axis, int end,
                           struct cell c)
{
    const int across = g->face_axis == axis || g->face_axis >= s->grid->dims ? -1 : g->face_axis;
    return in_nozzle(s->grid, axis, end, centre_of(s, c).cell) ||
           in_nozzle(s->grid, axis, end, centre_of(s, moved(c, across, -1)).cell);
}

/* The side whose nozzle a ghost lies in, or -1. Beyond a second boundary it is the image of one
 * that does, which `c` becomes; `odd` gets a bit for each field that turns over. */
static int find_in_nozzle(const struct sampler *s, const struct group *g, int neighbour,
                          struct cell *c, unsigned *odd)
{
    const struct shape *shape = &s->setup->shape;
    for (int axis = 0; axis < shape->dims; axis++) {
        const int side = neighbour_side(neighbour, axis);
        if (!side || !shape->nozzle[axis][side > 0])
            continue;
        int index[3] = {c->i, c->j, c->k};
        *odd = 0;
        for (int d = 0; d < 3; d++) {
            if (d == axis ||
                shape->boundary[d][neighbour_side(neighbour, d) > 0] == BOUNDARY_PERIODIC)
                continue;
            const struct image image = image_along(shape, g, neighbour, d, index[d]);
            index[d] = image.original;
            *odd ^= image.wall < 0 ? 0 : g->odd[d][neighbour_side(neighbour, d) > 0];
        }
        const struct cell original = {index[0], index[1], index[2]};
        if (touches_nozzle(s, g, axis, side > 0, original)) {
            *c = original;
            return 2 * axis + (side > 0);
        }
    }
    return -1;
}

static void fill_ghost(struct sampler *s, enum halo halo, const struct group *g, int neighbour,
                       struct cell c, struct values out)
{
    unsigned odd = 0;
    double cell[MOST_FIELDS];
    const int side = find_in_nozzle(s, g, neighbour, &c, &odd);
    if (side < 0 && nozzle_towards(&s->setup->shape, neighbour)) {
        put(out, 0, NAN);
        return;
    }
    ghost_values(s, halo, g, c, side, (struct values){cell, 1, 0});
    for (int f = 0; f < g->count; f++)
        put(out, f, (odd >> f & 1 ? -1 : 1) * cell[g->first + f]);
}

void fill_fixed_halo(struct host_tile *host, enum halo halo, int neighbour, double *values)
{
    struct sampler sampler = sampler_for(host, true), *s = &sampler;
    struct exchange x;
    describe_exchange(&x, s->setup, halo, false);
    for (int g = 0; g < x.groups; g++) {
        if (x.group[g].extends)
            continue;
        const struct box box = segment_box(&x.shape, &x.group[g], neighbour, false);
        struct values out = {values + segment_start(&x, neighbour, g, false), box_cells(&box), 0};
        FOR_CELLS (c, box) {
            fill_ghost(s, halo, &x.group[g], neighbour, c, out);
            out.first++;
        }
    }
}

void fill_fixed_boundaries(struct host_tile *host)
{
    for (int halo = 0; halo < HALOS; halo++) {
        for (int neighbour = 0; neighbour < NEIGHBOURS; neighbour++) {
            if (host->fixed[halo][neighbour])
                fill_fixed_halo(host, halo, neighbour, host->fixed[halo][neighbour]);
        }
    }
}
