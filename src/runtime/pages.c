#include "pages.h"

#include <starpu.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { LINE = 64, HUGE_PAGE = 2 << 20 };

static int allocate(unsigned node, void **memory, size_t bytes, int flags)
{
    (void)node;
    (void)flags;
    const bool large = bytes >= HUGE_PAGE;
    if (posix_memalign(memory, large ? HUGE_PAGE : LINE, bytes) != 0)
        return -ENOMEM;
    if (large)
        (void)madvise(*memory, bytes / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    return 0;
}

static int release(unsigned node, void *memory, size_t bytes, int flags)
{
    (void)node;
    (void)bytes;
    (void)flags;
    free(memory);
    return 0;
}

void pages_use_huge(bool wanted)
{
    starpu_malloc_set_align(LINE);
    starpu_malloc_set_hooks(wanted ? allocate : NULL, wanted ? release : NULL);
}
