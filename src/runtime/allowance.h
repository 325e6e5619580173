/* The memory that this process has taken, and what its limits leave it. StarPU waits for ever if an
 * allocation fails, and aborts if a thread does not start, so neither may be tried blindly. */
#ifndef OHMSTAR_RUNTIME_ALLOWANCE_H
#define OHMSTAR_RUNTIME_ALLOWANCE_H

#include <ohmstar/error.h>

struct allowance {
    double resident; /* bytes of its own, without the files that it maps */
    /* Of the limit that leaves the least room; an infinite one if there is none. */
    double limit, used;
    const char *command;
};

struct allowance allowance_now(void);

/* These fail unless there is room for `bytes` more and for `new_threads`. A grid's bytes are
 * allocated by so many `threads`. */
ohmstar_status allowance_for_start(double bytes, int new_threads, ohmstar_error *error);
ohmstar_status allowance_for_grid(const struct allowance *allowance, double bytes, int threads,
                                  int new_threads, ohmstar_error *error);

#endif
