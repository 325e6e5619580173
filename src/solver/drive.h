/* How hard the driver pushes. That follows from sums over the grid, which it takes at intervals. */
#ifndef OHMSTAR_SOLVER_DRIVE_H
#define OHMSTAR_SOLVER_DRIVE_H

#include "case/settings.h"
#include "solver/totals.h"

/* All 0 before the first adjustment. */
struct drive {
    double size;       /* of the modes' acceleration */
    double uniform[3]; /* the acceleration that takes back the momentum which they have given */
    double boost;      /* the logarithm of how much more this flow needs than free gas */
    double time, work; /* of the last adjustment; the work is in units of time, at the set power */
};

/* The steps between two adjustments. */
long drive_interval(const struct settings *settings);

/* For the steps to come. `inertia` is its integral over the box. */
void drive_adjust(struct drive *drive, const struct settings *settings, double time, double inertia,
                  const struct totals *totals);

#endif
