/* Every kernel that runs over a box, as X(name, CONSTANT, what the CPU specialises it for). */
#ifndef OHMSTAR_LAUNCH_KERNEL_LIST_H
#define OHMSTAR_LAUNCH_KERNEL_LIST_H

#define KERNELS(X)                                                                                 \
    X(face_point, FACE_POINT, by_axis)                                                             \
    X(recover, RECOVER, by_dims)                                                                   \
    X(implicit, IMPLICIT, once)                                                                    \
    X(riemann, RIEMANN, once)                                                                      \
    X(convection, CONVECTION, by_dims)                                                             \
    X(rate, RATE, by_dims)                                                                         \
    X(face_e, FACE_E, once)                                                                        \
    X(flat_edge, FLAT_EDGE, once)                                                                  \
    X(edge, EDGE, once)                                                                            \
    X(curl, CURL, by_axis)                                                                         \
    X(update, UPDATE, once)                                                                        \
    X(kick, KICK, by_dims)                                                                         \
    X(copy, COPY, once)                                                                            \
    X(sensor, SENSOR, by_dims)                                                                     \
    X(annotate, ANNOTATE, once)                                                                    \
    X(measure, MEASURE, once)                                                                      \
    X(fold, FOLD, once)

#define KERNEL_CONSTANT(name, CONSTANT, how) KERNEL_##CONSTANT,
enum kernel {
    KERNELS(KERNEL_CONSTANT) BOX_KERNELS,
    KERNEL_RECONSTRUCT = BOX_KERNELS, /* the CPU's alone */
    KERNEL_HALO
};

#endif
