/* A problem: the initial state, and what else the solver may ask about it. */
#ifndef OHMSTAR_PROBLEM_H
#define OHMSTAR_PROBLEM_H

#include "error.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ohmstar_case ohmstar_case;

/* Where and when a state is wanted. Along an inactive direction, x is the middle of the box. */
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
    const char *preset;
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

    /* Reads and checks the parameters, and makes the callbacks' context. */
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

#ifdef __cplusplus
}
#endif
#endif
