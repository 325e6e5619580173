/* The host, as hwloc and the kernel describe it. */
#ifndef OHMSTAR_RUNTIME_TOPOLOGY_H
#define OHMSTAR_RUNTIME_TOPOLOGY_H

#include <hwloc.h>
#include <stdio.h>

/* Loaded once, and kept. NULL if hwloc fails. */
hwloc_topology_t topology_of_host(void);

/* Prints one line, such as "1 Package, 1 L3 (32 MiB), 2 Core, 2 PU". */
void topology_describe(FILE *stream);

/* Bytes of the last cache level, for each core that shares it. */
double topology_cache_share(void);

/* The host's memory, or the limit of our control group, which is how batch systems set one. */
double topology_memory(void);

#endif
