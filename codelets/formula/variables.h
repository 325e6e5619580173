/* What a snapshot can hold, by name. */
#ifndef OHMSTAR_FORMULA_VARIABLES_H
#define OHMSTAR_FORMULA_VARIABLES_H

#include "formula/inputs.h"

#include <stdint.h>

/* A bit for each variable. */
typedef uint64_t variable_set;
#define VARIABLE(number) ((variable_set)1 << (number))
#define ALL_VARIABLES (VARIABLE(VAR_COUNT) - 1)
#define FLUX_FUNCTIONS (VARIABLE(VAR_AZ) | VARIABLE(VAR_PSI))
#define TOTAL_CURRENTS (VARIABLE(VAR_JX) | VARIABLE(VAR_JY) | VARIABLE(VAR_JZ))
/* Those that take differences between cells, and those that Ohm's law gives. */
#define STENCIL_VARIABLES                                                                          \
    (VARIABLE(VAR_Q) | VARIABLE(VAR_NUMERICAL_HEATING) | TOTAL_CURRENTS | FLUX_FUNCTIONS)
#define CURRENT_VARIABLES (TOTAL_CURRENTS | VARIABLE(VAR_J) | VARIABLE(VAR_OHMIC_HEATING))
#define OHM_VARIABLES (CURRENT_VARIABLES | VARIABLE(VAR_ETA))

struct variable_row {
    const char *name, *long_name;
};

extern const struct variable_row variable_table[VAR_COUNT];

static inline const char *variable_name(enum variable variable)
{
    return variable_table[variable].name;
}

#endif
