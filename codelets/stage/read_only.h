/* What each of a device's kernels only reads. CUDA loads that through its read-only path, and may
 * move such loads ahead of stores. No other role of the launch may write the same array. */
#ifndef OHMSTAR_STAGE_READ_ONLY_H
#define OHMSTAR_STAGE_READ_ONLY_H

#include "stage/bodies.h"

/* A bit for each role. The solve and the rates go without, since nvcc would then hold so many
 * values that they spill. */
INLINE unsigned read_only_roles(enum kernel kernel)
{
    const unsigned flags = 1U << ROLE_FLAGS;
    switch (kernel) {
    case KERNEL_FACE_POINT:
        return flags | 1U << RECOVER_MEANS;
    case KERNEL_CONVECTION:
        return flags | 1U << CENTRE_PRIMITIVES | 1U << CENTRE_MEANS;
    case KERNEL_FACES:
    case KERNEL_FACES_FLAGGED:
    case KERNEL_FACES_SECOND:
        return flags | 1U << FLUX_PRIMITIVES;
    case KERNEL_FORMULA:
    case KERNEL_SOURCE:
        return flags | 1U << ROLE_STATE;
    case KERNEL_EDGES:
    case KERNEL_EDGES_FLAGGED:
    case KERNEL_EDGES_SECOND:
        return flags | 1U << EDGE_PRIMITIVES | 1U << EDGE_FACE_E;
    case KERNEL_CURL:
        return flags | 1U << CURL_EDGES;
    case KERNEL_INCREMENT:
        return flags | 1U << UPDATE_PRIMITIVES;
    case KERNEL_SENSOR:
        return 1U << SENSOR_PRIMITIVES;
    case KERNEL_MEASURE:
        return 1U << MEASURE_MEANS | 1U << MEASURE_OBSERVED | 1U << MEASURE_REPAIRS |
               1U << MEASURE_GHOSTED;
    default:
        return 0;
    }
}

#endif
