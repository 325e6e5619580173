#ifndef OHMSTAR_HALO_CPU_H
#define OHMSTAR_HALO_CPU_H

#include "halo/exchange.h"

void halo_on_cpu(const struct exchange *x, const struct halo_memory *memory);

#endif
