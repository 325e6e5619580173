#include "transfer.h"

#include <stdlib.h>

struct strip {
    int first, end; /* tiles */
};

/* One field of one strip. The region counts kept cells. */
struct piece {
    int field; /* negative: the sender has no more */
    struct region region;
};

struct buffers {
    double *tile, *piece;
};

static struct strip strip_from(const struct transfer *transfer, int first)
{
    struct strip strip = {first, first + 1};
    for (; strip.end < export_tile_count(transfer->export); strip.end++) {
        const int source = transfer->source[0];
        const struct region left = export_region(transfer->export, strip.end - 1, source);
        const struct region right = export_region(transfer->export, strip.end, source);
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

static struct piece piece_of(const struct transfer *transfer, struct strip strip, int field)
{
    const int source = transfer->source[field];
    struct region cells = export_region(transfer->export, strip.first, source);
    const struct region last = export_region(transfer->export, strip.end - 1, source);
    cells.count[0] = last.lower[0] + last.count[0] - cells.lower[0];
    return (struct piece){field, kept_part(transfer, &cells)};
}

static void copy_tile(const struct transfer *transfer, int tile, const struct piece *piece,
                      const struct buffers *buffers)
{
    const int source = transfer->source[piece->field];
    const struct region cells = export_region(transfer->export, tile, source);
    const struct region kept = kept_part(transfer, &cells);
    if (region_size(&kept) == 0)
        return;
    export_read(transfer->export, tile, source, buffers->tile);

    const double *corner = buffers->tile;
    size_t pitch = 1, jump[3];
    for (int d = 0; d < 3; d++) {
        const struct sampling *sampling = &transfer->sampling[d];
        corner += pitch * (sampling->first + kept.lower[d] * sampling->stride - cells.lower[d]);
        jump[d] = pitch * sampling->stride;
        pitch *= cells.count[d];
    }
    double *row = buffers->piece + (kept.lower[0] - piece->region.lower[0]);
    for (int k = 0; k < kept.count[2]; k++)
        for (int j = 0; j < kept.count[1]; j++, row += piece->region.count[0])
            for (int i = 0; i < kept.count[0]; i++)
                row[i] = corner[i * jump[0] + j * jump[1] + k * jump[2]];
}

static void put(struct dataset *dataset, const struct transfer *transfer, const struct piece *piece,
                const double *values)
{
    const struct region *region = &piece->region;
    const size_t start[] = {0, region->lower[2], region->lower[1], region->lower[0]};
    const size_t count[] = {1, region->count[2], region->count[1], region->count[0]};
    const int skipped = transfer->timed ? 0 : 1;
    dataset_put(dataset, transfer->target[piece->field], start + skipped, count + skipped, values);
}

static void write_strip(struct dataset *dataset, const struct transfer *transfer,
                        struct strip strip, const struct buffers *buffers)
{
    const struct ranks *ranks = &dataset->output->ranks;
    for (int field = 0; field < transfer->fields; field++) {
        const struct piece piece = piece_of(transfer, strip, field);
        for (int tile = strip.first; tile < strip.end; tile++)
            copy_tile(transfer, tile, &piece, buffers);
        if (dataset->held) {
            put(dataset, transfer, &piece, buffers->piece);
        } else {
            ranks_send(ranks, 0, &piece, sizeof piece);
            ranks_send(ranks, 0, buffers->piece, region_size(&piece.region) * sizeof(double));
        }
    }
}

/* Ends the stream that each rank sends to rank 0. */
static void finish_streams(struct dataset *dataset, const struct transfer *transfer, double *values)
{
    const struct ranks *ranks = &dataset->output->ranks;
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
        ranks_receive(ranks, rank, values, region_size(&piece.region) * sizeof(double));
        put(dataset, transfer, &piece, values);
    }
}

static bool is_kept(const struct transfer *transfer, struct strip strip)
{
    const struct piece piece = piece_of(transfer, strip, 0);
    return region_size(&piece.region) > 0;
}

enum { MOST_STRIPS, LARGEST_TILE, LARGEST_PIECE, NEEDS };

static void raise_to(long *bound, size_t size)
{
    if (*bound < (long)size)
        *bound = (long)size;
}

static void measure(const struct transfer *transfer, long needs[NEEDS])
{
    for (struct strip strip = {0}; strip.end < export_tile_count(transfer->export);) {
        strip = strip_from(transfer, strip.end);
        needs[MOST_STRIPS] += is_kept(transfer, strip);
        for (int field = 0; field < transfer->fields; field++) {
            const struct piece piece = piece_of(transfer, strip, field);
            raise_to(&needs[LARGEST_PIECE], region_size(&piece.region));
            for (int tile = strip.first; tile < strip.end; tile++) {
                const struct region cells =
                    export_region(transfer->export, tile, transfer->source[field]);
                raise_to(&needs[LARGEST_TILE], region_size(&cells));
            }
        }
    }
}

static void write_strips(struct dataset *dataset, const struct transfer *transfer, long rounds,
                         const struct buffers *buffers)
{
    for (struct strip strip = {0}; strip.end < export_tile_count(transfer->export);) {
        strip = strip_from(transfer, strip.end);
        if (is_kept(transfer, strip)) {
            write_strip(dataset, transfer, strip, buffers);
            rounds--;
        }
        for (int tile = strip.first; tile < strip.end; tile++)
            export_release(transfer->export, tile);
    }
    if (!dataset->parallel)
        finish_streams(dataset, transfer, buffers->piece);
    for (; dataset->parallel && rounds > 0; rounds--)
        for (int field = 0; field < transfer->fields; field++)
            put(dataset, transfer, &(struct piece){.field = field}, buffers->piece);
}

void transfer_tiles(struct dataset *dataset, const struct transfer *transfer)
{
    const struct ranks *ranks = &dataset->output->ranks;
    long needs[NEEDS] = {[LARGEST_TILE] = 1, [LARGEST_PIECE] = 1};
    measure(transfer, needs);
    ranks_combine(ranks, needs, NEEDS, MPI_LONG, MPI_MAX);

    double *memory = malloc((needs[LARGEST_TILE] + needs[LARGEST_PIECE]) * sizeof(double));
    if (!memory)
        ohmstar_fail(&dataset->error, OHMSTAR_SYSTEM, "no memory to write %s", dataset->name);
    if (!ranks_agree(ranks, dataset->error.status, &dataset->error) && memory)
        write_strips(dataset, transfer, needs[MOST_STRIPS],
                     &(struct buffers){.tile = memory, .piece = memory + needs[LARGEST_TILE]});
    free(memory);
}
