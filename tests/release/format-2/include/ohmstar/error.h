/* How the library reports failure. It neither prints nor exits. */
#ifndef OHMSTAR_ERROR_H
#define OHMSTAR_ERROR_H

#define OHMSTAR_API __attribute__((visibility("default")))

#ifdef __cplusplus
extern "C" {
#endif

/* The values are the exit codes of the ohmstar command. */
typedef enum {
    OHMSTAR_OK = 0,
    OHMSTAR_BAD_INPUT = 2,  /* nothing was written */
    OHMSTAR_UNPHYSICAL = 3, /* the solution became unphysical */
    OHMSTAR_SYSTEM = 4,     /* a file, memory or device failed */
    OHMSTAR_STOPPED = 75    /* stopped early, with a checkpoint */
} ohmstar_status;

typedef struct {
    ohmstar_status status;
    char message[2048];
} ohmstar_error;

/* Fills `error`, unless it is NULL, and returns `status`. */
OHMSTAR_API ohmstar_status ohmstar_fail(ohmstar_error *error, ohmstar_status status,
                                        const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#ifdef __cplusplus
}
#endif
#endif
