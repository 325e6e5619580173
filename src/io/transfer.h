/* Moves exported tiles into a dataset, one variable at a time. Ranks first trade values so that
 * each has one stretch of the file. Given tiles, the libraries would read and rewrite all around
 * them. */
#ifndef OHMSTAR_IO_TRANSFER_H
#define OHMSTAR_IO_TRANSFER_H

#include "dataset.h"
#include "solver/solver.h"

enum { MOST_FIELDS = 64 };

/* The fewest values that are worth a rank's while: HDF5 moves 64 KiB for any access below that. */
enum { SHORTEST_STRETCH = 1 << 14 };

/* The cells that a file keeps along one axis: first, first + stride and so on, up to last. */
struct sampling {
    int first, stride, last;
};

/* What a rank's values of a field include. Huge and tiny ones are finite, but beyond a float. */
struct value_range {
    bool has_not_finite, has_huge, has_tiny;
};

struct transfer {
    struct export *export;
    struct sampling sampling[3];
    /* Whether the variables have four dimensions. With three, the first is z, or else the time on a
     * grid that has no third direction. */
    bool timed;
    int fields;
    int source[MOST_FIELDS];               /* in the export */
    int target[MOST_FIELDS];               /* in the dataset */
    struct value_range range[MOST_FIELDS]; /* found on the way */
};

/* All ranks call this together. */
void transfer_tiles(struct dataset *dataset, struct transfer *transfer);

#endif
