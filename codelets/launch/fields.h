/* The fields of a tile's arrays. Index i of a face field is the lower face of cell i. */
#ifndef OHMSTAR_LAUNCH_FIELDS_H
#define OHMSTAR_LAUNCH_FIELDS_H

/* Conserved means: eight over the cell, and B over the faces. Fluxes and cell rates
 * have the first eight. */
enum { F_D, F_M, F_ENERGY = 4, F_E, F_B = 8, CELL_FIELDS = 8, MEAN_FIELDS = 11 };

/* Conserved point values have the centred B, and then the floor of the pressure. */
enum { F_LEAST_PRESSURE = MEAN_FIELDS, POINT_FIELDS };

/* Primitive point values. E and the centred B lie where they do among the means. The kick is the
 * step's whole implicit change of E. */
enum { F_RHO, F_U, F_P = 4, F_FACE_B = 11, F_KICK = 14, PRIMITIVE_FIELDS = 17 };

/* An observation is the primitives up to the face B, and these. */
enum { F_SEEN_CURRENT = 14, F_SEEN_DIV_B = 17, F_SEEN_FLAG, OBSERVED_FIELDS };

/* The ledger: the mean conduction current of a step, what repairs have added, and the mass and
 * energy that they are about to add. */
enum { F_CURRENT, F_ADDED_MASS = 3, F_ADDED_ENERGY, F_OWED, LEDGER_FIELDS = 7 };

/* What a checkpoint holds after the means. */
enum { F_SAVED_U = MEAN_FIELDS, F_SAVED_FLAG = 14, F_SAVED_LEDGER, SAVED_FIELDS = 20 };

/* The values of the flag field. */
enum { FLAG_SMOOTH, FLAG_SHARP };

/* A tile's status, as unsigned integers. The counters wrap. */
enum {
    STATUS_FLOORS,
    STATUS_FAILED_SOLVES,
    STATUS_FALLBACKS,
    STATUS_FAILURE_STEP,
    STATUS_FAILURE, /* CAUSES times the cell's number in its tile, plus the cause */
    STATUS_WORDS = 8
};
#define NO_FAILURE 0xffffffffU
enum { CAUSE_NOT_FINITE, CAUSE_DENSITY, CAUSE_ENERGY, CAUSE_UNSOLVED, CAUSES };

/* What is measured: sums over cells, then maxima. */
enum {
    Q_MASS,
    Q_MOMENTUM,
    Q_ENERGY = 4,
    Q_MAGNETIC,
    Q_ELECTRIC = 8,
    Q_KINETIC,
    Q_ADDED_MASS,
    Q_ADDED_ENERGY,
    Q_FLAGGED,
    Q_FIRST_MAXIMUM,
    Q_DIV_B = Q_FIRST_MAXIMUM,
    Q_B_SQUARED,
    Q_LORENTZ,
    Q_VY,
    Q_MINUS_VY,
    Q_MINUS_RHO,
    Q_MINUS_P,
    QUANTITIES
};

#endif
