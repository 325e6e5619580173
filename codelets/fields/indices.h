/* A tile's arrays, and the places of the fields in them. Kernels need these as constants; all else
 * about a field is in table.c. Index i of a face field is the lower face of cell i. */
#ifndef OHMSTAR_FIELDS_INDICES_H
#define OHMSTAR_FIELDS_INDICES_H

/* What a run has beyond the plain scheme, as bits. They decide which fields exist. */
enum {
    WITH_FLAGS = 1 << 0,
    WITH_ETA_FIELD = 1 << 1,
    WITH_ENTROPY = 1 << 2,
    WITH_WEIGHTS = 1 << 3,
    WITH_CYLINDER = 1 << 4,
    WITH_ETA_OF_STATE = 1 << 5,
    WITH_SOURCES = 1 << 6, /* formulas, a callback or the driver */
    WITH_OPEN_BOUNDARY = 1 << 7,
    WITH_OHM_IN_STATE = 1 << 8, /* a step's formulas read the current or eta */
    WITH_ETA_OF_CURRENT = 1 << 9,
    WITH_ANOMALOUS_ETA = 1 << 10,
    WITH_SOURCE_BOOKS = 1 << 11, /* it has sources, or had them before a resume */
    WITH_DRIVER = 1 << 12,
    WITH_TRACER = 1 << 13 /* and the next bits, one for each tracer */
};

enum { MAX_TRACERS = 8 };

/* Each array is one allocation and one StarPU handle. */
enum slot {
    SLOT_START, /* the means at the start of the step */
    SLOT_STAGE, /* and of the stage */
    SLOT_PRIMITIVES,
    SLOT_FLAGS,
    SLOT_POINT, /* conserved point values, where recover and implicit are separate tasks */
    SLOT_INCREMENTS,
    SLOT_CURRENT, /* the conduction current, J - q v */
    SLOT_REPAIRS,
    SLOT_BUDGET,
    SLOT_CELL_RATES,
    SLOT_FACE_RATES,
    SLOT_ETA,
    SLOT_TABLES, /* see kernel/tables.h */
    SLOT_STATUS,
    SLOT_TOTALS,
    SLOT_OBSERVED, /* this and the next belong to an export */
    SLOT_SAVED,
    SLOT_DRIVING, /* a stage's modes, which all tiles share; see source/driving.h */
    ARRAYS,

    /* A task's other data: a halo from and to each neighbour, and the worker's scratch. */
    SLOT_INCOMING = ARRAYS,
    SLOT_OUTGOING = SLOT_INCOMING + 27,
    SLOT_SCRATCH = SLOT_OUTGOING + 27,
    SLOTS
};

/* Conserved means: eight over the cell, and B over the faces. Fluxes and cell rates have the first
 * eight. */
enum { F_D, F_M, F_ENERGY = 4, F_E, F_B = 8, CELL_FIELDS = 8, MEAN_FIELDS = 11 };

/* The momentum and the energy, which the gas and the field share. */
enum { TOTALS = 4 };

/* Scalars ride on the mass flux. They come last in each array, so a run without them has no room
 * for them. The first is the entropy, whose mean holds gamma n and its primitive n. The others are
 * tracers, whose means hold D times the fraction and their primitives the fraction. */
enum { F_SCALAR = MEAN_FIELDS, F_SCALAR_FLUX = CELL_FIELDS, FIRST_TRACER = 1 };

/* Conserved point values have the centred B, and then the floor of the pressure. The surplus is
 * the energy that cold gas does not take for heat; it is negative where the gas is warm. */
enum { F_LEAST_PRESSURE = MEAN_FIELDS, POINT_FIELDS, F_SURPLUS = POINT_FIELDS, F_POINT_SCALAR };

/* Primitive point values. E and the centred B lie where they do among the means. The increment is
 * the step's whole implicit change of E. Until the last stage writes it, its place holds the change
 * of u that is foreseen for the next stage. */
enum {
    F_RHO,
    F_U,
    F_P = 4,
    F_FACE_B = 11,
    F_INCREMENT = 14,
    F_FORESEEN = F_INCREMENT,
    F_ENTROPY_SOURCE = 17,
    F_ETA,
    F_PRIMITIVE_SCALAR,
    F_TRACER = F_PRIMITIVE_SCALAR + FIRST_TRACER,
    F_CURRENT = F_TRACER + MAX_TRACERS
};

/* An observation is the primitives up to the face B, eta, the tracers, and these. */
enum { F_SEEN_CURRENT = 14, F_SEEN_DIV_B = 17, F_SEEN_FLAG = F_PRIMITIVE_SCALAR, OBSERVED_FIELDS };

/* After the current come the parts of the eta under which it was measured. */
enum { F_ANOMALOUS_BEFORE = 3, F_ETA_BEFORE };

/* What a cell has gained since t = 0: through the boundaries, and from the sources and the driver.
 */
enum {
    F_CROSSED_MASS,
    F_CROSSED_ENERGY,
    F_SOURCED_ENERGY,
    F_DRIVEN_ENERGY,
    F_SOURCED_MOMENTUM,
    F_DRIVEN_MOMENTUM = F_SOURCED_MOMENTUM + 3, /* the driver's part of that */
    BUDGET_FIELDS = F_DRIVEN_MOMENTUM + 3
};

/* What repairs have added to a cell, what they are about to add, and whether this round has needed
 * a serious one. The debt is the energy that cold gas is left short of its entropy's. */
enum {
    F_ADDED_MASS,
    F_ADDED_ENERGY,
    F_OWED_MASS,
    F_OWED_ENERGY,
    F_REPAIRED,
    F_OWED_ENTROPY,
    F_DEBT
};

#endif
