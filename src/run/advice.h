/* Notices of settings that are allowed, but probably not meant. */
#ifndef OHMSTAR_RUN_ADVICE_H
#define OHMSTAR_RUN_ADVICE_H

#include "object.h"

void run_advise(const struct run *run);

#endif
