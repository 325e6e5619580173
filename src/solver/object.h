/* The solver, as its own files see it. */
#ifndef OHMSTAR_SOLVER_OBJECT_H
#define OHMSTAR_SOLVER_OBJECT_H

#include "stepper/stepper.h"

struct solver {
    const struct settings *settings;
    struct stepper stepper;
    bool fresh;                     /* the flags are still to be found */
    unsigned (*seen)[STATUS_WORDS]; /* each tile's counters at the last report */
};

/* A tile's arrays and fixed halos in main memory, for the host to fill. */
struct host_tile {
    const struct settings *settings;
    const struct tile *tile;
    double *array[ARRAYS];
    double *fixed[HALOS][PIECES];
    ohmstar_error error;
};

/* Each records the first unphysical state that it meets in host->error. */
void fill_initial_state(struct host_tile *host);
void fill_surroundings(struct host_tile *host); /* fixed boundaries and eta */

/* Where a saved variable lives during a run. */
struct saved_place {
    enum slot slot;
    int field;
};
struct saved_place saved_place(int variable);
struct region saved_region(const struct tile *tile, int variable);

#endif
