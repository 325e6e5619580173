/* What is measured over the grid: integrals, then counts of cells, then maxima, and then what only
 * some runs have. */
#ifndef OHMSTAR_FIELDS_QUANTITIES_H
#define OHMSTAR_FIELDS_QUANTITIES_H

#include "fields/indices.h"
#include "physics/options.h"

enum { MAX_COLUMNS = 16 };

/* Each of the user's own columns has three quantities. */
enum { OWN_INTEGRAL, OWN_MAXIMUM, OWN_MINUS_MINIMUM, OWN_QUANTITIES };

enum quantity {
    Q_MASS,
    Q_MOMENTUM,
    Q_ENERGY = 4,
    Q_MAGNETIC,
    Q_ELECTRIC = 8,
    Q_KINETIC,
    Q_HEAT, /* from the pressure; in cold gas the total less the rest would be all error */
    Q_OHMIC_HEATING,
    Q_NUMERICAL_HEATING,
    Q_ADDED_MASS,
    Q_ADDED_ENERGY,

    Q_FIRST_COUNT,
    Q_FLAGGED = Q_FIRST_COUNT,

    Q_GRADE, /* one for each, from GRADE_SMOOTH */
    Q_FIRST_MAXIMUM = Q_GRADE + GRADES,
    Q_DIV_B = Q_FIRST_MAXIMUM,
    Q_B_SQUARED,
    Q_LORENTZ,
    Q_VY,
    Q_MINUS_VY,
    Q_MINUS_RHO,
    Q_MINUS_P,
    Q_NUMERICAL_PEAK, /* see peak.h */
    USUAL_QUANTITIES,

    Q_BUDGET = USUAL_QUANTITIES,
    Q_TRACER = Q_BUDGET + BUDGET_FIELDS,
    Q_OWN = Q_TRACER + MAX_TRACERS,
    QUANTITIES = Q_OWN + OWN_QUANTITIES * MAX_COLUMNS
};

#endif
