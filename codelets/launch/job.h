/* What one task is to do to one tile. */
#ifndef OHMSTAR_LAUNCH_JOB_H
#define OHMSTAR_LAUNCH_JOB_H

#include "halo/exchange.h"

/* The operations, in the order in which a task that has several does them. */
enum {
    OP_UNPACK_MEANS = 1 << 0,
    OP_RECOVER = 1 << 1,
    OP_IMPLICIT = 1 << 2,
    OP_OBSERVE = 1 << 3,
    OP_MEASURE = 1 << 4,
    OP_PACK_PRIMITIVES = 1 << 5,
    OP_UNPACK_PRIMITIVES = 1 << 6,
    OP_FLUX = 1 << 7,
    OP_EMF = 1 << 8,
    OP_UPDATE = 1 << 9,
    OP_SENSOR = 1 << 10,
    OP_PACK_MEANS = 1 << 11,
    OP_SAVE = 1 << 12
};

/* A tile's data: each is one allocation and one handle. */
enum slot {
    SLOT_START, /* the means at the start of the step */
    SLOT_STAGE, /* and of the stage */
    SLOT_PRIMITIVES,
    SLOT_FLAGS,
    SLOT_POINT, /* conserved point values, where recover and implicit are separate tasks */
    SLOT_KICKS,
    SLOT_LEDGER,
    SLOT_CELL_RATES,
    SLOT_FACE_RATES,
    SLOT_ETA,
    SLOT_STATUS,
    SLOT_TOTALS,
    SLOT_OBSERVED, /* the last two belong to an export */
    SLOT_SAVED,
    ARRAYS,
    SLOT_INCOMING = ARRAYS,
    SLOT_OUTGOING = SLOT_INCOMING + PIECES,
    SLOT_SCRATCH = SLOT_OUTGOING + PIECES, /* the worker's */
    SLOTS
};

enum halo { HALO_MEANS, HALO_PRIMITIVES, HALOS };

struct implicit_stage {
    double diagonal;
    struct terms earlier;
    int kick_field;
};

/* What lies between two updates of the means: one recovery, the implicit stages that start from it,
 * and one explicit rate. */
struct round {
    int number;
    bool last;
    int stages;
    struct implicit_stage stage[2];
    struct terms final_kicks; /* with the last stage's own weight after them */
    bool keeps_rates;         /* later rounds read this one's rate */
    int rate;                 /* its place among those kept */
    double reuse;             /* the weight of (stage - start) in the update */
    struct terms rates;       /* `field` holds a rate's place */
};

struct job {
    const struct setup *setup;
    const struct round *round;
    unsigned ops;
    unsigned step;
    double dt;
    bool keeps_current;
    bool exports; /* the primitives in question are an observation's */
};

#endif
