#ifndef OHMSTAR_RUNTIME_PAGES_H
#define OHMSTAR_RUNTIME_PAGES_H

#include <stdbool.h>

/* Makes StarPU put large arrays on huge pages, since a sweep touches more small pages at once than
 * a core can keep track of. It rules out pinning, so it is not for runs with CUDA. */
void pages_use_huge(bool wanted);

#endif
