/* The CUDA launchers. */
#include "backends/backends.h"
#include "stage/read_only.h"

#include <cuda_runtime.h>

/* Left to itself, which 0 means, ptxas makes the larger kernels spill in order to fit one more
 * block. */
static constexpr int least_blocks(enum kernel kernel)
{
    if (kernel == KERNEL_RATE)
        return 4;
    if (kernel == KERNEL_SOLVE || kernel == KERNEL_MEASURE)
        return 2;
    const bool faces = kernel >= KERNEL_FACES && kernel <= KERNEL_FACES_SECOND;
    return faces || kernel == KERNEL_REPAIR || kernel == KERNEL_FORMULA ? 3 : 0;
}

/* __grid_constant__ lets the bodies point into their arguments without a copy for each thread. */
#define DEFINE_KERNEL(name, NAME, how, vectors)                                                    \
    extern "C" __global__ void __launch_bounds__(BLOCK_THREADS, least_blocks(KERNEL_##NAME))       \
        ohmstar_##name(const __grid_constant__ struct setup setup,                                 \
                       const __grid_constant__ struct pass pass,                                   \
                       const __grid_constant__ struct memory memory)                               \
    {                                                                                              \
        const unsigned thread = blockIdx.x * blockDim.x + threadIdx.x;                             \
        name##_thread(&setup, &pass, &memory, read_only_roles(KERNEL_##NAME), thread, blockIdx.y); \
    }
KERNELS(DEFINE_KERNEL)
DEVICE_KERNELS(DEFINE_KERNEL)

extern "C" __global__ void __launch_bounds__(BLOCK_THREADS)
    ohmstar_halo(const __grid_constant__ struct exchange x,
                 const __grid_constant__ struct halo_memory memory)
{
    const int neighbour = blockIdx.y, group = blockIdx.z;
    halo_kernel(&x, memory.array[x.group[group].array], memory.halo[neighbour], neighbour, group,
                blockIdx.x * blockDim.x + threadIdx.x, gridDim.x * blockDim.x);
}

/* They keep their type, from which the tests' stand-in for CUDA learns the arguments. */
typedef void entry(struct setup, struct pass, struct memory);

#define KERNEL_ENTRY(name, NAME, how, vectors)                                                     \
    case KERNEL_##NAME:                                                                            \
        return ohmstar_##name;
static entry *entry_of(enum kernel kernel)
{
    switch (kernel) {
        KERNELS(KERNEL_ENTRY)
        DEVICE_KERNELS(KERNEL_ENTRY)
    default:
        return NULL;
    }
}

static cudaError_t queue(const struct plan *plan, const struct launch *launch,
                         const struct buffer buffer[SLOTS], cudaStream_t stream)
{
    if (launch->kernel == KERNEL_HALO) {
        struct halo_memory memory = launch_halo_memory(launch, buffer);
        void *arguments[] = {(void *)launch->exchange, &memory};
        return cudaLaunchKernel(
            ohmstar_halo, dim3(segment_blocks(plan->shape), NEIGHBOURS, launch->exchange->groups),
            dim3(BLOCK_THREADS), arguments, 0, stream);
    }
    struct memory memory = launch_memory(launch, buffer);
    void *arguments[] = {(void *)plan->job->setup, (void *)&launch->pass, &memory};
    return cudaLaunchKernel(entry_of(launch->kernel),
                            dim3(launch_blocks(launch), launch_layers(launch)), dim3(BLOCK_THREADS),
                            arguments, 0, stream);
}

const char *cuda_run(const struct plan *plan, const struct buffer buffer[SLOTS], void *stream)
{
    for (int n = 0; n < plan->launches; n++) {
        const cudaError_t status = queue(plan, &plan->launch[n], buffer, (cudaStream_t)stream);
        if (status != cudaSuccess)
            return cudaGetErrorString(status);
    }
    return NULL;
}

const char *cuda_load(void)
{
    cudaFuncAttributes unused;
    const cudaError_t status = cudaFuncGetAttributes(&unused, ohmstar_halo);
    if (status == cudaErrorNoKernelImageForDevice || status == cudaErrorInvalidDeviceFunction)
        return "this build has no kernels for it; see CMAKE_CUDA_ARCHITECTURES";
    return status == cudaSuccess ? NULL : cudaGetErrorString(status);
}
