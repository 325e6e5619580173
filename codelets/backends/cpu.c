/* A CPU runs the launches of a sweep together, one row of each in turn. */
#include "halo/cpu.h"
#include "backends/backends.h"
#include "backends/rows.h"

#include <limits.h>

#ifdef __x86_64__
#include <pmmintrin.h>
static const struct row_kernels *const paths[CPU_PATHS] = {&rows_baseline, &rows_avx2,
                                                           &rows_avx512};
#else
static const struct row_kernels *const paths[CPU_PATHS] = {&rows_baseline};
#endif

static int chosen_path = -1;

int cpu_best_path(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        return 2;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return 1;
#endif
    return 0;
}

void cpu_use_path(int path)
{
    chosen_path = path;
}

int cpu_path(void)
{
    return chosen_path < 0 ? cpu_best_path() : chosen_path;
}

const char *cpu_path_name(int path)
{
    static const char *const names[CPU_PATHS] = {"baseline", "avx2", "avx512"};
    return names[path];
}

int cpu_path_lanes(int path)
{
    return paths[path]->lanes;
}

double cpu_spin(long count)
{
    return paths[cpu_path()]->spin(count);
}

static void run_sweep(const struct plan *plan, const struct launch *launch, int count,
                      const struct buffer buffer[SLOTS])
{
    row_kernel *const *kernels = paths[cpu_path()]->of;
    struct memory memory[MAX_LAUNCHES];
    int lag[MAX_LAUNCHES][3], begin[3] = {0, INT_MAX, INT_MAX}, end[3] = {0};
    for (int n = 0; n < count; n++) {
        memory[n] = launch_memory(&launch[n], buffer);
        for (int d = 1; d < 3; d++) {
            const struct box *box = &launch[n].pass.box;
            lag[n][d] = d < plan->shape->dims
                            ? launch[n].lag - (launch[n].leads && d == launch[n].pass.axis)
                            : 0;
            if (box->lower[d] + lag[n][d] < begin[d])
                begin[d] = box->lower[d] + lag[n][d];
            if (box->upper[d] + lag[n][d] > end[d])
                end[d] = box->upper[d] + lag[n][d];
        }
    }
    for (int front_k = begin[2]; front_k < end[2]; front_k++) {
        for (int front_j = begin[1]; front_j < end[1]; front_j++) {
            for (int n = 0; n < count; n++) {
                const struct box *box = &launch[n].pass.box;
                const int j = front_j - lag[n][1], k = front_k - lag[n][2];
                if (j >= box->lower[1] && j < box->upper[1] && k >= box->lower[2] &&
                    k < box->upper[2])
                    kernels[launch[n].kernel](plan->job->setup, &launch[n].pass, &memory[n], j, k);
            }
        }
    }
}

void cpu_run(const struct plan *plan, const struct buffer buffer[SLOTS])
{
#ifdef __x86_64__
    /* The tails of a wave in a quiet region decay into denormals, which are slow. */
    const unsigned control = _mm_getcsr();
    _mm_setcsr(control | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
#endif
    for (int first = 0, last = 0; first < plan->launches; first = last) {
        const struct launch *launch = &plan->launch[first];
        while (last < plan->launches && plan->launch[last].sweep == launch->sweep)
            last++;
        if (launch->kernel == KERNEL_HALO) {
            const struct halo_memory memory = launch_halo_memory(launch, buffer);
            halo_on_cpu(launch->exchange, &memory);
        } else {
            run_sweep(plan, launch, last - first, buffer);
        }
    }
#ifdef __x86_64__
    _mm_setcsr(control);
#endif
}
