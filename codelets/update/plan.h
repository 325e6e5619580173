#ifndef OHMSTAR_UPDATE_PLAN_H
#define OHMSTAR_UPDATE_PLAN_H

#include "launch/plan.h"

/* The first round adds to the start, after the limiter has read it and before the sums do. */
void plan_repair(struct plan *plan);
void plan_cell_update(struct plan *plan, struct array rates);
void plan_face_update(struct plan *plan, struct array rates);

#endif
