/* Moves exported tiles into a dataset. A rank handles one variable of one strip at a time: a strip
 * is a run of its tiles along x, which makes for few and long writes. */
#ifndef OHMSTAR_IO_TRANSFER_H
#define OHMSTAR_IO_TRANSFER_H

#include "dataset.h"
#include "solver/solver.h"

enum { MOST_FIELDS = 64 };

/* The cells that a file keeps along one axis: first, first + stride and so on, up to last. */
struct sampling {
    int first, stride, last;
};

struct transfer {
    struct export *export;
    struct sampling sampling[3];
    bool timed; /* whether the variables have a time dimension before z, y and x */
    int fields;
    int source[MOST_FIELDS]; /* in the export */
    int target[MOST_FIELDS]; /* in the dataset */
};

/* All ranks call this together. It releases the export's tiles as it goes. */
void transfer_tiles(struct dataset *dataset, const struct transfer *transfer);

static inline size_t region_size(const struct region *region)
{
    return (size_t)region->count[0] * (size_t)region->count[1] * (size_t)region->count[2];
}

#endif
