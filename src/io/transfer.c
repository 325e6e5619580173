#include "transfer.h"

#include "base/distributed.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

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

/* Sets `kept` to what the file keeps of a tile. Its region counts kept cells. */
static bool sample_tile(const struct transfer *transfer, int tile, int field, struct patch *kept)
{
    const struct region cells = export_region(transfer->export, tile, transfer->source[field]);
    *kept = (struct patch){.region = kept_part(transfer, &cells)};
    const size_t count = region_size(&kept->region);
    if (count == 0)
        return true;
    kept->values = malloc(region_size(&cells) * sizeof *kept->values);
    if (!kept->values)
        return false;
    export_read(transfer->export, tile, transfer->source[field], kept->values);
    /* In place, since no value moves backwards past one that is still needed. */
    int cell[3];
    for (size_t n = 0; count < region_size(&cells) && region_cell(&kept->region, n, cell); n++) {
        for (int d = 0; d < 3; d++)
            cell[d] = transfer->sampling[d].first + cell[d] * transfer->sampling[d].stride;
        kept->values[n] = kept->values[region_index(&cells, cell)];
    }
    return true;
}

static ohmstar_status agree_on_memory(struct dataset *dataset, bool allocated)
{
    if (!allocated)
        ohmstar_fail(&dataset->error, OHMSTAR_SYSTEM, "no memory to write %s", dataset->name);
    return ranks_agree(&dataset->output->ranks, dataset->error.status, &dataset->error);
}

/* Each chunk goes whole to one rank. */
static struct cutting cutting_for(const struct dataset *dataset, const struct patch *tiles,
                                  int count)
{
    struct cutting cutting = {0};
    memcpy(cutting.grain, dataset->chunk, sizeof cutting.grain);
    for (int tile = 0; tile < count; tile++)
        for (int d = 0; d < 3; d++) {
            const int end = tiles[tile].region.lower[d] + tiles[tile].region.count[d];
            cutting.extent[d] = end > cutting.extent[d] ? end : cutting.extent[d];
        }
    ranks_combine(&dataset->output->ranks, cutting.extent, 3, MPI_INT, MPI_MAX);
    return cutting;
}

static ohmstar_status gather_field(struct dataset *dataset, const struct transfer *transfer,
                                   int field, struct distributed *array)
{
    const int count = export_tile_count(transfer->export);
    struct patch *tiles = calloc(count + 1, sizeof *tiles);
    bool allocated = tiles;
    for (int tile = 0; tile < count && allocated; tile++)
        allocated = sample_tile(transfer, tile, field, &tiles[tile]);
    ohmstar_error *error = &dataset->error;
    if (!agree_on_memory(dataset, allocated) && allocated &&
        !distributed_create(array, &dataset->output->ranks, cutting_for(dataset, tiles, count),
                            SHORTEST_STRETCH, error))
        distributed_store(array, tiles, count, error);
    for (int tile = 0; tiles && tile < count; tile++)
        free(tiles[tile].values);
    free(tiles);
    return error->status;
}

static void put(struct dataset *dataset, const struct transfer *transfer, int field,
                const struct patch *patch)
{
    const struct region *region = &patch->region;
    const size_t start[] = {0, region->lower[2], region->lower[1], region->lower[0]};
    const size_t count[] = {1, region->count[2], region->count[1], region->count[0]};
    const int skipped = transfer->timed ? 0 : 1;
    dataset_put(dataset, transfer->target[field], start + skipped, count + skipped, patch->values);
}

/* Rank 0 writes the others' stretches, one after another. */
static void stream(struct dataset *dataset, const struct transfer *transfer, int field,
                   const struct distributed *array)
{
    const struct ranks *ranks = &dataset->output->ranks;
    size_t largest = 0;
    for (int rank = 1; ranks->rank == 0 && rank < array->holders; rank++) {
        const struct region region = cutting_part(&array->cutting, array->holders, rank);
        largest = region_size(&region) > largest ? region_size(&region) : largest;
    }
    struct patch other = {.values = malloc((largest + 1) * sizeof(double))};
    if (!agree_on_memory(dataset, other.values)) {
        if (ranks->rank != 0)
            ranks_send(ranks, 0, array->own.values,
                       region_size(&array->own.region) * sizeof(double));
        for (int rank = 1; ranks->rank == 0 && rank < array->holders; rank++) {
            other.region = cutting_part(&array->cutting, array->holders, rank);
            ranks_receive(ranks, rank, other.values, region_size(&other.region) * sizeof(double));
            put(dataset, transfer, field, &other);
        }
    }
    free(other.values);
}

static struct value_range range_of(const struct patch *patch)
{
    struct value_range range = {0};
    for (size_t n = 0, count = region_size(&patch->region); n < count; n++) {
        const double size = fabs(patch->values[n]);
        range.has_not_finite |= !(size <= DBL_MAX);
        range.has_huge |= size > FLT_MAX && size <= DBL_MAX;
        range.has_tiny |= size < FLT_MIN;
    }
    return range;
}

void transfer_tiles(struct dataset *dataset, struct transfer *transfer)
{
    ohmstar_status status = OHMSTAR_OK;
    for (int field = 0; field < transfer->fields && !status; field++) {
        struct distributed array = {0};
        status = gather_field(dataset, transfer, field, &array);
        if (!status) {
            transfer->range[field] = range_of(&array.own);
            put(dataset, transfer, field, &array.own);
        }
        if (!status && !dataset->parallel)
            stream(dataset, transfer, field, &array);
        distributed_free(&array);
    }
}
