#include "dissipation.h"

#include <math.h>

bool is_resistive(const struct settings *settings)
{
    const struct physics_settings *physics = &settings->physics;
    return physics->eta > 0 || physics->eta_at || physics->eta_of_state ||
           physics->eta_anomalous > 0;
}

bool dissipation_is_due(const struct settings *settings, long step)
{
    enum { EVERY = 10 };
    return step % EVERY == 0 && is_resistive(settings);
}

void dissipation_add(struct dissipation *sums, double time, const struct totals *totals)
{
    const double *q = totals->of, span = time - sums->time;
    const double ohmic = span * q[Q_OHMIC_HEATING], numerical = span * q[Q_NUMERICAL_HEATING];
    sums->time = time;
    /* Jumps of rounding's size would give a uniform field a share that means nothing. */
    if (ohmic + fabs(numerical) <= 1e-22 * q[Q_ENERGY])
        return;
    sums->ohmic += ohmic;
    sums->numerical += numerical;
    if (q[Q_NUMERICAL_PEAK] > sums->peak) {
        sums->peak = q[Q_NUMERICAL_PEAK];
        sums->peak_time = time;
    }
}

double numerical_share(const struct dissipation *sums)
{
    const double numerical = fmax(sums->numerical, 0), all = sums->ohmic + numerical;
    return all > 0 ? numerical / all : NAN;
}
