/* What a run says at its end about how far its result can be trusted. */
#ifndef OHMSTAR_RUN_REVIEW_H
#define OHMSTAR_RUN_REVIEW_H

#include "object.h"

void run_review(const struct run *run);

#endif
