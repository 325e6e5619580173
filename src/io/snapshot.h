/* Snapshots: point values at cell centres, for people and their tools. All ranks write together. */
#ifndef OHMSTAR_IO_SNAPSHOT_H
#define OHMSTAR_IO_SNAPSHOT_H

#include "output.h"
#include "solver/solver.h"

/* Writes the last of the milestone's snapshots, for each stream that has a bit. It adds to `flaws`.
 */
ohmstar_status snapshot_write(const struct output *output, unsigned streams, struct export *fields,
                              const struct milestone *at, struct flaws *flaws,
                              ohmstar_error *error);

variable_set failure_variables(const struct settings *settings);

/* Writes those variables of every cell, whatever the output keys say. */
ohmstar_status snapshot_write_failure(const struct output *output, struct export *fields,
                                      const struct milestone *at, ohmstar_error *error);

#endif
