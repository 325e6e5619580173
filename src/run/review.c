#include "review.h"

#include "case/place.h"
#include "fields/peak.h"

#include <math.h>

/* Beside a strong field, a share of the total that looks harmless may be all that the gas has. */
static void review_repairs(const struct run *run)
{
    const double *q = run->totals.of;
    const double added = q[Q_ADDED_ENERGY], gas = q[Q_KINETIC] + q[Q_HEAT];
    if (fabs(added) > 0.01 * q[Q_ENERGY])
        run_notice(run,
                   "repairs have changed the energy by %.2g%% of its total, so do not trust this "
                   "result; a finer grid or a lower scheme.cfl needs fewer",
                   100 * added / q[Q_ENERGY]);
    else if (added > 0.05 * gas)
        run_notice(run,
                   "repairs have added %.3g%% of the gas's own energy, which is its heat and its "
                   "motion, so do not trust its pressure or temperature; a finer grid or lower "
                   "floors need fewer",
                   100 * added / gas);
    else if (-added > 0.05 * gas)
        run_notice(run,
                   "repairs have removed %.3g%% of the gas's own energy, which is its heat and its "
                   "motion: cold gas has kept its entropy, and not taken the grid's error for "
                   "heat. A finer grid shows whether that was right",
                   -100 * added / gas);
}

static void review_dissipation(const struct run *run)
{
    const struct dissipation *sums = &run->at.dissipation;
    const double share = numerical_share(sums);
    if (isnan(share)) {
        run_notice(run, "the field has not dissipated since t = %g", sums->since);
        return;
    }
    run_notice(run, "the grid's share of the field's dissipation since t = %g is %.3g%%",
               sums->since, 100 * share);
    if (share <= 1.0 / 3)
        return;
    const struct grid_settings *grid = &run->settings->grid;
    int cell[3];
    peak_cell(sums->peak, grid->cells, cell);
    run_notice(run,
               "physics.eta is not resolved: the grid's own diffusion was strongest at t = %g, in "
               "%s. Use more cells there, by grid.cells or a stretched grid, or a higher "
               "physics.eta. The variables numerical_heating and ohmic_heating map the two",
               sums->peak_time, place_of(grid, cell).text);
}

void run_review(const struct run *run)
{
    review_repairs(run);
    if (is_resistive(run->settings) && run->at.dissipation.time > run->at.dissipation.since)
        review_dissipation(run);
}
