/* The limits that a run's speed is judged against. */
#ifndef OHMSTAR_BENCH_H
#define OHMSTAR_BENCH_H

#include "case.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double operations, bytes;
} ohmstar_work;

/* What one core does in a second: multiply-adds on the vector path of the last run, counted as two
 * operations, and streaming through main memory. Takes about a second. */
OHMSTAR_API ohmstar_status ohmstar_measure_core(ohmstar_work *per_second, ohmstar_error *error);

/* What a step of one cell costs the device kernels, on the tiles that one GPU would get. Counted,
 * not measured. */
OHMSTAR_API ohmstar_status ohmstar_count_device_step(ohmstar_case *c, ohmstar_work *per_cell,
                                                     ohmstar_error *error);

/* The seconds that this takes a device with the given peaks, if each launch is bound by its own
 * operations or its own bytes. An estimate, which leaves out the time to launch. */
OHMSTAR_API ohmstar_status ohmstar_estimate_device_step(ohmstar_case *c, ohmstar_work per_second,
                                                        double *seconds_per_cell,
                                                        ohmstar_error *error);

#ifdef __cplusplus
}
#endif
#endif
