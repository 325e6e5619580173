#include "trace.h"

#include "models.h"
#include "paje.h"
#include "tasks/tasks.h"
#include "tree.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <starpu_mpi.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static struct {
    bool open, recording;
    long first, last;
    struct path folder, records;
    const struct ranks *halo_ranks;
} trace;

ohmstar_status trace_check(const struct settings *settings, int ranks, ohmstar_error *error)
{
    if (!settings->runtime.trace)
        return OHMSTAR_OK;
#ifndef STARPU_USE_FXT
    return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                        "runtime.trace: this StarPU was built without FxT; scripts/build makes one "
                        "that has it");
#endif
    if (!settings->output.dir)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "runtime.trace needs an output.dir");
    if (ranks > STARPU_FXT_MAX_FILES)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "runtime.trace: StarPU merges the traces of at most %d ranks",
                            STARPU_FXT_MAX_FILES);
    return OHMSTAR_OK;
}

ohmstar_status trace_open(const struct settings *settings, const struct ranks *ranks,
                          const struct ranks *halo_ranks, ohmstar_error *error)
{
    setenv("STARPU_FXT_TRACE", settings->runtime.trace ? "1" : "0", 1);
    if (!settings->runtime.trace)
        return OHMSTAR_OK;
    const long *steps = settings->runtime.trace_steps;
    trace.open = trace.recording = true;
    trace.halo_ranks = halo_ranks;
    trace.first = steps[0] > 1 ? steps[0] : 0;
    trace.last = steps[1] < 0 ? LONG_MAX : steps[1];
    trace.folder = path_of(settings->output.dir, "trace");
    trace.records = path_of(trace.folder.text, ".records");

    /* StarPU cuts the path at 128 bytes, so it is given a link. */
    const struct path link = path_of(models_workspace(), "fxt");
    struct path target;
    if (!tree_make(trace.records.text) || !realpath(trace.records.text, target.text) ||
        access(target.text, W_OK) != 0 || symlink(target.text, link.text) != 0)
        return file_error(error, "write in", trace.folder.text);
    char name[16];
    snprintf(name, sizeof name, "%d", ranks->rank);
    setenv("STARPU_FXT_PREFIX", link.text, 1);
    setenv("STARPU_FXT_SUFFIX", name, 1);
    unsetenv("STARPU_GENERATE_TRACE");
    return OHMSTAR_OK;
}

static void meet_other_ranks(void)
{
    ranks_agree(trace.halo_ranks, OHMSTAR_OK, &(ohmstar_error){0});
}

void trace_step(long step)
{
    if (!trace.open || trace.recording == (trace.first <= step && step <= trace.last))
        return;
    trace.recording = !trace.recording;
    if (trace.halo_ranks->comm != MPI_COMM_NULL)
        starpu_mpi_wait_for_all(trace.halo_ranks->comm);
    starpu_task_wait_for_all();
    meet_other_ranks();
    /* A worker that is caught inside a state would leave one half of it in the trace. StarPU does
     * not say when all have paused. */
    starpu_pause();
    starpu_sleep(0.05F);
    if (trace.recording)
        starpu_fxt_start_profiling();
    else
        starpu_fxt_stop_profiling();
    starpu_resume();
    meet_other_ranks();
}

/* In a process of its own, since StarPU's converter works only once, and aborts on any fault. */
static bool convert(int ranks)
{
    const pid_t child = fork();
    if (child == 0) {
        if (chdir(trace.records.text) != 0)
            _exit(1);
        (void)setlocale(LC_ALL, "C");
        dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
#ifdef STARPU_USE_FXT
        static struct starpu_fxt_options options;
        static char names[STARPU_FXT_MAX_FILES][32];
        starpu_fxt_options_init(&options);
        options.no_acquire = 1;
        options.ninputfiles = (unsigned)ranks;
        for (int rank = 0; rank < ranks; rank++) {
            snprintf(names[rank], sizeof *names, "%d_%d", rank, rank);
            options.filenames[rank] = names[rank];
        }
        starpu_fxt_generate_trace(&options);
#endif
        _exit(ranks == 1 || paje_sort("paje.trace") ? 0 : 1);
    }
    int status = -1;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status == 0;
}

static ohmstar_status write_config(int ranks, ohmstar_error *error)
{
    char text[4096];
    int length = snprintf(text, sizeof text,
                          "default:\n"
                          "  base_size: 14\n"
                          "  title: {active: FALSE}\n"
                          "  st: {active: TRUE, legend: TRUE, labels: ALL, idleness: TRUE, "
                          "makespan: TRUE, outliers: FALSE}\n"
                          "  kiteration: {active: TRUE, legend: FALSE}\n"
                          "  starpu: {active: TRUE, legend: TRUE}\n"
                          "  ready: {active: TRUE, legend: FALSE}\n"
                          "  submitted: {active: TRUE, legend: FALSE}\n"
                          "  mpistate: {active: %s, legend: FALSE}\n"
                          "  app_tasks:\n",
                          ranks > 1 ? "TRUE" : "FALSE");
    for (int codelet = 0; codelet < CODELETS; codelet++)
        length += snprintf(text + length, sizeof text - (size_t)length,
                           "    %s: {color: \"%s\", use: TRUE}\n", codelet_name(codelet),
                           codelet_colour(codelet));
    return file_write_text(trace.folder.text, "config.yaml", text, NULL, error);
}

static ohmstar_status publish(int ranks, ohmstar_error *error)
{
    if (!convert(ranks))
        return ohmstar_fail(error, OHMSTAR_SYSTEM,
                            "StarPU could not convert the trace in %s: the disk is full, or not "
                            "all ranks share it",
                            trace.folder.text);
    static const char *const names[] = {"paje.trace", "tasks.rec", "data.rec", "dag.dot"};
    for (size_t n = 0; n < sizeof names / sizeof *names; n++) {
        const struct path draft = path_of(trace.records.text, names[n]);
        const struct path path = path_of(trace.folder.text, names[n]);
        /* The converter does not check its writes, so see that there was room. */
        if (file_reserve(path_of(trace.records.text, "room").text, 1 << 16, error))
            return OHMSTAR_SYSTEM;
        if (rename(draft.text, path.text) != 0)
            return file_error(error, "write", path.text);
    }
    return write_config(ranks, error);
}

ohmstar_status trace_close(const struct ranks *ranks, bool wanted, ohmstar_error *error)
{
    int open = trace.open;
    trace.open = false;
    /* This also waits until every rank has written its records. */
    ranks_combine(ranks, &open, 1, MPI_INT, MPI_MAX);
    if (!open)
        return OHMSTAR_OK;
    ohmstar_status status = OHMSTAR_OK;
    if (ranks->rank == 0) {
        status = wanted ? publish(ranks->count, error) : OHMSTAR_OK;
        tree_remove(trace.records.text);
        rmdir(trace.folder.text); /* if it is empty */
    }
    return ranks_agree(ranks, status, error);
}
