/* The variables of the state, and the numbers under which a formula reads them. */
#ifndef OHMSTAR_FORMULA_INPUTS_H
#define OHMSTAR_FORMULA_INPUTS_H

#include "fields/indices.h"

enum variable {
    VAR_RHO,
    VAR_P,
    VAR_VX,
    VAR_VY,
    VAR_VZ,
    VAR_EX,
    VAR_EY,
    VAR_EZ,
    VAR_BX,
    VAR_BY,
    VAR_BZ,
    VAR_LORENTZ,
    VAR_Q,
    VAR_JX,
    VAR_JY,
    VAR_JZ,
    VAR_DIVB,
    VAR_FALLBACK,
    VAR_GRADE,
    VAR_SIGMA,
    VAR_BETA,
    VAR_TEMPERATURE,
    VAR_ENTROPY,
    VAR_ETA,
    VAR_J,
    VAR_OHMIC_HEATING,
    VAR_AZ, /* the flux function has two names, and only the host finds it */
    VAR_PSI,
    /* Cases were free to use these names before they had a meaning, and then keep their own. */
    VAR_FIRST_YIELDING,
    VAR_NUMERICAL_HEATING = VAR_FIRST_YIELDING,
    VAR_FIELD_GRADE,
    VAR_COUNT
};

/* A case numbers its tracers and then its own variables after those. */
enum { MAX_OWN_VARIABLES = 16 };
enum {
    VAR_TRACER = VAR_COUNT,
    VAR_OWN = VAR_TRACER + MAX_TRACERS,
    MOST_VARIABLES = VAR_OWN + MAX_OWN_VARIABLES
};

enum {
    INPUT_X,
    INPUT_Y,
    INPUT_Z,
    INPUT_T,
    POINT_INPUTS,
    INPUT_VARIABLES = POINT_INPUTS,               /* plus an enum variable */
    INPUT_TRACERS = INPUT_VARIABLES + VAR_TRACER, /* plus a tracer's place in its section */
    FORMULA_INPUTS = INPUT_TRACERS + MAX_TRACERS
};

#endif
