/* What a run takes over from the case that a snapshot carries. Any other file has an empty one. */
#ifndef OHMSTAR_PROBLEMS_FILE_INHERIT_H
#define OHMSTAR_PROBLEMS_FILE_INHERIT_H

#include "reader.h"

#include "case/object.h"

/* For the caller to clear. */
struct entries snapshot_case(const struct field_file *file);

/* Presets the stretching of an axis and takes over its exact box, if the snapshot has a map for
 * that very box. */
ohmstar_status inherit_map(ohmstar_case *c, const struct entries *earlier, struct field_file *file,
                           int axis, bool *inherited, ohmstar_error *error);

/* Presets the gas and the boundaries, without which a snapshot's fields mean little. Then gives the
 * case the constants and definitions that the presets need, and appends their names to `names`. A
 * notice names the physics that stays behind. */
ohmstar_status inherit_keys(ohmstar_case *c, const struct entries *earlier, char *names,
                            size_t size, ohmstar_error *error);

bool skips_cells(const struct entries *earlier);

#endif
