/* What the files of a run have in common. */
#ifndef OHMSTAR_IO_OUTPUT_H
#define OHMSTAR_IO_OUTPUT_H

#include "dissipation.h"

#include "case/scales.h"
#include "runtime/ranks.h"
#include "solver/drive.h"

struct output {
    const struct settings *settings;
    const char *case_text; /* the same on all ranks */
    struct ranks ranks;    /* used by one thread at a time */
    int tile[3];
    bool parallel; /* whether the ranks write together */
};

/* The variables whose values a file could not give as numbers. */
enum { FLAW_NOT_FINITE, FLAW_BEYOND_SINGLE, FLAWS };
struct flaws {
    variable_set of[FLAWS];
};

/* How far a run has come. Counts run from t = 0, across resumes. */
struct milestone {
    long step;
    double time;
    double dt;      /* of the last step; 0 before the first */
    double pending; /* the time that the last step has left to the next one's first solve */
    struct drive drive;
    long snapshots[SNAPSHOT_STREAMS];
    long floors, failed_solves, fallbacks, limited_fluxes;
    double max_div_b;
    struct dissipation dissipation;
    struct scales scales; /* of the state at t = 0 */
};

#endif
