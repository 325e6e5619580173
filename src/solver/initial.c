/* The initial state of a tile. */
#include "launch/plan.h"
#include "solver/sampler.h"

#include <string.h>

/* The first flags are set from the values at the centres. One that misses most of what its cell
 * holds, as at the rim of a sharp blast, would leave the cell's neighbours unguarded. So the sensor
 * is shown what was missed, with any energy but the rest mass's as pressure. */
static double missed(double centre, double mean)
{
    return mean > 4 * centre ? mean - centre : 0;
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
    const double span = 0.16999052179242813; /* of a cell, to where the means sample it too */
    double q = 0;
    memset(current, 0, 3 * sizeof *current);
    for (int d = 0; d < s->grid->dims; d++) {
        const ohmstar_point centre = centre_of(s, c);
        for (int side = -1; side <= 1; side += 2) {
            ohmstar_point at = centre;
            const double step = span * cell_width(s->grid, d, centre.cell[d]),
                         weight = side / (2 * step);
            at.x[d] += side * step;
            const struct primitive near = sample(s, &at);
            q += weight * near.E[d];
            current[next_axis(d, 2)] += weight * near.B[next_axis(d, 1)];
            current[next_axis(d, 1)] -= weight * near.B[next_axis(d, 2)];
        }
    }
    if (is_radial(s->grid, 0)) {
        const double radius = centre_of(s, c).x[0];
        q += V->E[0] / radius;
        current[1] -= V->B[2] / radius;
    }
    for (int d = 0; d < 3; d++)
        current[d] -= q * V->u[d] / lorentz_factor(V->u);
}

void fill_initial_state(struct host_tile *host)
{
    struct sampler s = sampler_for(host, false);
    const struct setup *setup = &host->tile->setup;
    const struct box cells = grown_box(&setup->shape, 0, 0);

    FOR_CELLS (c, cells) {
        const ohmstar_point centre = centre_of(&s, c);
        struct primitive V = sample(&s, &centre);
        const double eta =
            setup->features & WITH_ETA_FIELD ? get(host_values(host, SLOT_ETA, c), 0) : setup->eta;
        const struct values means = host_values(host, SLOT_START, c);
        double current[3];
        first_current(&s, c, &V, eta, current);
        put3(host_values(host, SLOT_CURRENT, c), 0, current);

        const struct gas_means gas = cell_means(&s, c, means);
        const double lorentz = lorentz_factor(V.u);
        const double energy = conserved_of(setup->gas.law, &V).energy - V.rho * lorentz * lorentz;
        V.rho += missed(V.rho, gas.rho);
        V.p += missed(V.p, gas.p) +
               missed(fmax(energy, V.p), get(means, F_ENERGY) - get(means, F_D) * lorentz);
        put_sample(&s, &centre, host_values(host, SLOT_PRIMITIVES, c), &V);
        if (host->error.status != OHMSTAR_OK)
            return;
    }
    for (int d = 0; d < 3; d++) {
        const struct box faces = owned_faces(&setup->shape, d);
        FOR_CELLS (c, faces) {
            const double B = face_mean(&s, c, d);
            put(host_values(host, SLOT_START, c), F_B + d, B);
            /* The first sensor's ghosts mirror B about its value on a wall. */
            put(host_values(host, SLOT_PRIMITIVES, c), F_FACE_B + d, B);
        }
    }
}
