#include "columns.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static double total(const struct row *row, int quantity)
{
    return row->totals.of[quantity];
}

static double minimum(const struct row *row, int opposite)
{
    return -row->totals.of[opposite];
}

static double vector_sum(const struct row *row, int first)
{
    return total(row, first) + total(row, first + 1) + total(row, first + 2);
}

static double thermal_energy(const struct row *row, int energy)
{
    const double *q = row->totals.of;
    return q[energy] - q[Q_MASS] - q[Q_KINETIC] - q[Q_ELECTRIC] - q[Q_MAGNETIC] -
           q[Q_MAGNETIC + 1] - q[Q_MAGNETIC + 2];
}

static double share(const struct row *row, int grade)
{
    double cells = 0;
    for (int n = 0; n < GRADES; n++)
        cells += total(row, Q_GRADE + n);
    return total(row, Q_GRADE + grade) / cells;
}

static double divergence(const struct row *row, int unused)
{
    (void)unused;
    return relative_div_b(&row->totals);
}

static double count(const struct row *row, int offset)
{
    return (double)*(const long *)((const char *)&row->at + offset);
}

static double time_of(const struct row *row, int unused)
{
    (void)unused;
    return row->at.time;
}

#define AT(member) offsetof(struct milestone, member)

/* Scripts may count columns, so a new one goes into the next table. */
static const struct column {
    const char *name; /* NULL: the problem's own columns stand here */
    double (*value)(const struct row *row, int argument);
    int argument;
    const char *in_cylinder; /* its name there, if that differs */
} columns[] = {
    {"step", count, .argument = AT(step)},
    {"time", time_of, .argument = 0},
    {"mass", total, .argument = Q_MASS},
    {"momentum_x", total, Q_MOMENTUM, .in_cylinder = "momentum_r"},
    {"momentum_y", total, Q_MOMENTUM + 1, .in_cylinder = "momentum_z"},
    {"momentum_z", total, Q_MOMENTUM + 2, .in_cylinder = "angular_momentum"},
    {"energy", total, .argument = Q_ENERGY},
    {"magnetic_energy", vector_sum, .argument = Q_MAGNETIC},
    {"electric_energy", total, .argument = Q_ELECTRIC},
    {"kinetic_energy", total, .argument = Q_KINETIC},
    {"thermal_energy", thermal_energy, .argument = Q_ENERGY},
    {"max_div_b", divergence, .argument = 0},
    {"max_lorentz", total, .argument = Q_LORENTZ},
    {"min_rho", minimum, .argument = Q_MINUS_RHO},
    {"min_p", minimum, .argument = Q_MINUS_P},
    {"flagged_cells", total, .argument = Q_FLAGGED},
    {"floors", count, .argument = AT(floors)},
    {"failed_solves", count, .argument = AT(failed_solves)},
    {"fallbacks", count, .argument = AT(fallbacks)},
    {"added_mass", total, .argument = Q_ADDED_MASS},
    {"added_energy", total, .argument = Q_ADDED_ENERGY},
    {NULL, NULL, .argument = 0},
    {"limited_fluxes", count, .argument = AT(limited_fluxes)},
    {"share_smooth", share, .argument = GRADE_SMOOTH},
    {"share_weno3", share, .argument = GRADE_WENO3},
    {"share_minmod", share, .argument = GRADE_MINMOD},
    {"share_mhll", share, .argument = GRADE_MHLL},
    {"share_first_order", share, .argument = GRADE_FIRST_ORDER},
    {"ohmic_heating", total, .argument = Q_OHMIC_HEATING},
    {"boundary_mass", total, .argument = Q_BUDGET + F_CROSSED_MASS},
    {"boundary_energy", total, .argument = Q_BUDGET + F_CROSSED_ENERGY},
    {"source_energy", total, .argument = Q_BUDGET + F_SOURCED_ENERGY},
    {"driving_energy", total, .argument = Q_BUDGET + F_DRIVEN_ENERGY},
    {"source_momentum_x", total, Q_BUDGET + F_SOURCED_MOMENTUM, "source_momentum_r"},
    {"source_momentum_y", total, Q_BUDGET + F_SOURCED_MOMENTUM + 1, "source_momentum_z"},
    {"source_momentum_z", total, Q_BUDGET + F_SOURCED_MOMENTUM + 2, "source_angular_momentum"},
};

