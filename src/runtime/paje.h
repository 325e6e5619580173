/* StarPU writes a Paje trace rank after rank, and its readers want it in order of time. */
#ifndef OHMSTAR_RUNTIME_PAJE_H
#define OHMSTAR_RUNTIME_PAJE_H

#include <stdbool.h>

/* In place. False if there is not the memory or the disk space. */
bool paje_sort(const char *path);

#endif
