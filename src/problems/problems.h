/* The built-in problems. */
#ifndef OHMSTAR_PROBLEMS_PROBLEMS_H
#define OHMSTAR_PROBLEMS_PROBLEMS_H

#include <ohmstar/problem.h>

#include <math.h>
#include <stdlib.h>

extern const ohmstar_problem telegraph_problem, vortex_problem, rotor_problem, blast_problem,
    tearing_problem, kelvin_helmholtz_problem, alfven_problem, current_sheet_problem,
    riemann_problem, formula_problem, file_problem;

/* Sets `context` to a copy of `value`, for free() to destroy. */
ohmstar_status keep_context(const void *value, size_t size, void **context, ohmstar_error *error);

/* Refuses a grid with fewer than `dims` directions. */
ohmstar_status require_dims(ohmstar_case *c, int dims, ohmstar_error *error);

/* The adiabatic index, and whether the gas is Taub's instead. */
ohmstar_status read_gas(ohmstar_case *c, double *gamma, bool *taub, ohmstar_error *error);

#endif
