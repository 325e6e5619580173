/* A CPU runs the launches of a sweep together, one row of each in turn. */
#include "halo/cpu.h"
#include "backends/backends.h"
#include "backends/lookahead.h"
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

/* A launch, and the places of the front at which it has a row. */
struct turn {
    const struct launch *launch;
    const struct memory *memory;
    int lag[3], begin[3], end[3];
};

static void run_plane(const struct setup *setup, const struct turn *turn, int count, int first_j,
                      int end_j, int k, struct lookahead *ahead)
{
    const struct row_kernels *kernels = paths[cpu_path()];
    lookahead_start_plane(ahead, first_j, k);
    for (int j = first_j; j < end_j; j++) {
        lookahead_next_row(ahead);
        for (const struct turn *t = turn; t < turn + count; t++) {
            if (j < t->begin[1] || j >= t->end[1] || k < t->begin[2] || k >= t->end[2])
                continue;
            const struct pass *pass = &t->launch->pass;
            const int row = j - t->lag[1], plane = k - t->lag[2];
            if (t->launch->kernel == KERNEL_RECONSTRUCT)
                kernels->reconstruct(setup, pass, t->memory, row, plane, ahead);
            else
                kernels->of[t->launch->kernel](setup, pass, t->memory, row, plane);
        }
    }
}

static void run_sweep(const struct plan *plan, const struct launch *launch, int count,
                      const struct buffer buffer[SLOTS])
{
    struct memory memory[MAX_LAUNCHES] = {0};
    struct turn turn[MAX_LAUNCHES];
    int begin[3] = {0, INT_MAX, INT_MAX}, end[3] = {0};
    for (int n = 0; n < count; n++) {
        memory[n] = launch_memory(&launch[n], buffer);
        struct turn *t = &turn[n];
        *t = (struct turn){.launch = &launch[n], .memory = &memory[n]};
        for (int d = 1; d < 3; d++) {
            t->lag[d] = launch_lag(&launch[n], plan->shape->dims, d);
            t->begin[d] = launch[n].pass.box.lower[d] + t->lag[d];
            t->end[d] = launch[n].pass.box.upper[d] + t->lag[d];
            begin[d] = t->begin[d] < begin[d] ? t->begin[d] : begin[d];
            end[d] = t->end[d] > end[d] ? t->end[d] : end[d];
        }
    }
    struct lookahead ahead;
    lookahead_plan(&ahead, plan->shape, launch, memory, count);
    for (int k = begin[2]; k < end[2]; k++)
        run_plane(plan->job->setup, turn, count, begin[1], end[1], k, &ahead);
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
