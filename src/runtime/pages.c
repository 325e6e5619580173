#include "pages.h"

#include "cuda_devices.h"
#include "tasks/simulated.h"

#include <starpu.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { LINE = 64, HUGE_PAGE = 2 << 20 };

static bool pins;

static int allocate(unsigned node, void **memory, size_t bytes, int flags)
{
    (void)node;
    if (pins && flags & STARPU_MALLOC_PINNED) {
        *memory = cuda_pin(bytes);
        return *memory ? 0 : -ENOMEM;
    }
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
    if (pins && flags & STARPU_MALLOC_PINNED)
        cuda_unpin(memory);
    else
        free(memory);
    return 0;
}

size_t pages_padding(size_t bytes)
{
    return bytes >= HUGE_PAGE ? HUGE_PAGE : 0;
}

void pages_choose(bool pinned)
{
    pins = pinned;
    starpu_malloc_set_align(LINE);
    starpu_malloc_set_hooks(SIMULATED && pins ? NULL : allocate,
                            SIMULATED && pins ? NULL : release);
}
