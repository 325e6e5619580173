/* Which CUDA and OpenCL devices a rank uses. */
#ifndef OHMSTAR_RUNTIME_DEVICES_H
#define OHMSTAR_RUNTIME_DEVICES_H

#include "binding.h"
#include "case/settings.h"

#include <starpu.h>

enum { MOST_DEVICES = 64 };

/* The devices that could be used, by StarPU's numbers. */
struct offer {
    int count;
    unsigned number[MOST_DEVICES];
    const char *why_not_more;
};

struct opencl_device {
    bool cpu_backed, has_doubles, nvidia;
};

/* `wanted` may be AUTO. */
struct offer opencl_offer_among(const struct opencl_device *devices, int count, int wanted,
                                bool beside_cuda);

/* Sets the counts and numbers of devices in `conf`. `seat` is the rank's place on its host. */
ohmstar_status devices_choose(const struct runtime_settings *keys, struct seat seat,
                              struct starpu_conf *conf, ohmstar_error *error);

/* Such as "cuda4-opencl0": those that StarPU will see, used or not. */
void devices_name_visible(const struct starpu_conf *conf, char *name, size_t size);

/* Such as "CPU, CUDA, OpenCL": what this build can run on. */
const char *devices_built_for(void);

#endif
