/* What nvcc and CUDA's header of this name give device code, for a host's compiler. A launch runs
 * its threads one at a time and in a shuffled order, so kernels cannot wait for each other here. */
#ifndef OHMSTAR_TESTS_CUDA_RUNTIME_H
#define OHMSTAR_TESTS_CUDA_RUNTIME_H

#include "stand_in.h"

#include <algorithm>
#include <math.h>
#include <new>
#include <numeric>
#include <random>
#include <tuple>
#include <vector>

#undef __device__
#undef __forceinline__
#undef __global__
#undef __grid_constant__
#undef __launch_bounds__
#undef __noinline__
#define __CUDACC__ 1
#define __device__
#define __forceinline__ inline __attribute__((always_inline))
#define __global__
#define __grid_constant__
#define __launch_bounds__(...)
#define __noinline__ __attribute__((noinline))

static thread_local uint3 threadIdx, blockIdx, blockDim, gridDim;

static inline double __ldg(const double *address)
{
    return *address;
}

static inline void atomicAdd(unsigned *word, unsigned value)
{
    *word += value;
}

static inline void atomicMin(unsigned *word, unsigned value)
{
    *word = std::min(*word, value);
}

static inline void atomicMax(unsigned *word, unsigned value)
{
    *word = std::max(*word, value);
}

#include "backends/backends.h"

/* Turns an argument's addresses into real ones, and so checks that they are this device's. One
 * that is missed here faults when the kernel follows it. */
template <class Value> static void resolve(Value &) {}

template <class Value> static void resolve(Value *&address)
{
    if (address)
        address = (Value *)memory_behind(address, sizeof(Value), current_device());
}

template <class Value, size_t count> static void resolve(Value (&values)[count])
{
    for (Value &value : values)
        resolve(value);
}

static inline void resolve(struct memory &memory)
{
    resolve(memory.of);
}

static inline void resolve(struct halo_memory &memory)
{
    resolve(memory.array);
    resolve(memory.halo);
}

static inline uint3 place_in(uint3 extent, unsigned number)
{
    return {number % extent.x, number / extent.x % extent.y, number / extent.x / extent.y};
}

template <class... Arguments> struct queued_launch {
    void (*kernel)(Arguments...);
    dim3 blocks, threads;
    std::tuple<Arguments...> arguments;

    template <size_t... n> void take(void **from, std::index_sequence<n...>)
    {
        arguments = {*(Arguments *)from[n]...};
        (resolve(std::get<n>(arguments)), ...);
    }

    static void run(void *queued)
    {
        static thread_local std::minstd_rand random;
        const queued_launch &launch = *(queued_launch *)queued;
        gridDim = launch.blocks;
        blockDim = launch.threads;
        const unsigned block = blockDim.x * blockDim.y * blockDim.z;
        std::vector<unsigned> order(gridDim.x * gridDim.y * gridDim.z * block);
        std::iota(order.begin(), order.end(), 0);
        std::shuffle(order.begin(), order.end(), random);
        for (const unsigned thread : order) {
            blockIdx = place_in(gridDim, thread / block);
            threadIdx = place_in(blockDim, thread % block);
            std::apply(launch.kernel, launch.arguments);
        }
    }
};

template <class... Arguments>
static cudaError_t cudaLaunchKernel(void (*kernel)(Arguments...), dim3 blocks, dim3 threads,
                                    void **arguments, size_t, cudaStream_t stream)
{
    static_assert((sizeof(Arguments) + ...) <= 4096, "CUDA passes a kernel at most 4 KiB");
    using launch = queued_launch<Arguments...>;
    launch *queued = new (malloc(sizeof(launch))) launch{kernel, blocks, threads, {}};
    queued->take(arguments, std::index_sequence_for<Arguments...>());
    return stream_launch(stream, blocks, threads, launch::run, queued);
}

template <class... Arguments>
static cudaError_t cudaFuncGetAttributes(cudaFuncAttributes *attributes, void (*)(Arguments...))
{
    *attributes = {};
    return kernel_image();
}

#endif
