/* How kernels count repairs and record a failure. */
#ifndef OHMSTAR_KERNEL_STATUS_H
#define OHMSTAR_KERNEL_STATUS_H

#include "fields/counters.h"
#include "kernel/context.h"

/* The kernels of the explicit half have the status in this role. */
enum { ROLE_STATUS = ROLES - 2 };

#if defined(__OPENCL_VERSION__)
#define STATUS_ADD(word, lanes) atomic_add(word, lanes)
#define STATUS_LOWER(word, value) atomic_min(word, value)
#define STATUS_RAISE(word, value) atomic_max(word, value)
#elif defined(__CUDACC__)
#define STATUS_ADD(word, lanes) atomicAdd(word, lanes)
#define STATUS_LOWER(word, value) atomicMin(word, value)
#define STATUS_RAISE(word, value) atomicMax(word, value)
#else
#define STATUS_ADD(word, lanes) (*(word) += (unsigned)__builtin_popcount(lanes))
#define STATUS_LOWER(word, value) (*(word) = *(word) < (value) ? *(word) : (value))
#define STATUS_RAISE(word, value) (*(word) = *(word) > (value) ? *(word) : (value))
#endif

INLINE GLOBAL unsigned *status_words(struct context ctx, int role)
{
    return (GLOBAL unsigned *)(ctx.memory->of[role] + ctx.pass->view[role].origin);
}

INLINE void status_count(struct context ctx, int role, int counter, mask where)
{
    if (some(where))
        STATUS_ADD(status_words(ctx, role) + counter, lanes_of(where));
}

/* Keeps the first cell of the first step that fails, whatever order cells are visited in. */
INLINE void status_fail(struct context ctx, int role, struct cell c, int cause, mask where)
{
    const unsigned lanes = lanes_of(where);
    if (!lanes)
        return;
    GLOBAL unsigned *status = status_words(ctx, role);
    const unsigned when = 2 * ctx.pass->step + (cause >= CAUSE_NOT_FINITE);
    if (status[STATUS_FAILURE_STEP] < when)
        return;
    for (unsigned left = lanes; !(left & 1); left >>= 1)
        c.i++;
    const CONSTANT int *cells = ctx.setup->shape.cells;
    const unsigned number = (unsigned)((c.k * cells[1] + c.j) * cells[0] + c.i);
    STATUS_LOWER(status + STATUS_FAILURE_STEP, when);
    STATUS_LOWER(status + STATUS_FAILURE, number * CAUSES + (unsigned)cause);
}

#endif
