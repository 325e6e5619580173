/* A pass is one kernel over one box of cells: the description of a launch that the CPU, CUDA and
 * OpenCL all work from. It holds no pointer, so that a device takes it by value. */
#ifndef OHMSTAR_KERNEL_PASS_H
#define OHMSTAR_KERNEL_PASS_H

#include "fields/dimension.h"
#include "fields/indices.h"
#include "physics/ohm.h"

/* Where kernels find the description of their launch. */
#ifdef __OPENCL_VERSION__
#define CONSTANT __constant
#else
#define CONSTANT
#endif

enum { GHOSTS = 3, MAX_STAGES = 7, ROLES = 15 };

/* In cells from the tile's first; `upper` is one past the last. */
struct box {
    int lower[3], upper[3];
};

struct shape {
    int dims;
    int cells[3];
    int boundary[3][2]; /* BOUNDARY_PERIODIC wherever a tile lies beyond */
    int nozzle[3][2];   /* parts of that boundary may be fixed */
    int wraps;          /* along x the tile is its own neighbour */
};

/* An array holds its fields for some stages, or for none if the run does without it. */
struct extent {
    unsigned char fields, stages;
    unsigned char below, above; /* ghost cells */
};

enum program { PROGRAM_ETA, PROGRAM_SOURCES, PROGRAM_COLUMNS, PROGRAMS };

/* Users see a tracer within `least` and `most`, and the scheme within `slack` of them. That is 0
 * but at a smooth extremum, which would lose its order without it. */
struct tracer_range {
    double least, most;
    double slack[2];
};

/* What is the same for all tasks of all tiles of one shape. */
struct setup {
    struct shape shape;
    int grid_cells[3];
    unsigned features; /* WITH_* */
    struct extent extent[ARRAYS];
    int order, riemann, fallback;
    int first_scalar, scalars; /* the numbers of those that ride on the mass flux: the first, and
                                  one past the last */
    struct tracer_range tracer[MAX_TRACERS];
    int program[PROGRAMS], programs_length; /* where each lies from the tables' origin, or 0 */
    int columns;                            /* of the history, that the last program gives */
    int wavenumbers;                        /* of the driver along an axis, with 0 among them */
    unsigned long callback;                 /* the address of a struct source_callback, or 0 */
    int table_rows;                         /* for each axis */
    struct units unit;

    struct gas gas;
    double inverse_width[3]; /* on a grid without weights */
    double settled_eta;      /* see settle_observed */
    double eta, eta_anomalous, current_threshold;
    double current_lag; /* see physics/resistivity.h */
};

INLINE int tracer_count(const CONSTANT struct setup *setup)
{
    return setup->scalars > FIRST_TRACER ? setup->scalars - FIRST_TRACER : 0;
}

/* With flags, the point fluxes end with the gas's own part of the totals. */
INLINE int gas_flux_field(const CONSTANT struct setup *setup)
{
    return F_SCALAR_FLUX + setup->scalars;
}

/* Field f of cell (i, j, k) lies at
 *     origin + f field + i + (j & ring[0]) stride[0] + (k & ring[1]) stride[1].
 * A ring of -1 is a whole array; a small one keeps only the last few rows or planes. */
struct view {
    long origin, field, stride[2];
    int ring[2];
};

/* A weighted sum over earlier stages. */
struct terms {
    int count;
    int field[MAX_STAGES]; /* where each stage's values start */
    double weight[MAX_STAGES];
};

struct pass {
    struct box box;
    int axis;
    struct box axis_box[3]; /* in place of the box, where a device takes the axes from `axis` on */
    int across;             /* reconstruct: the axis of the faces that the values lie on, or -1 */
    int from, to;           /* first fields in the source and the target */
    unsigned fields;        /* how many, or for reconstruct a bit for each */
    int options;
    int origin[3]; /* the tile's first cell in the whole grid */
    unsigned step;
    double time; /* of the stage */
    double dt, weight;
    double reuse;     /* update: the weight of (stage - start) */
    double elapsed;   /* from the step's start to that time */
    double share;     /* the time for which the step's final sum applies this stage's rate */
    double foresight; /* see struct implicit_stage */
    struct terms terms, final_terms;
    struct view view[ROLES]; /* each kernel names its own roles */
};

#endif
