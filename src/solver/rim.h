/* The rim of a nozzle, whose faces stand for more or less of it than their own area. */
#ifndef OHMSTAR_SOLVER_RIM_H
#define OHMSTAR_SOLVER_RIM_H

#include "solver/sampler.h"

/* Changes the state that was just sampled in a ghost cell behind a nozzle's face, so that the face
 * lets in its share of the gas's mass and energy. False where there is nothing to change. */
bool fit_to_rim(struct sampler *s, int axis, int end, const ohmstar_point *centre,
                struct primitive *V);

#endif
