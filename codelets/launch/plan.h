/* A plan is a job as a list of launches. A device runs them one after another. A CPU runs those of
 * one sweep together, a row or a few of each in turn, so that what they hand on stays in cache. The
 * data that a task accesses, and how, is read off its plan. */
#ifndef OHMSTAR_LAUNCH_PLAN_H
#define OHMSTAR_LAUNCH_PLAN_H

#include "kernel/list.h"
#include "kernel/march.h"
#include "launch/layout.h"

enum { MAX_LAUNCHES = 76, MAX_EXCHANGES = 3 };
enum access { NO_ACCESS, READ, WRITE, READ_WRITE };

/* The face B reaches three cells ahead of the centre that it is interpolated to. */
enum { POINT_LAG = 3 };
/* How far behind the fluxes the rates of cells and faces are ready. */
enum { CELL_RATE_LAG = 1, FACE_RATE_LAG = 3 };

struct array {
    enum slot slot;
    struct view view;
};

struct launch {
    enum kernel kernel;
    int sweep;
    bool paired;      /* its sweep takes two rows of two planes in a band */
    int lag;          /* rows and planes behind the sweep's front, for a stencil's sake */
    bool leads;       /* by one along the pass's axis, to be ready on a cell's upper face */
    int axes;         /* how many a device takes at once, each with its box; 0 for one plain box */
    unsigned threads; /* on a device, for each of those */
    enum slot slot[ROLES];
    struct pass pass;
    const struct exchange *exchange; /* instead of the pass, for KERNEL_HALO */
};

struct plan {
    const struct job *job;
    const struct shape *shape;
    bool on_device;
    bool paired; /* the sweep that is being planned */
    int launches, exchanges, sweep;
    long scratch; /* doubles */
    enum access access[SLOTS];
    struct launch launch[MAX_LAUNCHES];
    struct exchange exchange[MAX_EXCHANGES];
};

/* How many rows (axis 1) or planes (axis 2) the launch is behind its sweep's front. */
static inline int launch_lag(const struct launch *launch, int dims, int axis)
{
    return axis < dims ? launch->lag - (launch->leads && axis == launch->pass.axis) : 0;
}

/* How many rows or planes a sweep takes in a band. */
static inline int band_size(bool paired, int dims, int axis)
{
    return 1 + (paired && axis < dims);
}

/* An empty plan. */
void plan_begin(struct plan *plan, const struct job *job, bool on_device);

/* How many an array holds in this run, for each stage. */
int plan_fields(const struct plan *plan, enum slot slot);

/* WRITE promises that nothing of the array's old contents is needed. */
struct array plan_array(struct plan *plan, enum slot slot, enum access access);

/* Worker's scratch over `box`, of which a CPU keeps the last `span` rows in 2D, or planes in 3D. */
struct array plan_scratch(struct plan *plan, const struct box *box, int fields, int span);
/* The same, for values that are read one cell further along an axis. */
struct array plan_carry(struct plan *plan, const struct box *box, int fields, int axis);
/* The same, for values that are read within their plane, up to a row before and after. */
struct array plan_plane_scratch(struct plan *plan, const struct box *box, int fields);
/* The same, over the tile's cells and faces, for values that are read at once. */
struct array plan_row_scratch(struct plan *plan, int fields);
/* The same, kept whole. */
struct array plan_whole_scratch(struct plan *plan, const struct box *box, int fields);

/* Fluxes and edges are needed from cell -1 on, so the primitives and the scratch made from them are
 * aligned there. This starts a CPU's box at that cell, or `unit` cells before it. */
struct box ghost_aligned(const struct plan *plan, struct box box, int unit);

/* What follows starts only when all before it is done. */
void plan_new_sweep(struct plan *plan);
/* The same, for a sweep that reconstructs: neighbouring rows and planes then share their work. */
void plan_paired_sweep(struct plan *plan);

struct launch *plan_launch(struct plan *plan, enum kernel kernel, struct box box, int lag);
/* The launch for one axis of several, which follow in order. A device takes them all in one. */
struct launch *plan_axis_launch(struct plan *plan, enum kernel kernel, int axis, struct box box,
                                int lag);
/* The same, for a device's threads that march along an axis. */
struct launch *plan_march(struct plan *plan, enum kernel kernel, int axis, struct box box,
                          int march);
/* The launch that was planned last, which a device may give more to do. */
struct launch *last_launch(struct plan *plan);
/* The form of KERNEL_FACES or KERNEL_EDGES that is compiled for the run's scheme. */
enum kernel kernel_for_scheme(const struct setup *setup, enum kernel first);

void launch_bind(struct launch *launch, int role, struct array array);
/* Lets the launch read the flags, if the scheme has any. */
void launch_bind_flags(struct plan *plan, struct launch *launch);
/* Likewise for the tables. */
void launch_bind_tables(struct plan *plan, struct launch *launch);

/* `box` with other bounds along an axis, counted from the tile's ends; inactive axes stay. */
struct box box_along(const struct shape *shape, struct box box, int axis, int below, int above);
/* The faces across `axis` that the tile owns. */
struct box owned_faces(const struct shape *shape, int axis);

#endif
