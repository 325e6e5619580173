/* The solver, as its own files see it. */
#ifndef OHMSTAR_SOLVER_OBJECT_H
#define OHMSTAR_SOLVER_OBJECT_H

#include "fields/counters.h"
#include "solver/drive.h"
#include "solver/instant.h"
#include "source/callback.h"
#include "stepper/stepper.h"

#include <stdatomic.h>

struct own_callback {
    struct source_callback callback; /* first, so that its function finds the rest */
    const struct settings *settings;
};

struct solver {
    const struct settings *settings;
    unsigned features; /* WITH_* */
    struct units unit;
    struct stepper stepper;
    struct instant at;              /* after the steps submitted so far */
    bool fresh;                     /* the flags are still to be found */
    bool stepped;                   /* the primitives are a stage's, with their ghost cells */
    unsigned (*seen)[STATUS_WORDS]; /* each tile's counters at the last report */
    bool lacks_eta;                 /* so is a resistivity of the state */

    struct own_callback callback;
    struct driver *driver; /* or NULL */
    struct drive drive;
    starpu_data_handle_t modes; /* of the last stage */
    struct {
        atomic_bool claimed,
            failed; /* by the first thread to meet a bad value; and once it has said what */
        ohmstar_error error;
    } boundary;
};

#endif
