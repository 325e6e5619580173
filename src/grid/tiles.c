#include "grid/tiles.h"

#include "launch/operations.h"

#include <stdlib.h>

struct setup setup_of(const struct settings *settings, struct shape shape)
{
    const struct physics_settings *physics = &settings->physics;
    const struct scheme_settings *scheme = &settings->scheme;
    struct setup setup = {
        .shape = shape,
        .order = scheme->order,
        .riemann = scheme->riemann,
        .fallback = scheme->fallback,
        .eta_varies = physics->eta_at != NULL,
        .gas = {{physics->eos, physics->gamma, physics->gamma / (physics->gamma - 1)},
                scheme->density_floor,
                scheme->pressure_floor,
                scheme->fallback == FALLBACK_NONE ? 0 : scheme->beta_floor,
                scheme->max_lorentz},
        .eta = physics->eta,
        .eta_anomalous = physics->eta_anomalous,
        .current_threshold = physics->current_threshold};
    if (scheme->fallback != FALLBACK_NONE && scheme->integrator != INTEGRATOR_ARK4)
        setup.settling_time = time_step(settings);
    for (int d = 0; d < 3; d++)
        setup.inverse_width[d] = 1 / cell_width(&settings->grid, d);
    return setup;
}

long tile_array_length(const struct setup *setup, const struct rounds *rounds, bool fused,
                       enum slot slot)
{
    int stages = 1;
    if (slot == SLOT_KICKS)
        stages = rounds->kept_kicks;
    else if (slot == SLOT_CELL_RATES || slot == SLOT_FACE_RATES)
        stages = fused && rounds->kept_rates == 1 ? 0 : rounds->kept_rates;
    else if (slot == SLOT_POINT)
        stages = !fused;
    else if (slot == SLOT_ETA)
        stages = setup->eta_varies;
    return stages ? array_length(&setup->shape, slot, stages) : 0;
}

long piece_length(const struct setup *setup, enum halo halo, int piece, bool outgoing)
{
    struct exchange x;
    describe_exchange(&x, setup, halo, true);
    return segment_start(&x, piece, x.groups, outgoing);
}

bool piece_is_fixed(const struct shape *shape, int piece)
{
    return (piece_crossings(shape, piece) & ~(1 << BOUNDARY_PERIODIC)) == 1 << BOUNDARY_FIXED;
}

starpu_data_handle_t tile_register(const struct tile *tile, long length)
{
    starpu_data_handle_t handle = NULL;
    if (length > 0) {
        starpu_vector_data_register(&handle, -1, 0, (uint32_t)length, sizeof(double));
        starpu_data_set_coordinates(handle, 3, tile->at[0], tile->at[1], tile->at[2]);
    }
    return handle;
}

static void link_tile(const struct tiles *tiles, struct tile *tile, long first)
{
    const struct tiling *tiling = &tiles->tiling;
    for (int piece = 0; piece < PIECES; piece++) {
        struct link *link = &tile->link[piece];
        int beyond[3];
        link->rank =
            tile_neighbour(tiling, tile->at, piece, beyond) ? tile_rank(tiling, beyond) : -1;
        const bool remote = link->rank >= 0 && link->rank != tiles->rank;
        tile->on_border |= remote;
        if (link->rank >= 0)
            link->index = tile_number(tiling, beyond) -
                          (remote ? rank_first_tile(tiling, link->rank) : first);
        for (int halo = 0; halo < HALOS; halo++) {
            if (link->rank >= 0)
                tile->outgoing[halo][piece] =
                    tile_register(tile, piece_length(&tile->setup, halo, piece, true));
            if (remote || piece_is_fixed(&tile->setup.shape, piece))
                tile->incoming[halo][piece] =
                    tile_register(tile, piece_length(&tile->setup, halo, piece, false));
        }
    }
}

bool tiles_create(struct tiles *tiles, const struct settings *settings, const struct rounds *rounds,
                  struct tiling tiling, int rank)
{
    const long first = rank_first_tile(&tiling, rank),
               count = rank_first_tile(&tiling, rank + 1) - first;
    *tiles = (struct tiles){tiling, rank, 0, calloc((size_t)count + 1, sizeof(struct tile))};
    if (!tiles->tile)
        return false;
    tiles->count = count;
    for (struct tile *tile = tiles->tile; tile < tiles->tile + count; tile++) {
        tile->number = first + (tile - tiles->tile);
        tile_numbered(&tiling, tile->number, tile->at);
        tile->region = tile_region(&tiling, tile->at);
        tile->setup = setup_of(settings, tile_shape(&tiling, tile->at));
        for (int slot = 0; slot < SLOT_OBSERVED; slot++)
            tile->array[slot] = tile_register(
                tile, tile_array_length(&tile->setup, rounds, settings->runtime.fuse, slot));
        link_tile(tiles, tile, first);
    }
    for (struct tile *tile = tiles->tile; tile < tiles->tile + count; tile++) {
        for (int piece = 0; piece < PIECES; piece++) {
            for (int halo = 0; halo < HALOS && tile->link[piece].rank == rank; halo++)
                tile->incoming[halo][piece] =
                    tiles->tile[tile->link[piece].index].outgoing[halo][opposite_piece(piece)];
        }
    }
    return true;
}

static void unregister(starpu_data_handle_t handle)
{
    if (handle)
        starpu_data_unregister_no_coherency(handle);
}

void tiles_free(struct tiles *tiles)
{
    for (long n = 0; n < tiles->count; n++) {
        struct tile *tile = &tiles->tile[n];
        for (int slot = 0; slot < ARRAYS; slot++)
            unregister(tile->array[slot]);
        for (int halo = 0; halo < HALOS; halo++) {
            for (int piece = 0; piece < PIECES; piece++) {
                unregister(tile->outgoing[halo][piece]);
                if (tile->link[piece].rank != tiles->rank)
                    unregister(tile->incoming[halo][piece]);
            }
        }
    }
    free(tiles->tile);
    *tiles = (struct tiles){0};
}
