/* The value of each variable at a cell's centre, in the user's units. Snapshots and formulas of the
 * state both take it from here. */
#ifndef OHMSTAR_FORMULA_STATE_H
#define OHMSTAR_FORMULA_STATE_H

#include "formula/inputs.h"
#include "kernel/charge.h"
#include "reconstruct/heating.h"

/* The role of the primitives or of an observation. */
enum { ROLE_STATE };

/* The square of B in the gas's frame. */
INLINE real comoving_b_squared(const struct primitive *V)
{
    const real lorentz = lorentz_factor(V->u), along = dot3(V->B, V->u);
    real b[3];
    cross3(V->E, V->u, b);
    UNROLL
    for (int d = 0; d < 3; d++)
        b[d] += lorentz * V->B[d];
    return greater(dot3(b, b) - along * along, splat(0));
}

INLINE real gas_variable(struct context ctx, const struct primitive *V, int variable)
{
    const struct gas_law law = ctx.setup->gas.law;
    const double unit = ctx.setup->unit.of[ENERGY_DENSITY];
    switch (variable) {
    case VAR_SIGMA:
        return comoving_b_squared(V) / gas_enthalpy(law, V->rho, V->p);
    case VAR_BETA: /* finite, even in single precision */
        return V->p / greater(0.5 * comoving_b_squared(V), 1e-30 * V->p);
    case VAR_TEMPERATURE:
        return V->p / V->rho;
    default:
        return unit * entropy_power_of(law, V->rho, V->p) /
               positive_power(unit * V->rho, splat(adiabat_exponent(law)));
    }
}

INLINE real current_variable(struct context ctx, struct cell c, int variable, bool observed)
{
    const struct values state = values_at(ctx, ROLE_STATE, c);
    const int first = observed ? (int)F_SEEN_CURRENT : (int)F_CURRENT;
    const CONSTANT double *unit = ctx.setup->unit.of;
    real current[3], u[3];
    get3(state, F_U, u);
    if (variable <= VAR_JZ) {
        const real q = unit[FIELD_STRENGTH] * charge_at(ctx, ROLE_STATE, c);
        const int d = variable - VAR_JX;
        return variable == VAR_Q ? q
                                 : unit[FIELD_STRENGTH] * get(state, first + d) +
                                       q * get(state, F_U + d) / lorentz_factor(u);
    }
    get3(state, first, current);
    return variable == VAR_J ? unit[FIELD_STRENGTH] * root(dot3(current, current))
                             : unit[ENERGY_DENSITY] * ohmic_heating(get(state, F_ETA), current, u);
}

/* Those that follow from the cell's flag. */
INLINE real scheme_variable(struct context ctx, struct cell c, int variable, bool observed)
{
    const real flag = observed ? get(values_at(ctx, ROLE_STATE, c), F_SEEN_FLAG) : flag_at(ctx, c);
    const real grade = grade_in(flag, variable <= VAR_GRADE ? OF_GAS : OF_FIELD);
    if (variable == VAR_NUMERICAL_HEATING)
        return ctx.setup->unit.of[ENERGY_DENSITY] *
               numerical_heating(ctx, ROLE_STATE, c, grade).net;
    return variable == VAR_FALLBACK ? lesser(grade, splat(1)) : grade;
}

/* Any built-in variable but the flux function, or a tracer. Only an observation has div B. */
INLINE real variable_at(struct context ctx, struct cell c, int variable, bool observed)
{
    const struct values state = values_at(ctx, ROLE_STATE, c);
    const CONSTANT double *unit = ctx.setup->unit.of;
    if (variable <= VAR_P)
        return unit[ENERGY_DENSITY] * get(state, variable == VAR_P ? F_P : F_RHO);
    if (variable >= VAR_EX && variable <= VAR_BZ)
        return unit[variable < VAR_BX ? FIELD_STRENGTH : MAGNETIC_FIELD] *
               get(state, F_E + variable - VAR_EX);
    if (variable <= VAR_LORENTZ) {
        real u[3];
        get3(state, F_U, u);
        return variable == VAR_LORENTZ ? lorentz_factor(u)
                                       : get(state, F_U + variable - VAR_VX) / lorentz_factor(u);
    }
    if (variable >= VAR_TRACER) {
        const CONSTANT struct tracer_range *range = &ctx.setup->tracer[variable - VAR_TRACER];
        return lesser(greater(get(state, F_TRACER + variable - VAR_TRACER), splat(range->least)),
                      splat(range->most));
    }
    if (variable == VAR_ETA)
        return get(state, F_ETA);
    if (variable == VAR_FALLBACK || variable == VAR_GRADE || variable >= VAR_NUMERICAL_HEATING)
        return scheme_variable(ctx, c, variable, observed);
    if (variable <= VAR_JZ || variable >= VAR_J)
        return current_variable(ctx, c, variable, observed);
    if (variable == VAR_DIVB)
        return unit[MAGNETIC_FIELD] * get(state, F_SEEN_DIV_B);
    const struct primitive V = get_primitive(state);
    return gas_variable(ctx, &V, variable);
}

INLINE real input_at(struct context ctx, struct cell c, int input, bool observed)
{
    if (input >= INPUT_VARIABLES)
        return variable_at(ctx, c, input - INPUT_VARIABLES, observed);
    return input == INPUT_T ? splat(ctx.pass->time) : position_at(ctx, c, input);
}

#endif
