/* Writes snapshots and checkpoints on another thread, while stepping goes on. */
#ifndef OHMSTAR_IO_WRITER_H
#define OHMSTAR_IO_WRITER_H

#include "output.h"
#include "solver/solver.h"

#include <pthread.h>
#include <stdatomic.h>

/* The files of one step. Either export may be NULL. */
struct delivery {
    struct export *snapshot, *checkpoint;
    unsigned streams; /* a bit for each that the snapshot is for */
    struct milestone at;
};

/* Starts zeroed, but for `output`. */
struct writer {
    const struct output *output;
    struct delivery delivery;
    pthread_t thread;
    bool started;
    atomic_bool busy;
    ohmstar_error error;
    struct flaws flaws; /* of all its snapshots, on any rank; to be read while it is idle */
};

/* All ranks deliver the same files. The writer must be idle, and frees the exports. */
void writer_deliver(struct writer *writer, const struct delivery *delivery);

bool writer_busy(const struct writer *writer);

/* Waits until it is idle, and returns its first failure, which is the same on all ranks. */
ohmstar_status writer_wait(struct writer *writer, ohmstar_error *error);

void delivery_free(struct delivery *delivery);

#endif
