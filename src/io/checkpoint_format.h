/* What a checkpoint's writer and reader agree on. Every later release must read what this wrote. */
#ifndef OHMSTAR_IO_CHECKPOINT_FORMAT_H
#define OHMSTAR_IO_CHECKPOINT_FORMAT_H

#include "output.h"
#include "solver/solver.h"

#include <netcdf.h>
#include <stdint.h>

#define CHECKPOINT_CONTENT "Ohmstar checkpoint"
enum { CHECKPOINT_FORMAT = 3 };

/* A member of struct milestone, as a global attribute. */
struct milestone_attribute {
    const char *name;
    nc_type type;
    size_t offset;
    int since; /* the first format that has it; from an older file it reads as 0 */
};

/* Ends with a NULL name. Checksums depend on the order. */
extern const struct milestone_attribute milestone_attributes[];

/* The variables without which a file of this format is corrupt, ending with NULL. Of any other, the
 * solver asks whether the file holds it. */
const char *const *required_variables(int format);

/* Covers the attributes that `format` has. */
uint64_t header_checksum(int format, const struct milestone *at, const char *case_text);

/* A variable's checksum is the sum of its regions', modulo 2^64, however it is cut up. */
uint64_t region_checksum(const int extent[3], const struct region *region, const double *values);

#endif
