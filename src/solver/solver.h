/* One rank's part of the solution. Calls submit tasks and return, unless they say that they wait.
 * Every rank makes the same calls in the same order, from one thread; only the halos communicate,
 * so a status or a report speaks for this rank alone. */
#ifndef OHMSTAR_SOLVER_SOLVER_H
#define OHMSTAR_SOLVER_SOLVER_H

#include "case/scales.h"
#include "grid/region.h"
#include "solver/drive.h"
#include "solver/instant.h"
#include "solver/totals.h"

struct solver;

/* What a run will take. It needs no running StarPU, and allocates nothing that grows with the grid.
 */
struct solver_size {
    int tile[3];
    long tiles;     /* in all */
    double bytes;   /* on this rank, at the peak */
    double reserve; /* what it may take beyond that, if only of addresses */
};

struct solver_size solver_size(const struct settings *settings, const struct scales *scales,
                               struct solver_team team);

/* Needs a started runtime. It submits nothing, so ranks can agree on its status. */
ohmstar_status solver_create(const struct settings *settings, const struct scales *scales,
                             struct solver_team team, struct solver **created,
                             ohmstar_error *error);

/* Waits for all tasks. Every report and export must have been finished. */
void solver_free(struct solver *solver);

/* Averages the problem's initial state, and waits. An unphysical state is bad input. */
ohmstar_status solver_initialise(struct solver *solver, ohmstar_error *error);

typedef ohmstar_status saved_reader(void *context, const char *variable,
                                    const struct region *region, double *values,
                                    ohmstar_error *error);

/* Saved variables by name. To read one that it does not hold is bad input. */
struct saved_source {
    bool (*holds)(void *context, const char *variable);
    saved_reader *read;
    void *context;
};

/* Takes the place of solver_initialise, and waits. After a failure it may be called again. */
ohmstar_status solver_restore(struct solver *solver, struct saved_source saved,
                              ohmstar_error *error);

/* The first exchange of halos, once all ranks have initialised or restored. */
void solver_begin(struct solver *solver, struct instant at);

/* One step of length `dt`, which ends at `time`. `number` counts from 1 at t = 0. */
struct instant solver_step(struct solver *solver, long number, double time, double dt);

/* For the steps that follow. */
void solver_drive(struct solver *solver, struct drive drive);

/* Whether a boundary that moves has met a value that no gas can have. */
ohmstar_status solver_boundary_error(const struct solver *solver, ohmstar_error *error);

/* Waits until all that was submitted is done. */
void solver_wait(struct solver *solver);

struct failure {
    long step; /* negative: none */
    int cell[3];
    int cause; /* CAUSE_* */
};

/* Plain data, which may be sent between ranks. */
struct report {
    long floors, failed_solves; /* since the report before */
    long fallbacks; /* values replaced by a mean or a line to keep them physical, likewise */
    long limited_fluxes;
    unsigned haste;         /* of the fastest source so far; see fields/haste.h */
    struct failure failure; /* the first so far */
    bool device_failed;     /* see solver_device_error */
    bool measured;
    struct totals totals; /* where measured */
};

struct pending_report;

/* Asks for a report on the state after the steps submitted so far. It is no barrier. Waiting for
 * the report of a few steps ago is what bounds the submitted tasks. */
struct pending_report *solver_request_report(struct solver *solver, bool measure);
/* Waits, and frees `pending`. */
struct report solver_await_report(struct pending_report *pending);
void report_merge(struct report *into, const struct report *other);
const char *solver_device_error(void);

/* A copy of this rank's tiles as they are after the steps submitted so far. Stepping goes on while
 * any one thread reads it. */
struct export;

/* For reading these variables. */
struct export *solver_export_fields(struct solver *solver, variable_set variables);
struct export *solver_export_saved(struct solver *solver);

/* The saved variables are all that the next step reads. */
int export_variable_count(const struct export *saved);
const char *export_variable_name(const struct export *saved, int variable);
/* One more than the cells along a face field's own axis, unless that axis is periodic. */
void export_variable_extent(const struct export *saved, int variable, int extent[3]);

int export_tile_count(const struct export *export);
/* `variable` is an enum variable, or a saved variable's number. */
struct region export_region(const struct export *export, int tile, int variable);
/* Waits for the tile's copy. */
void export_read(struct export *export, int tile, int variable, double *values);
/* Until it is given the flux function of a tile, which it then owns, the export reads in its place
 * the change from the cell before along x, or in the first column along y. */
bool export_has_flux_function(const struct export *export);
void export_keep_flux_function(struct export *export, const struct patch *tiles);

/* Frees one tile's copy early. */
void export_release(struct export *export, int tile);
void export_free(struct export *export);

#endif
