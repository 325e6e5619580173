/* Running a case, and reading its results by name. The structs of the other headers never change,
 * so whatever a later version adds is reached through this object. */
#ifndef OHMSTAR_OHMSTAR_RUNNER_H
#define OHMSTAR_OHMSTAR_RUNNER_H

#include "run.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ohmstar_runner ohmstar_runner;

/* `options` may be NULL, and is copied. */
OHMSTAR_API ohmstar_status ohmstar_runner_create(const ohmstar_run_options *options,
                                                 ohmstar_runner **runner, ohmstar_error *error);
OHMSTAR_API void ohmstar_runner_free(ohmstar_runner *runner);

/* As ohmstar_run and ohmstar_resume. The runner keeps the results until its next run. */
OHMSTAR_API ohmstar_status ohmstar_runner_run(ohmstar_runner *runner, ohmstar_case *c,
                                              ohmstar_error *error);
OHMSTAR_API ohmstar_status ohmstar_runner_resume(ohmstar_runner *runner, const char *dir,
                                                 const ohmstar_problem *problem,
                                                 const char *const *overrides,
                                                 ohmstar_error *error);

OHMSTAR_API const ohmstar_result *ohmstar_runner_result(const ohmstar_runner *runner);

/* The names of the values in turn, which are the columns of history.csv; NULL after the last. */
OHMSTAR_API const char *ohmstar_runner_name(const ohmstar_runner *runner, int index);

/* A value at the run's start and at its end. Either pointer may be NULL. */
OHMSTAR_API ohmstar_status ohmstar_runner_value(const ohmstar_runner *runner, const char *name,
                                                double *first, double *last, ohmstar_error *error);

#ifdef __cplusplus
}
#endif

#endif
