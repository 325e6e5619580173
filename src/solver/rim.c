#include "solver/rim.h"

#include "case/nozzle.h"

/* What passes beside the nozzle, over the `flux` of mass within it. A wall lets nothing pass, and
 * at an open face the problem's own flow stands for it. */
static double flux_beside(struct sampler *s, int axis, int end, const int cell[3], double flux)
{
    int other[3];
    for (int n = 0; n < FACES_AROUND && s->grid->boundary[axis][end] == BOUNDARY_OUTFLOW; n++) {
        if (!face_around(s->grid, axis, cell, n, other) || in_nozzle(s->grid, axis, end, other))
            continue;
        const ohmstar_point at =
            centre_of(s, (struct cell){other[0] - s->origin[0], other[1] - s->origin[1],
                                       other[2] - s->origin[2]});
        const struct primitive V = sample(s, &at);
        return fmin(fmax(V.rho * V.u[axis] / flux, 0), 1);
    }
    return 0;
}

static double energy_per_mass(struct gas_law law, const struct primitive *V)
{
    return gas_enthalpy(law, V->rho, V->p) / V->rho * lorentz_factor(V->u);
}

/* Scales the flux of mass, and keeps the pressure and the energy that each unit of mass brings. So
 * a fast beam changes its density, and a slow one its speed. */
static void scale_flux(struct gas_law law, int axis, double factor, struct primitive *V)
{
    const double energy = energy_per_mass(law, V), flux = factor * V->rho * V->u[axis];
    double least = fmin(factor, 1) * V->rho, most = fmax(factor, 1) * V->rho;
    while (most - least > 1e-14 * most) {
        V->rho = 0.5 * (least + most);
        V->u[axis] = flux / V->rho;
        *(energy_per_mass(law, V) > energy ? &least : &most) = V->rho;
    }
}

bool fit_to_rim(struct sampler *s, int axis, int end, const ohmstar_point *centre,
                struct primitive *V)
{
    const double share = nozzle_share(s->grid, axis, end, centre->cell);
    if (share == 1 || V->u[axis] == 0 || s->error->status != OHMSTAR_OK)
        return false;
    const bool ideal = !s->keeps_e;
    const double beside = flux_beside(s, axis, end, centre->cell, V->rho * V->u[axis]);
    if (beside == 1)
        return false;
    scale_flux(s->setup->gas.law, axis, share + (1 - share) * beside, V);
    if (ideal) {
        cross3(V->B, V->u, V->E);
        for (int d = 0; d < 3; d++)
            V->E[d] /= lorentz_factor(V->u);
    }
    return true;
}
