/* A problem: the initial state, and what else the solver may ask about it. */
#ifndef OHMSTAR_PROBLEM_H
#define OHMSTAR_PROBLEM_H

#include "error.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ohmstar_case ohmstar_case;

/* Where and when a state is wanted. Along an inactive direction, x is the middle of the box.
 * On a cylindrical grid, positions and vectors have their parts in the order r, z, phi. */
typedef struct {
    double x[3];
    double t;
    int cell[3]; /* the global cell that x belongs to; outside the grid in a fixed boundary */
} ohmstar_point;

/* Arrives zeroed. E is -v x B unless `has_E` is set. */
typedef struct {
    double rho, p;
    double v[3]; /* three-velocity, in units of c */
    double B[3];
    double E[3];
    bool has_E;
} ohmstar_state;

/* Integrals over the box, and extremes over its cells. */
typedef struct {
    double mass, momentum[3], energy;
    double magnetic[3]; /* of Bx^2/2, By^2/2 and Bz^2/2 */
    double electric;    /* of E^2/2 */
    double kinetic;     /* of rho gamma (gamma - 1) */
    double added_mass;  /* by repairs, since t = 0 */
    double added_energy;
    double flagged_cells; /* how many are at reduced order */
    double max_div_b;     /* |div B| times the smallest cell width */
    double max_b, max_lorentz, max_vy;
    double min_vy, min_rho, min_p;
} ohmstar_totals;

/* A column that a problem adds to history.csv. */
typedef struct {
    const char *name;
    double (*value)(const ohmstar_totals *totals);
} ohmstar_column;

/* A key of the [problem] section. */
typedef struct {
    const char *name;
    const char *preset; /* NULL: none */
    const char *help;
} ohmstar_parameter;

/* Called from many threads at once. */
typedef void ohmstar_state_function(void *context, const ohmstar_point *at, ohmstar_state *state);

/* Only `name` and `initial` are required. Lists end with a NULL name or string. */
typedef struct {
    const char *name;
    const char *summary;
    const char *const *presets; /* "section.key=value", for keys that the user leaves out */
    const ohmstar_parameter *parameters;
    const ohmstar_column *columns;

    /* Reads and checks the parameters, and makes the callbacks' context. `error` is never NULL.
     * A context that was set goes to `destroy` even if `create` fails. */
    ohmstar_status (*create)(ohmstar_case *c, void **context, ohmstar_error *error);
    void (*destroy)(void *context);
    void *context; /* used where there is no `create` */

    ohmstar_state_function *initial;
    ohmstar_state_function *boundary; /* in fixed boundaries, for all time; else `initial` */
    ohmstar_state_function *exact;    /* the solution at at->t, for the L1 errors */

    /* Where B varies along its own direction, one of these makes div B start at round-off.
     * `potential` gives A, with B = curl A, in 2D and 3D; in 2D only Az is read.
     * `face_field` gives the mean B on the lower face of a cell, along an active axis. */
    void (*potential)(void *context, const ohmstar_point *at, double A[3]);
    double (*face_field)(void *context, const int cell[3], int axis);
} ohmstar_problem;

/* The rest is for a problem's `create`. A `key` is "section.key", of any section. */

/* An inactive direction has one cell, is periodic, and spans [-0.5, 0.5]. */
typedef struct {
    int dims;
    int cells[3];
    double lower[3], upper[3];
    bool periodic[3];
} ohmstar_grid;

OHMSTAR_API ohmstar_status ohmstar_case_grid(ohmstar_case *c, ohmstar_grid *grid,
                                             ohmstar_error *error);

/* The key's text, or NULL if it has none. It lasts until the case changes. */
OHMSTAR_API const char *ohmstar_case_get(const ohmstar_case *c, const char *key);

OHMSTAR_API ohmstar_status ohmstar_case_number(ohmstar_case *c, const char *key, double *number,
                                               ohmstar_error *error);

OHMSTAR_API ohmstar_status ohmstar_case_positive(ohmstar_case *c, const char *key, double *number,
                                                 ohmstar_error *error);

/* A list of exactly `count` numbers. */
OHMSTAR_API ohmstar_status ohmstar_case_numbers(ohmstar_case *c, const char *key, int count,
                                                double *numbers, ohmstar_error *error);

/* The place of the key's word among `choices`, such as "x, y, z". */
OHMSTAR_API ohmstar_status ohmstar_case_choice(ohmstar_case *c, const char *key,
                                               const char *choices, int *index,
                                               ohmstar_error *error);

/* A preset that depends on other keys: "section.key=value", formatted as by printf. */
OHMSTAR_API ohmstar_status ohmstar_case_preset(ohmstar_case *c, ohmstar_error *error,
                                               const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Returns OHMSTAR_BAD_INPUT, with the key, its value and its file and line before the reason. */
OHMSTAR_API ohmstar_status ohmstar_case_refuse(const ohmstar_case *c, const char *key,
                                               ohmstar_error *error, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* These add to a problem what its struct has no room for. The functions are called as `initial` is,
 * with the same context. */

/* Says that `boundary`, or else `initial`, depends on at->t. Fixed boundaries and nozzles then take
 * it anew at the time of every stage, and the tracers too. */
OHMSTAR_API void ohmstar_case_move_boundary(ohmstar_case *c);

typedef double ohmstar_scalar_function(void *context, const ohmstar_point *at);

/* Adds a tracer, whose function gives its fraction at the start and in fixed boundaries. */
OHMSTAR_API ohmstar_status ohmstar_case_add_tracer(ohmstar_case *c, const char *name,
                                                   ohmstar_scalar_function *fraction,
                                                   ohmstar_error *error);

/* Gives the force and the heating in the gas's frame, for a unit volume and time. Both arrive
 * zeroed. `tracers` has the fractions, in the order of the case. It is also called for the ghost
 * cells round each tile. */
typedef void ohmstar_source_function(void *context, const ohmstar_point *at,
                                     const ohmstar_state *state, const double *tracers,
                                     double force[3], double *heating);

/* Adds its sources to those of the keys. No device can call it, so the run uses only cores. */
OHMSTAR_API void ohmstar_case_add_sources(ohmstar_case *c, ohmstar_source_function *sources);

/* Uniform in [-1, 1), and a function of the seed and the cell alone. */
OHMSTAR_API double ohmstar_noise(double seed, const int cell[3]);

#ifdef __cplusplus
}
#endif
#endif
