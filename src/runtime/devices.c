#include "devices.h"

#include <stdlib.h>
#include <string.h>

enum { NVIDIA = 0x10de };

static struct offer cuda_offer(void)
{
    struct offer offer = {.why_not_more = "this build has no CUDA"};
#ifdef OHMSTAR_WITH_CUDA
    int count = 0;
    const cudaError_t status = cudaGetDeviceCount(&count);
    offer.why_not_more = status == cudaSuccess ? "CUDA lists no more" : cudaGetErrorString(status);
    for (; status == cudaSuccess && offer.count < count && offer.count < STARPU_MAXCUDADEVS;
         offer.count++)
        offer.number[offer.count] = (unsigned)offer.count;
#elif defined(STARPU_SIMGRID)
    offer.why_not_more = "the simulated node has no more";
    for (char host[16] = "CUDA0"; sg_host_by_name(host);
         snprintf(host, sizeof host, "CUDA%d", ++offer.count))
        offer.number[offer.count] = (unsigned)offer.count;
#endif
    return offer;
}

#ifdef OHMSTAR_WITH_OPENCL
/* In the order in which StarPU numbers them, when it is told to take CPU-backed ones too. */
static int list_opencl(cl_device_id devices[STARPU_MAXOPENCLDEVS])
{
    enum { MOST_PLATFORMS = 4 }; /* StarPU's own limit */
    cl_platform_id platforms[MOST_PLATFORMS];
    cl_uint count = 0, listed = 0;
    if (clGetPlatformIDs(MOST_PLATFORMS, platforms, &count) != CL_SUCCESS)
        return 0;
    for (cl_uint p = 0; p < count && p < MOST_PLATFORMS && listed < STARPU_MAXOPENCLDEVS; p++) {
        char name[256] = "";
        cl_uint more = 0;
        clGetPlatformInfo(platforms[p], CL_PLATFORM_NAME, sizeof name, name, NULL);
        if (strcmp(name, "SOCL Platform") != 0 &&
            clGetDeviceIDs(platforms[p],
                           CL_DEVICE_TYPE_GPU | CL_DEVICE_TYPE_ACCELERATOR | CL_DEVICE_TYPE_CPU,
                           STARPU_MAXOPENCLDEVS - listed, devices + listed, &more) == CL_SUCCESS)
            listed += more;
    }
    return listed < STARPU_MAXOPENCLDEVS ? (int)listed : STARPU_MAXOPENCLDEVS;
}

static struct opencl_device describe_opencl(cl_device_id id)
{
    cl_device_type type = 0;
    cl_device_fp_config doubles = 0;
    cl_uint vendor = 0;
    clGetDeviceInfo(id, CL_DEVICE_TYPE, sizeof type, &type, NULL);
    clGetDeviceInfo(id, CL_DEVICE_DOUBLE_FP_CONFIG, sizeof doubles, &doubles, NULL);
    clGetDeviceInfo(id, CL_DEVICE_VENDOR_ID, sizeof vendor, &vendor, NULL);
    return (struct opencl_device){(type & CL_DEVICE_TYPE_CPU) != 0, doubles != 0, vendor == NVIDIA};
}
#endif

struct offer opencl_offer_among(const struct opencl_device *devices, int count, int wanted,
                                bool beside_cuda)
{
    struct offer offer = {.why_not_more = "OpenCL lists no more"};
    /* CPU-backed devices only make up a number that was asked for. */
    for (int cpu_backed = 0; cpu_backed < 2 && (!cpu_backed || offer.count < wanted);
         cpu_backed++) {
        for (int n = 0; n < count; n++) {
            if (devices[n].cpu_backed != cpu_backed)
                continue;
            if (!devices[n].has_doubles)
                offer.why_not_more = "a device lacks double precision";
            else if (devices[n].nvidia && beside_cuda)
                offer.why_not_more = "NVIDIA's are used through CUDA; runtime.cuda=0 frees them";
            else
                offer.number[offer.count++] = (unsigned)n;
        }
    }
    return offer;
}

static struct offer opencl_offer(int wanted, bool beside_cuda)
{
#ifdef OHMSTAR_WITH_OPENCL
    cl_device_id ids[STARPU_MAXOPENCLDEVS];
    struct opencl_device devices[STARPU_MAXOPENCLDEVS];
    const int count = list_opencl(ids);
    for (int n = 0; n < count; n++)
        devices[n] = describe_opencl(ids[n]);
    setenv("STARPU_OPENCL_ON_CPUS", "1", 1);
    unsetenv("STARPU_OPENCL_ONLY_ON_CPUS");
    return opencl_offer_among(devices, count, wanted, beside_cuda);
#else
    (void)wanted;
    (void)beside_cuda;
    return (struct offer){.why_not_more = "this build has no OpenCL"};
#endif
}

static ohmstar_status take(const char *key, int wanted, const struct offer *offer, struct seat seat,
                           int *count, unsigned *numbers, ohmstar_error *error)
{
    if (wanted > offer->count)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "%s: %d asked for, but %d can be used (%s)",
                            key, wanted, offer->count, offer->why_not_more);
    const struct portion portion = wanted == AUTO ? portion_of(offer->count, seat)
                                                  : (struct portion){seat.index * wanted, wanted};
    *count = portion.count;
    for (int n = 0; n < portion.count && n < offer->count; n++)
        numbers[n] = offer->number[(portion.first + n) % offer->count];
    return OHMSTAR_OK;
}

ohmstar_status devices_choose(const struct runtime_settings *keys, struct seat seat,
                              struct starpu_conf *conf, ohmstar_error *error)
{
    /* `conf` comes with STARPU_NCUDA and STARPU_NOPENCL, or -1. */
    const int cuda = keys->cuda == AUTO ? conf->ncuda : keys->cuda;
    const int opencl = keys->opencl == AUTO ? conf->nopencl : keys->opencl;
    struct offer offer = cuda ? cuda_offer() : (struct offer){0};
    if (take("runtime.cuda", cuda, &offer, seat, &conf->ncuda, conf->workers_cuda_gpuid, error))
        return OHMSTAR_BAD_INPUT;
    offer = opencl ? opencl_offer(opencl, conf->ncuda > 0) : (struct offer){0};
    if (take("runtime.opencl", opencl, &offer, seat, &conf->nopencl, conf->workers_opencl_gpuid,
             error))
        return OHMSTAR_BAD_INPUT;
    conf->use_explicit_workers_cuda_gpuid = conf->ncuda > 0 && !getenv("STARPU_WORKERS_CUDAID");
    conf->use_explicit_workers_opencl_gpuid =
        conf->nopencl > 0 && !getenv("STARPU_WORKERS_OPENCLID");
    return OHMSTAR_OK;
}

void devices_name_visible(const struct starpu_conf *conf, char *name, size_t size)
{
    int opencl = 0;
#ifdef OHMSTAR_WITH_OPENCL
    cl_device_id ids[STARPU_MAXOPENCLDEVS];
    opencl = conf->nopencl > 0 ? list_opencl(ids) : 0;
#endif
    /* StarPU measures the bus of every device that it sees. */
    if (conf->nopencl == 0)
        unsetenv("STARPU_OPENCL_ON_CPUS");
    snprintf(name, size, "cuda%d-opencl%d", cuda_offer().count, opencl);
}

const char *devices_built_for(void)
{
    return "CPU"
#ifdef OHMSTAR_WITH_CUDA
           ", CUDA"
#endif
#ifdef OHMSTAR_WITH_OPENCL
           ", OpenCL"
#endif
        ;
}
