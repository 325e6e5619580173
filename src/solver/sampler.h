/* A problem's callbacks, as point values and as means over cells and faces. */
#ifndef OHMSTAR_SOLVER_SAMPLER_H
#define OHMSTAR_SOLVER_SAMPLER_H

#include "solver/host_tile.h"

/* Of a density or a pressure, in the user's units. */
#define LARGEST_INPUT 1e100

struct sampler {
    const struct settings *settings;
    const struct grid_settings *grid;
    const ohmstar_problem *problem;
    void *context;
    ohmstar_state_function *state;
    const struct setup *setup;
    struct units inverse_unit;
    const int *origin;    /* the global cell that is cell 0 */
    ohmstar_error *error; /* keeps the first refusal */
    bool moving;          /* it is a boundary's, at `time` */
    double time;
    bool keeps_e; /* of the last sample */
};

/* Of the initial state, or of the fixed boundaries. */
struct sampler sampler_for(struct host_tile *host, bool boundary);

/* Beyond a periodic end, that of the cell which it repeats. */
ohmstar_point centre_of(const struct sampler *s, struct cell c);
/* To the lower or upper face of the point's cell, with the same bits from either side of it. */
ohmstar_point on_face(const struct sampler *s, ohmstar_point at, int axis, int upper);

void sampler_refuse(const struct sampler *s, const ohmstar_point *at, const char *what,
                    double value);

/* Units are powers of two, so their inverses are exact. */
INLINE struct primitive primitive_of(const ohmstar_state *state, const struct units *inverse_unit)
{
    const double to_u = 1 / sqrt(1 - dot3(state->v, state->v));
    struct primitive V;
    V.rho = state->rho * inverse_unit->of[ENERGY_DENSITY];
    V.p = state->p * inverse_unit->of[ENERGY_DENSITY];
    UNROLL
    for (int d = 0; d < 3; d++) {
        V.u[d] = to_u * state->v[d];
        V.B[d] = state->B[d] * inverse_unit->of[MAGNETIC_FIELD];
        V.E[d] = state->E[d] * inverse_unit->of[FIELD_STRENGTH];
    }
    if (!state->has_E)
        cross3(V.B, state->v, V.E);
    return V;
}

/* This and the means are in the kernels' unit. */
struct primitive sample(struct sampler *s, const ohmstar_point *at);

struct gas_means {
    double rho, p;
};
/* Puts all of the cell's means but its faces'. */
struct gas_means cell_means(struct sampler *s, struct cell c, struct values means);

/* With the scalars, if the run has any. */
void put_sample(const struct sampler *s, const ohmstar_point *at, struct values primitives,
                const struct primitive *V);

/* The means of a cell that holds this state throughout, likewise. */
void put_uniform_means(const struct sampler *s, const ohmstar_point *at, struct values means,
                       const struct primitive *V);

/* Of B on the cell's lower face. */
double face_mean(struct sampler *s, struct cell c, int axis);

#endif
