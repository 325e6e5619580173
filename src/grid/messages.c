/* Halos between ranks. */
#include "grid/tiles.h"
#include "launch/operations.h"
#include "runtime/runtime.h"

#include <starpu_mpi.h>

/* A piece is sent again only after the other kind of halo has come back, so one tag serves it. */
long halo_tag(long index, enum halo halo, int piece)
{
    return (index * HALOS + halo) * PIECES + piece;
}

void tiles_exchange(const struct tiles *tiles, enum halo halo, bool whole)
{
    for (long n = 0; n < tiles->count; n++) {
        const struct tile *tile = &tiles->tile[n];
        if (!tile->on_border)
            continue;
        struct exchange x;
        describe_exchange(&x, &tile->setup, halo, whole);
        for (int piece = 0; piece < PIECES; piece++) {
            const struct link *link = &tile->link[piece];
            if (link->rank < 0 || link->rank == tiles->rank)
                continue;
            if (segment_start(&x, piece, x.groups, false) > 0)
                starpu_mpi_irecv_detached(tile->incoming[halo][piece], link->rank,
                                          halo_tag(n, halo, piece), runtime_comm(), NULL, NULL);
            if (segment_start(&x, piece, x.groups, true) > 0)
                starpu_mpi_isend_detached(tile->outgoing[halo][piece], link->rank,
                                          halo_tag(link->index, halo, opposite_piece(piece)),
                                          runtime_comm(), NULL, NULL);
        }
    }
}
