#include "checkpoint_format.h"

#include "base/numbers.h"

#include <string.h>

_Static_assert(sizeof(long) == sizeof(int64_t), "a milestone's counts are stored as NC_INT64");

const struct milestone_attribute milestone_attributes[] = {
    {"step", NC_INT64, offsetof(struct milestone, step)},
    {"time", NC_DOUBLE, offsetof(struct milestone, time)},
    {"dt", NC_DOUBLE, offsetof(struct milestone, dt)},
    {"snapshots", NC_INT64, offsetof(struct milestone, snapshots)},
    {"floors", NC_INT64, offsetof(struct milestone, floors)},
    {"failed_solves", NC_INT64, offsetof(struct milestone, failed_solves)},
    {"fallbacks", NC_INT64, offsetof(struct milestone, fallbacks)},
    {"max_div_b", NC_DOUBLE, offsetof(struct milestone, max_div_b)},
    {NULL, NC_NAT, 0},
};

/* It is one-to-one in `word`, so any change to a single word changes a sum of these. */
static uint64_t scramble(uint64_t place, const void *word)
{
    uint64_t x;
    memcpy(&x, word, sizeof x);
    return split_mix(x, place);
}

uint64_t header_checksum(const struct milestone *at, const char *case_text)
{
    uint64_t sum = 0, place = 0;
    for (const struct milestone_attribute *member = milestone_attributes; member->name; member++)
        sum += scramble(place++, (const char *)at + member->offset);
    for (; *case_text; case_text++)
        sum += scramble(place++, &(uint64_t){(unsigned char)*case_text});
    return sum;
}

uint64_t region_checksum(const int extent[3], const struct region *region, const double *values)
{
    uint64_t sum = 0;
    for (int k = region->lower[2]; k < region->lower[2] + region->count[2]; k++)
        for (int j = region->lower[1]; j < region->lower[1] + region->count[1]; j++) {
            const uint64_t row = ((uint64_t)k * extent[1] + j) * extent[0] + region->lower[0];
            for (int i = 0; i < region->count[0]; i++)
                sum += scramble(row + i, values++);
        }
    return sum;
}
