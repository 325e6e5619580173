#include "object.h"

#include "tasks/simulated.h"

#include <stdarg.h>
#include <stdlib.h>
#include <time.h>

double wall_seconds(void)
{
    if (SIMULATED)
        return 1e-6 * starpu_timing_now();
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void run_notice(const struct run *run, const char *format, ...)
{
    if (run->ranks.rank != 0 || !run->options.notice)
        return;
    char text[2 * sizeof run->error.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    run->options.notice(run->options.context, text);
}

ohmstar_status run_open(struct run *run, const ohmstar_run_options *options)
{
    *run = (struct run){.start_seconds = wall_seconds()};
    if (options)
        run->options = *options;
    return ranks_open(&run->ranks, &run->error);
}

ohmstar_status run_close(struct run *run, ohmstar_status status, ohmstar_result *result,
                         ohmstar_error *error)
{
    checkpoint_close(&run->origin);
    free(run->origin_case);
    folder_release(&run->folder);
    ranks_close(&run->ranks);
    named_values_clear(&run->values);
    if (result)
        *result = run->result;
    if (error && status)
        *error = run->error;
    return status;
}
