/* The sizes that the initial and the boundary state have, and the settings that follow from them.
 * A checkpoint keeps them. One of format 1 does not, and reads as all 0. */
#ifndef OHMSTAR_CASE_SCALES_H
#define OHMSTAR_CASE_SCALES_H

#include "settings.h"

#include "kernel/pass.h"

struct scales {
    double unit;                          /* of energy density: a power of four */
    double least_density, least_pressure; /* of D and p */
    double field_dominance;               /* the largest energy of E and B over p */
    /* These are found anew at each resume. */
    struct tracer_range tracer[MAX_TRACERS];
    bool had_sources; /* the checkpoint has their books */

    /* These serve the notices at the start, and are not kept. */
    double magnetisation; /* the largest magnetic pressure in the gas's frame over p */
    double fastest;       /* Lorentz factor */
    double threading;     /* the largest square of B through a reflecting wall, over B^2 + p */
};

/* The scheme's keys with each `auto` worked out. */
struct scaled_scheme {
    double unit;
    double density_floor, pressure_floor;
    double beta_floor, cold_beta_floor; /* the second holds where the entropy gives the pressure */
    bool entropy;
};

struct scaled_scheme scale_scheme(const struct scheme_settings *scheme,
                                  const struct scales *scales);

#endif
