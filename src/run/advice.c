#include "advice.h"

#include "case/courant.h"

static void advise_on_cfl(const struct run *run)
{
    const struct scheme_settings *scheme = &run->settings->scheme;
    const int dims = run->settings->grid.dims;
    /* The cells at an axis lose up to 15% of it. */
    const bool has_axis = run->settings->grid.boundary[0][0] == BOUNDARY_AXIS;
    const double limit = (has_axis ? 0.85 : 1) * stable_cfl(scheme->integrator, dims);
    if (scheme->cfl > limit)
        run_notice(run,
                   "scheme.cfl = %g is above %g, the limit beyond which this integrator is "
                   "unstable in %dD; its default is %s",
                   scheme->cfl, limit, dims, default_cfl(scheme->integrator, dims));
}

static void advise_on_floor(const struct run *run, const char *key, double floor, const char *what,
                            double least)
{
    if (floor > least)
        run_notice(run, "scheme.%s = %g raises the initial state, whose least %s is %g", key, floor,
                   what, least);
}

static void advise_on_floors(const struct run *run)
{
    const struct scales *scales = &run->at.scales;
    const struct scaled_scheme scaled = scale_scheme(&run->settings->scheme, scales);
    if (run->resumed || scales->least_density == 0)
        return;
    advise_on_floor(run, "density_floor", scaled.density_floor, "density", scales->least_density);
    advise_on_floor(run, "pressure_floor", scaled.pressure_floor, "pressure",
                    scales->least_pressure);
    advise_on_floor(run, "beta_floor", scaled.entropy ? scaled.cold_beta_floor : scaled.beta_floor,
                    "beta", 1 / scales->magnetisation);
    if (scales->fastest > run->settings->scheme.max_lorentz)
        run_notice(
            run, "scheme.max_lorentz = %g slows the initial state, whose Lorentz factor reaches %g",
            run->settings->scheme.max_lorentz, scales->fastest);
}

void run_advise(const struct run *run)
{
    advise_on_cfl(run);
    advise_on_floors(run);
    if (!run->resumed && run->at.scales.threading > 1e-6)
        run_notice(run, "the field threads a reflect wall, where the order is then low; no-slip "
                        "ties the field lines to a wall, and mirror is a plane of symmetry");
}
