/* What the field has lost to the resistivity and to the grid, summed over a run. A resistive result
 * means something only where the second is the smaller. */
#ifndef OHMSTAR_IO_DISSIPATION_H
#define OHMSTAR_IO_DISSIPATION_H

#include "case/settings.h"
#include "solver/totals.h"

struct dissipation {
    double since, time;      /* the span that the sums cover; `since` is negative in an ideal run */
    double ohmic, numerical; /* energies */
    double peak, peak_time;  /* of the numerical heating; see fields/peak.h */
};

bool is_resistive(const struct settings *settings);

/* Whether the rates are summed after this step. The history's rows have no say in that. */
bool dissipation_is_due(const struct settings *settings, long step);

/* Carries the sums on to `time`, at which the totals were measured. */
void dissipation_add(struct dissipation *sums, double time, const struct totals *totals);

/* The grid's share, from 0 to 1. NaN if the field has lost nothing beyond rounding. */
double numerical_share(const struct dissipation *sums);

#endif
