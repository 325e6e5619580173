/* A sweep follows some two hundred rows of arrays at once, far more than a processor can foresee.
 * The light kernels would wait for them, while reconstruction leaves the memory idle. So the sweep
 * lists the rows that its next turn needs, and reconstruction fetches them as it goes. */
#ifndef OHMSTAR_BACKENDS_LOOKAHEAD_H
#define OHMSTAR_BACKENDS_LOOKAHEAD_H

#include <stddef.h>
#include <stdint.h>

struct launch;
struct memory;
struct shape;

enum { ROWS_AT_ONCE = 5, MAX_STREAMS = 60 * ROWS_AT_ONCE };

/* One field in one plane of an array, which moves with the sweep's front. Addresses are integers,
 * since the last ones lie past their arrays. */
struct stream {
    uintptr_t origin;
    long plane_bytes;
    int ring;
    int row, plane; /* from the front */
};

struct lookahead {
    int count, taken;
    uintptr_t address[MAX_STREAMS]; /* of cell 0 in the row that is wanted next */
    long row_bytes[MAX_STREAMS];
    struct stream stream[MAX_STREAMS];
};

void lookahead_plan(struct lookahead *ahead, const struct shape *shape, const struct launch *launch,
                    const struct memory *memory, int launches);
void lookahead_start_plane(struct lookahead *ahead, int j, int k);
void lookahead_next_row(struct lookahead *ahead);

/* ROWS_AT_ONCE addresses, or NULL when this turn has no more. */
static inline const uintptr_t *lookahead_take(struct lookahead *ahead)
{
    if (ahead->taken == ahead->count)
        return NULL;
    ahead->taken += ROWS_AT_ONCE;
    return ahead->address + ahead->taken - ROWS_AT_ONCE;
}

#endif
