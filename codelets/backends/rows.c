#include "backends/rows.h"

#include "backends/reconstruction.h"
#include "stage/bodies.h"

/* Whole vectors only: a remainder loop could round differently, and tie results to the tiling. */
#define ROW(name, vectors, dims, axis, weighted)                                                   \
    for (long i = pass->box.lower[0]; i < pass->box.upper[0]; i += (long)(vectors)*LANES)          \
    name##_kernel((struct context){setup, pass, view, &memory, dims, axis, weighted},              \
                  (struct cell){i, j, k})

#define EITHER(value, first, one, other, last)                                                     \
    if ((value) == (first)) {                                                                      \
        one;                                                                                       \
    } else if ((value) == (first) + 1) {                                                           \
        other;                                                                                     \
    } else {                                                                                       \
        last;                                                                                      \
    }
#define WEIGHTED ((setup->features & WITH_WEIGHTS) != 0)
#define FOR_DIMS(name, n, axis, w)                                                                 \
    EITHER(setup->shape.dims, 1, ROW(name, n, 1, axis, w), ROW(name, n, 2, axis, w),               \
           ROW(name, n, 3, axis, w))
#define FOR_GRIDS(name, n, axis)                                                                   \
    if (WEIGHTED) {                                                                                \
        FOR_DIMS(name, n, axis, true)                                                              \
    } else {                                                                                       \
        FOR_DIMS(name, n, axis, false)                                                             \
    }
#define ROW_once(name, n) ROW(name, n, setup->shape.dims, pass->axis, WEIGHTED);
#define ROW_by_dims(name, n) FOR_DIMS(name, n, 0, WEIGHTED)
#define ROW_by_grid(name, n) FOR_GRIDS(name, n, 0)
#define ROW_by_axis(name, n)                                                                       \
    EITHER(pass->axis, 0, ROW(name, n, setup->shape.dims, 0, WEIGHTED),                            \
           ROW(name, n, setup->shape.dims, 1, WEIGHTED),                                           \
           ROW(name, n, setup->shape.dims, 2, WEIGHTED))
#define ROW_by_all(name, n)                                                                        \
    EITHER(pass->axis, 0, FOR_GRIDS(name, n, 0), FOR_GRIDS(name, n, 1), FOR_GRIDS(name, n, 2))

/* One loop for each kernel is slower, but compiles in a fraction of the time. */
#ifdef ROWS_UNSPECIALISED
#define ROW_AS(how, name, n) ROW_once(name, n)
#else
#define ROW_AS(how, name, n) ROW_##how(name, n)
#endif

/* Local copies of the views let the compiler work out each row's addresses once. */
#define DEFINE_ROW(name, CONSTANT, how, vectors)                                                   \
    static void name##_row(const struct setup *restrict setup, const struct pass *restrict pass,   \
                           const struct memory *restrict shared, int j, int k)                     \
    {                                                                                              \
        const struct memory memory = *shared;                                                      \
        struct view view[ROLES];                                                                   \
        UNROLL                                                                                     \
        for (int role = 0; role < ROLES; role++)                                                   \
            view[role] = pass->view[role];                                                         \
        ROW_AS(how, name, vectors)                                                                 \
    }
KERNELS(DEFINE_ROW)
CPU_KERNELS(DEFINE_ROW)

static double spin(long count)
{
    enum { CHAINS = 12 };
    volatile double seed = 1e-9;
    real x[CHAINS];
    const real step = splat(seed), factor = 1.0 - step;
    for (int n = 0; n < CHAINS; n++)
        x[n] = splat(n);
    for (long round = 0; round < count; round++) {
        UNROLL
        for (int n = 0; n < CHAINS; n++)
            x[n] = x[n] * factor + step;
    }
    for (int n = 0; n < CHAINS; n++)
        seed = x[n][0];
    return 2.0 * CHAINS * LANES * (double)count;
}

#define ROW_ENTRY(name, CONSTANT, how, vectors) name##_row,
const struct row_kernels ROW_KERNELS = {
    LANES, {KERNELS(ROW_ENTRY) CPU_KERNELS(ROW_ENTRY)}, reconstruct_band, has_flags, spin};
