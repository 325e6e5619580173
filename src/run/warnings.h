/* What the user is told while a run goes on, each thing once. */
#ifndef OHMSTAR_RUN_WARNINGS_H
#define OHMSTAR_RUN_WARNINGS_H

#include "object.h"

/* Given the report's `haste` for the step of length `dt` that follows run->at. */
void run_warn_of_haste(struct run *run, unsigned haste, double dt);

/* Given the flaws of all snapshots so far. */
void run_warn_of_flaws(struct run *run, const struct flaws *flaws);

#endif
