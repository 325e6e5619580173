/* Where the values of a tile's arrays lie in memory. */
#ifndef OHMSTAR_LAUNCH_LAYOUT_H
#define OHMSTAR_LAUNCH_LAYOUT_H

#include "launch/job.h"

/* Doubles in the widest vector, and in a cache line. */
enum { ALIGNMENT = 8 };

/* The tile's cells, grown along each active axis. */
struct box grown_box(const struct shape *shape, int below, int above);

struct view array_view(const struct shape *shape, enum slot slot);

/* In doubles. `stages` is how many stages' kicks or rates the array holds. */
long array_length(const struct shape *shape, enum slot slot, int stages);

/* A view of `box` whose rows start aligned. Only `rows` rows and `planes` planes are kept, if those
 * are powers of two, and all if they are 0. */
struct view ring_view(const struct box *box, int rows, int planes);

#endif
