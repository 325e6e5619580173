/* A tile's status, as unsigned integers. The counters wrap. */
#ifndef OHMSTAR_FIELDS_COUNTERS_H
#define OHMSTAR_FIELDS_COUNTERS_H

#include "fields/quantities.h"

enum {
    STATUS_FLOORS,
    STATUS_FAILED_SOLVES,
    STATUS_OVERSHOOTS, /* the user's `fallbacks` */
    STATUS_LIMITED_FLUXES,
    STATUS_FAILURE_STEP, /* twice the step, plus 1 unless a user's formula failed */
    STATUS_FAILURE,      /* CAUSES times the cell's number in its tile, plus the cause */
    STATUS_HASTE,        /* of the fastest source so far; see haste.h */
    STATUS_WORDS = 8
};
#define NO_FAILURE 0xffffffffU
/* Those before CAUSE_NOT_FINITE are kept first, since they bring on the others within the step. */
enum {
    CAUSE_ETA,
    CAUSE_SOURCE, /* the three forces, and the heating */
    CAUSE_CALLBACK = CAUSE_SOURCE + 4,
    CAUSE_NOT_FINITE,
    CAUSE_DENSITY,
    CAUSE_ENERGY,
    CAUSE_UNSOLVED,
    CAUSE_COLUMN,
    CAUSES = CAUSE_COLUMN + MAX_COLUMNS
};

#endif
