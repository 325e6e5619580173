#include "transfer.h"

#include <stdlib.h>

/* Places in the order of the tiles. */
struct strip {
    int first, end;
};

/* One field of one strip. The region counts kept cells. */
struct piece {
    int field; /* negative: the sender has no more */
    struct region region;
};

struct mover {
    struct dataset *dataset;
    const struct transfer *transfer;
    int tiles;
    int *order; /* of the tiles, x fastest */
    double *tile_values, *piece_values;
};

static int compare_tiles(const void *a, const void *b, void *context)
{
    const struct transfer *transfer = ((const struct mover *)context)->transfer;
    const struct region one = export_region(transfer->export, *(const int *)a, transfer->source[0]);
    const struct region two = export_region(transfer->export, *(const int *)b, transfer->source[0]);
    int d = 2;
    while (d > 0 && one.lower[d] == two.lower[d])
        d--;
    return one.lower[d] - two.lower[d];
}

static struct region cells_at(const struct mover *mover, int place, int field)
{
    const struct transfer *transfer = mover->transfer;
    return export_region(transfer->export, mover->order[place], transfer->source[field]);
}

static struct strip strip_from(const struct mover *mover, int first)
{
    struct strip strip = {first, first + 1};
    for (; strip.end < mover->tiles; strip.end++) {
        const struct region left = cells_at(mover, strip.end - 1, 0);
        const struct region right = cells_at(mover, strip.end, 0);
        if (right.lower[0] != left.lower[0] + left.count[0] || right.lower[1] != left.lower[1] ||
            right.lower[2] != left.lower[2])
            break;
    }
    return strip;
}

static int kept_below(const struct sampling *sampling, int cell)
{
    const int top = cell - 1 < sampling->last ? cell - 1 : sampling->last;
    return top < sampling->first ? 0 : (top - sampling->first) / sampling->stride + 1;
}

static struct region kept_part(const struct transfer *transfer, const struct region *cells)
{
    struct region kept;
    for (int d = 0; d < 3; d++) {
        const struct sampling *sampling = &transfer->sampling[d];
        kept.lower[d] = kept_below(sampling, cells->lower[d]);
        kept.count[d] = kept_below(sampling, cells->lower[d] + cells->count[d]) - kept.lower[d];
    }
    return kept;
}

static struct piece piece_of(const struct mover *mover, struct strip strip, int field)
{
    struct region cells = cells_at(mover, strip.first, field);
    const struct region last = cells_at(mover, strip.end - 1, field);
    cells.count[0] = last.lower[0] + last.count[0] - cells.lower[0];
    return (struct piece){field, kept_part(mover->transfer, &cells)};
}

static void copy_tile(const struct mover *mover, int place, const struct piece *piece)
{
    const struct transfer *transfer = mover->transfer;
    const struct region cells = cells_at(mover, place, piece->field);
    const struct region kept = kept_part(transfer, &cells);
    if (region_size(&kept) == 0)
        return;
    export_read(transfer->export, mover->order[place], transfer->source[piece->field],
                mover->tile_values);

    const double *corner = mover->tile_values;
    size_t pitch = 1, jump[3];
    for (int d = 0; d < 3; d++) {
        const struct sampling *sampling = &transfer->sampling[d];
        corner += pitch * (sampling->first + kept.lower[d] * sampling->stride - cells.lower[d]);
        jump[d] = pitch * sampling->stride;
        pitch *= cells.count[d];
    }
    double *row = mover->piece_values + (kept.lower[0] - piece->region.lower[0]);
    for (int k = 0; k < kept.count[2]; k++)
        for (int j = 0; j < kept.count[1]; j++, row += piece->region.count[0])
            for (int i = 0; i < kept.count[0]; i++)
                row[i] = corner[i * jump[0] + j * jump[1] + k * jump[2]];
}

static void put(const struct mover *mover, const struct piece *piece)
{
    const struct region *region = &piece->region;
    const size_t start[] = {0, region->lower[2], region->lower[1], region->lower[0]};
    const size_t count[] = {1, region->count[2], region->count[1], region->count[0]};
    const int skipped = mover->transfer->timed ? 0 : 1;
    dataset_put(mover->dataset, mover->transfer->target[piece->field], start + skipped,
                count + skipped, mover->piece_values);
}

