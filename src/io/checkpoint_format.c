#include "checkpoint_format.h"

#include "base/numbers.h"

#include <string.h>

_Static_assert(sizeof(long) == sizeof(int64_t), "a milestone's counts are stored as NC_INT64");

#define STREAM(n)                                                                                  \
    {                                                                                              \
        "snapshots_" #n, NC_INT64, offsetof(struct milestone, snapshots[n]), 2                     \
    }

const struct milestone_attribute milestone_attributes[] = {
    {"step", NC_INT64, offsetof(struct milestone, step), 1},
    {"time", NC_DOUBLE, offsetof(struct milestone, time), 1},
    {"dt", NC_DOUBLE, offsetof(struct milestone, dt), 1},
    {"snapshots", NC_INT64, offsetof(struct milestone, snapshots), 1},
    {"floors", NC_INT64, offsetof(struct milestone, floors), 1},
    {"failed_solves", NC_INT64, offsetof(struct milestone, failed_solves), 1},
    {"fallbacks", NC_INT64, offsetof(struct milestone, fallbacks), 1},
    {"max_div_b", NC_DOUBLE, offsetof(struct milestone, max_div_b), 1},
    {"pending", NC_DOUBLE, offsetof(struct milestone, pending), 2},
    {"limited_fluxes", NC_INT64, offsetof(struct milestone, limited_fluxes), 2},
    {"unit", NC_DOUBLE, offsetof(struct milestone, scales.unit), 2},
    {"least_density", NC_DOUBLE, offsetof(struct milestone, scales.least_density), 2},
    {"least_pressure", NC_DOUBLE, offsetof(struct milestone, scales.least_pressure), 2},
    {"field_dominance", NC_DOUBLE, offsetof(struct milestone, scales.field_dominance), 2},
    {"drive", NC_DOUBLE, offsetof(struct milestone, drive.size), 2},
    STREAM(1),
    STREAM(2),
    STREAM(3),
    STREAM(4),
    STREAM(5),
    STREAM(6),
    STREAM(7),
    STREAM(8),
    {"dissipation_since", NC_DOUBLE, offsetof(struct milestone, dissipation.since), 3},
    {"dissipation_time", NC_DOUBLE, offsetof(struct milestone, dissipation.time), 3},
    {"ohmic_heat", NC_DOUBLE, offsetof(struct milestone, dissipation.ohmic), 3},
    {"numerical_heat", NC_DOUBLE, offsetof(struct milestone, dissipation.numerical), 3},
    {"numerical_peak", NC_DOUBLE, offsetof(struct milestone, dissipation.peak), 3},
    {"numerical_peak_time", NC_DOUBLE, offsetof(struct milestone, dissipation.peak_time), 3},
    {"drive_x", NC_DOUBLE, offsetof(struct milestone, drive.uniform[0]), 3},
    {"drive_y", NC_DOUBLE, offsetof(struct milestone, drive.uniform[1]), 3},
    {"drive_z", NC_DOUBLE, offsetof(struct milestone, drive.uniform[2]), 3},
    {"drive_boost", NC_DOUBLE, offsetof(struct milestone, drive.boost), 3},
    {"drive_time", NC_DOUBLE, offsetof(struct milestone, drive.time), 3},
    {"drive_work", NC_DOUBLE, offsetof(struct milestone, drive.work), 3},
    {NULL, NC_NAT, 0, 0},
};

const char *const *required_variables(int format)
{
    static const char *const first[] = {
        "D",    "mx",        "my",        "mz",        "energy",     "Ex",           "Ey",
        "Ez",   "face_Bx",   "face_By",   "face_Bz",   "guess_ux",   "guess_uy",     "guess_uz",
        "flag", "current_x", "current_y", "current_z", "added_mass", "added_energy", NULL};
    (void)format; /* later formats add only what a run may do without */
    return first;
}

/* It is one-to-one in `word`, so any change to a single word changes a sum of these. */
static uint64_t scramble(uint64_t place, const void *word)
{
    uint64_t x;
    memcpy(&x, word, sizeof x);
    return split_mix(x, place);
}

uint64_t header_checksum(int format, const struct milestone *at, const char *case_text)
{
    uint64_t sum = 0, place = 0;
    for (const struct milestone_attribute *member = milestone_attributes; member->name; member++)
        if (member->since <= format)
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
