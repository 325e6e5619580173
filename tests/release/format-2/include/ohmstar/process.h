/* What concerns the whole process: MPI, signals, and the machine. */
#ifndef OHMSTAR_PROCESS_H
#define OHMSTAR_PROCESS_H

#include "case.h"

#ifdef __cplusplus
extern "C" {
#endif

OHMSTAR_API const char *ohmstar_version(void);

/* Starts MPI if a launcher started several processes and the program has not done so itself, with
 * MPI_THREAD_MULTIPLE. The first run calls this too. */
OHMSTAR_API ohmstar_status ohmstar_start(ohmstar_error *error);

/* Ends MPI if the library started it. Call it on all ranks before the program exits. */
OHMSTAR_API void ohmstar_finish(void);

/* 0 for a lone process. */
OHMSTAR_API int ohmstar_rank(void);

/* Gives all ranks the status and the error of the first one that failed. All call it together. */
OHMSTAR_API ohmstar_status ohmstar_agree(ohmstar_status status, ohmstar_error *error);

/* From now on SIGTERM, SIGINT, SIGUSR1 and SIGUSR2 stop a run with a checkpoint, and a second
 * SIGINT ends the process. A closed pipe or a limit on file size no longer ends it. A
 * GPU that fails in a kernel ends it with a message and OHMSTAR_SYSTEM, in place of an abort. */
OHMSTAR_API void ohmstar_catch_signals(void);

/* Describes the build, the machine, and the workers that each rank would get for the case. All
 * ranks call it together, and free the text. */
OHMSTAR_API ohmstar_status ohmstar_info(ohmstar_case *c, char **text, ohmstar_error *error);

#ifdef __cplusplus
}
#endif
#endif
