/* The host's memory for tiles. Beside CUDA it is pinned. Otherwise large arrays get huge pages,
 * since a sweep touches more small pages at once than a core can keep track of. */
#ifndef OHMSTAR_RUNTIME_PAGES_H
#define OHMSTAR_RUNTIME_PAGES_H

#include <stdbool.h>
#include <stddef.h>

/* Before starpu_init. */
void pages_choose(bool pinned);

/* The addresses that aligning an array may waste. */
size_t pages_padding(size_t bytes);

#endif