/* After those come the tracers' masses, the user's own columns, and these. A case may have had a
 * column of such a name before, and then keeps it. */
static const struct column last_columns[] = {
    {"numerical_heating", total, .argument = Q_NUMERICAL_HEATING},
};

struct origin {
    const struct column *built_in;
    const ohmstar_column *of_problem;
    int later; /* its number among the tracers' and the user's; or negative, past the last */
};

static bool is_taken(const struct settings *settings, const char *name)
{
    for (const ohmstar_column *other = settings->problem->columns; other && other->name; other++) {
        if (strcasecmp(other->name, name) == 0)
            return true;
    }
    for (int n = 0; n < settings->own.columns; n++) {
        if (strcasecmp(settings->own.column[n].name, name) == 0)
            return true;
    }
    return false;
}

static struct origin origin_of(const struct settings *settings, int number)
{
    const ohmstar_column *of_problem = settings->problem->columns;
    for (size_t n = 0; n < sizeof columns / sizeof *columns; n++) {
        if (columns[n].name && number-- == 0)
            return (struct origin){.built_in = &columns[n]};
        for (; !columns[n].name && of_problem && of_problem->name; of_problem++) {
            if (number-- == 0)
                return (struct origin){.of_problem = of_problem};
        }
    }
    const int own = settings->own.tracers + settings->own.columns;
    if (number < own)
        return (struct origin){.later = number};
    for (size_t n = 0; n < sizeof last_columns / sizeof *last_columns; n++) {
        if (!is_taken(settings, last_columns[n].name) && number-- == own)
            return (struct origin){.built_in = &last_columns[n]};
    }
    return (struct origin){.later = -1};
}

const char *column_name(const struct settings *settings, int column, struct column_title *room)
{
    const struct origin origin = origin_of(settings, column);
    const struct own_settings *own = &settings->own;
    if (origin.of_problem)
        return origin.of_problem->name;
    if (origin.built_in)
        return origin.built_in->in_cylinder && is_radial(&settings->grid, 0)
                   ? origin.built_in->in_cylinder
                   : origin.built_in->name;
    if (origin.later < 0)
        return NULL;
    if (origin.later >= own->tracers)
        return own->column[origin.later - own->tracers].name;
    (void)snprintf(room->text, sizeof room->text, "mass_%s", own->tracer[origin.later].name);
    return room->text;
}

ohmstar_status check_columns(const ohmstar_case *c, const struct settings *settings,
                             ohmstar_error *error)
{
    struct column_title room;
    for (int n = 0; n < settings->own.columns; n++) {
        const char *name = settings->own.column[n].name, *other;
        for (int column = 0; (other = column_name(settings, column, &room)) != name; column++) {
            if (strcasecmp(name, other) != 0)
                continue;
            (void)snprintf(room.text, sizeof room.text, "history.%s", name);
            return ohmstar_case_refuse(c, room.text, error,
                                       "the history already has a column of that name");
        }
    }
    return OHMSTAR_OK;
}

static double own_value(const struct row *row, int n)
{
    const int first = Q_OWN + OWN_QUANTITIES * n;
    switch (row->settings->own.column[n].reduction) {
    case REDUCE_INTEGRAL:
        return total(row, first + OWN_INTEGRAL);
    case REDUCE_MEAN:
        return total(row, first + OWN_INTEGRAL) / grid_volume(&row->settings->grid);
    case REDUCE_MAX:
        return total(row, first + OWN_MAXIMUM);
    default:
        return minimum(row, first + OWN_MINUS_MINIMUM);
    }
}

double column_value(const struct row *row, int column)
{
    const struct origin origin = origin_of(row->settings, column);
    const int tracers = row->settings->own.tracers;
    if (origin.built_in)
        return origin.built_in->value(row, origin.built_in->argument);
    if (!origin.of_problem)
        return origin.later < tracers ? total(row, Q_TRACER + origin.later)
                                      : own_value(row, origin.later - tracers);
    const ohmstar_totals totals = public_totals(&row->totals);
    return origin.of_problem->value(&totals);
}

double row_inertia(const struct row *row)
{
    return total(row, Q_ENERGY) + vector_sum(row, Q_MAGNETIC) +
           fmax(thermal_energy(row, Q_ENERGY), 0) / 3;
}
