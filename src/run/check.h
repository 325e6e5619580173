/* What a run will need, found before it starts. */
#ifndef OHMSTAR_RUN_CHECK_H
#define OHMSTAR_RUN_CHECK_H

#include "object.h"

#include "runtime/allowance.h"

ohmstar_status run_check_memory(struct run *run, const struct solver_size *size,
                                const struct allowance *allowance);

#endif
