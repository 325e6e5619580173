/* The scheme's run-time choices, as the kernels see them. */
#ifndef OHMSTAR_PHYSICS_OPTIONS_H
#define OHMSTAR_PHYSICS_OPTIONS_H

enum { EOS_IDEAL, EOS_TAUB };
enum { RIEMANN_MHLLC, RIEMANN_MHLL };
enum { FALLBACK_NONE, FALLBACK_WENO3, FALLBACK_LINEAR, FALLBACK_AUTO };
enum {
    BOUNDARY_PERIODIC,
    BOUNDARY_OUTFLOW,
    BOUNDARY_REFLECT,
    BOUNDARY_FIXED,
    BOUNDARY_MIRROR,
    BOUNDARY_NO_SLIP,
    BOUNDARY_AXIS,
    BOUNDARY_KINDS
};

/* A bit for each kind of boundary whose ghost cells are mirror images. */
enum {
    MIRRORED_KINDS =
        1 << BOUNDARY_REFLECT | 1 << BOUNDARY_MIRROR | 1 << BOUNDARY_NO_SLIP | 1 << BOUNDARY_AXIS
};

/* What a mean is weighted with. In a cylinder that is 1, R, R and R^2, of which the last two serve
 * fields that are odd across the axis. Elsewhere all are alike. */
enum weighting { BY_LENGTH, BY_VOLUME, BY_ODD_VOLUME, BY_MOMENT, WEIGHTINGS };

/* How far a cell falls back. The last two also take MHLL. A cell's flag is its grade, negated where
 * that holds for the gas alone and the field keeps fourth order. */
enum { GRADE_SMOOTH, GRADE_WENO3, GRADE_MINMOD, GRADE_MHLL, GRADE_FIRST_ORDER, GRADES };

#endif
