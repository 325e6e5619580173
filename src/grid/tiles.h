/* A rank's tiles, their StarPU handles, and the halos between them. */
#ifndef OHMSTAR_GRID_TILES_H
#define OHMSTAR_GRID_TILES_H

#include "grid/tiling.h"
#include "stepper/tableau.h"

#include <starpu.h>

/* The tile beyond a piece. */
struct link {
    int rank;   /* negative: there is none */
    long index; /* among that rank's tiles */
};

struct tile {
    int at[3];
    long number; /* in the whole grid */
    struct region region;
    struct setup setup;
    bool on_border; /* of the rank's region */
    struct link link[PIECES];
    starpu_data_handle_t array[ARRAYS];
    /* What comes from a tile of this rank is that tile's own outgoing handle. What comes through a
     * fixed boundary is written once. */
    starpu_data_handle_t incoming[HALOS][PIECES], outgoing[HALOS][PIECES];
};

struct tiles {
    struct tiling tiling;
    int rank;
    long count;
    struct tile *tile;
};

struct setup setup_of(const struct settings *settings, struct shape shape);

/* In doubles; 0 for what the case does not need. */
long tile_array_length(const struct setup *setup, const struct rounds *rounds, bool fused,
                       enum slot slot);
long piece_length(const struct setup *setup, enum halo halo, int piece, bool outgoing);
bool piece_is_fixed(const struct shape *shape, int piece);

/* Registers the handles. StarPU allocates each where it is first written. */
bool tiles_create(struct tiles *tiles, const struct settings *settings, const struct rounds *rounds,
                  struct tiling tiling, int rank);
void tiles_free(struct tiles *tiles);

starpu_data_handle_t tile_register(const struct tile *tile, long length);

/* The tag of the messages that fill a piece of a rank's tile. */
long halo_tag(long index, enum halo halo, int piece);

/* Posts the sends and receives of the pieces that cross to other ranks. */
void tiles_exchange(const struct tiles *tiles, enum halo halo, bool whole);

#endif