static void write_strip(const struct mover *mover, struct strip strip)
{
    const struct ranks *ranks = &mover->dataset->output->ranks;
    for (int field = 0; field < mover->transfer->fields; field++) {
        const struct piece piece = piece_of(mover, strip, field);
        for (int place = strip.first; place < strip.end; place++)
            copy_tile(mover, place, &piece);
        if (mover->dataset->held) {
            put(mover, &piece);
        } else {
            ranks_send(ranks, 0, &piece, sizeof piece);
            ranks_send(ranks, 0, mover->piece_values, region_size(&piece.region) * sizeof(double));
        }
    }
}

/* Rank 0 writes the others' streams, one after another. */
static void finish_streams(const struct mover *mover)
{
    const struct ranks *ranks = &mover->dataset->output->ranks;
    struct piece piece = {.field = -1};
    if (ranks->rank != 0) {
        ranks_send(ranks, 0, &piece, sizeof piece);
        return;
    }
    for (int rank = 1; rank < ranks->count;) {
        ranks_receive(ranks, rank, &piece, sizeof piece);
        if (piece.field < 0) {
            rank++;
            continue;
        }
        ranks_receive(ranks, rank, mover->piece_values,
                      region_size(&piece.region) * sizeof(double));
        put(mover, &piece);
    }
}

static bool is_kept(const struct mover *mover, struct strip strip)
{
    const struct piece piece = piece_of(mover, strip, 0);
    return region_size(&piece.region) > 0;
}

enum { MOST_STRIPS, LARGEST_TILE, LARGEST_PIECE, NEEDS };

static void raise_to(long *bound, struct region region)
{
    if (*bound < (long)region_size(&region))
        *bound = (long)region_size(&region);
}

static void measure(const struct mover *mover, long needs[NEEDS])
{
    for (struct strip strip = {0}; strip.end < mover->tiles;) {
        strip = strip_from(mover, strip.end);
        needs[MOST_STRIPS] += is_kept(mover, strip);
        for (int field = 0; field < mover->transfer->fields; field++) {
            raise_to(&needs[LARGEST_PIECE], piece_of(mover, strip, field).region);
            for (int place = strip.first; place < strip.end; place++)
                raise_to(&needs[LARGEST_TILE], cells_at(mover, place, field));
        }
    }
}

static void write_strips(const struct mover *mover, long rounds)
{
    for (struct strip strip = {0}; strip.end < mover->tiles;) {
        strip = strip_from(mover, strip.end);
        if (is_kept(mover, strip)) {
            write_strip(mover, strip);
            rounds--;
        }
        for (int place = strip.first; place < strip.end; place++)
            export_release(mover->transfer->export, mover->order[place]);
    }
    if (!mover->dataset->parallel) {
        finish_streams(mover);
        return;
    }
    for (; rounds > 0; rounds--)
        for (int field = 0; field < mover->transfer->fields; field++)
            put(mover, &(struct piece){.field = field});
}

void transfer_tiles(struct dataset *dataset, const struct transfer *transfer)
{
    const struct ranks *ranks = &dataset->output->ranks;
    struct mover mover = {
        .dataset = dataset, .transfer = transfer, .tiles = export_tile_count(transfer->export)};
    long needs[NEEDS] = {[LARGEST_TILE] = 1, [LARGEST_PIECE] = 1};
    mover.order = calloc(mover.tiles + 1, sizeof *mover.order);
    if (mover.order) {
        for (int tile = 0; tile < mover.tiles; tile++)
            mover.order[tile] = tile;
        qsort_r(mover.order, mover.tiles, sizeof *mover.order, compare_tiles, &mover);
        measure(&mover, needs);
    }
    ranks_combine(ranks, needs, NEEDS, MPI_LONG, MPI_MAX);

    mover.tile_values = malloc(needs[LARGEST_TILE] * sizeof(double));
    mover.piece_values = malloc(needs[LARGEST_PIECE] * sizeof(double));
    const bool ready = mover.order && mover.tile_values && mover.piece_values;
    if (!ready)
        ohmstar_fail(&dataset->error, OHMSTAR_SYSTEM, "no memory to write %s", dataset->name);
    if (!ranks_agree(ranks, dataset->error.status, &dataset->error) && ready)
        write_strips(&mover, needs[MOST_STRIPS]);
    free(mover.order);
    free(mover.tile_values);
    free(mover.piece_values);
}
