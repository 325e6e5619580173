#include "run.h"

#include "advice.h"
#include "check.h"
#include "input.h"
#include "last_fields.h"
#include "loop.h"
#include "review.h"

#include "io/dataset.h"
#include "io/summary.h"
#include "runtime/binding.h"
#include "runtime/devices.h"
#include "runtime/trace.h"
#include "tasks/simulated.h"

#include <stdlib.h>
#include <string.h>

static bool keeps_folder(const struct run *run)
{
    return run->ranks.rank == 0 && run->settings->output.dir;
}

static ohmstar_status claim_new_folder(struct run *run, const ohmstar_case *c)
{
    const char *dir = run->settings->output.dir;
    const ohmstar_status status = folder_claim(&run->folder, dir, &run->error);
    folder_learn_streams(&run->folder, run->settings);
    const char *input = ohmstar_case_get(c, "problem.path");
    if (!status && input && folder_owns(&run->folder, input))
        return ohmstar_fail(&run->error, OHMSTAR_BAD_INPUT,
                            "a run in %s would remove its own problem.path, %s: choose another "
                            "output.dir",
                            dir, input);
    if (status || run->options.overwrite || !folder_holds_run(&run->folder))
        return status;
    return ohmstar_fail(&run->error, OHMSTAR_BAD_INPUT,
                        "%s already holds a run: choose another output.dir, go on with `ohmstar "
                        "resume`, or replace it with --overwrite",
                        dir);
}

static ohmstar_status rewind_folder(struct run *run)
{
    long later;
    folder_learn_streams(&run->folder, run->settings);
    ohmstar_status status = folder_rewind(&run->folder, run->at.snapshots, &later, &run->error);
    if (later)
        run_notice(run, "%ld later snapshot%s set aside as *" SET_ASIDE_SUFFIX, later,
                   later == 1 ? " is" : "s are");
    /* Else it would take the place of the good one, as the previous checkpoint. */
    if (!status && run->damaged)
        status = file_set_aside(run->folder.path.text, run->damaged, &run->error);
    return status;
}

/* A resume follows the checkpoint's case, so a file that is not that one may be the user's work. */
static ohmstar_status write_case(struct run *run)
{
    const char *dir = run->settings->output.dir, *text = run->output.case_text;
    const struct path spare = file_spare_name(dir, CASE_FILE);
    char *old = NULL;
    size_t length = 0;
    ohmstar_status status = file_read(path_of(dir, CASE_FILE).text, &old, &length, &run->error);
    const bool keeps = !status && run->resumed && length && strcmp(old, text) != 0 &&
                       strcmp(old, run->origin_case) != 0;
    free(old);
    if (!status)
        status = file_write_text(dir, CASE_FILE, text, keeps ? spare.text : NULL, &run->error);
    if (!status && keeps)
        run_notice(run,
                   CASE_FILE " differed from the checkpoint's case, and is kept as %s; a resume "
                             "takes changed keys only from its command line",
                   spare.text);
    return status;
}

/* The first that changes the folder. Nothing after this is bad input. */
static ohmstar_status begin_files(struct run *run)
{
    ohmstar_error *error = &run->error;
    if ((run->resumed ? rewind_folder(run) : folder_clear(&run->folder, error)) ||
        write_case(run) || history_open(&run->history, run->settings, run->at.step, error))
        return error->status;
    if (*run->history.notice)
        run_notice(run, "%s", run->history.notice);
    return OHMSTAR_OK;
}

struct dimensions {
    char text[48];
};

static struct dimensions dimensions_of(const int counts[3], int dims)
{
    struct dimensions shape;
    int length = 0;
    for (int d = 0; d < dims; d++)
        length += snprintf(shape.text + length, sizeof shape.text - length, "%s%d", d ? " x " : "",
                           counts[d]);
    return shape;
}

static void announce(const struct run *run, const struct solver_size *size)
{
    const struct grid_settings *grid = &run->settings->grid;
    const struct workers *workers = &run->workers;
    run_notice(run, "%s: %s cells in %ld tile%s of %s", run->settings->problem->name,
               dimensions_of(grid->cells, grid->dims).text, size->tiles,
               size->tiles == 1 ? "" : "s", dimensions_of(size->tile, grid->dims).text);
    run_notice(run, "%d rank%s; workers: %d CPU, %d CUDA, %d OpenCL; scheduler: %s",
               run->ranks.count, run->ranks.count == 1 ? "" : "s", workers->cpus, workers->cuda,
               workers->opencl, workers->scheduler);
    if (devices_notice())
        run_notice(run, "%s", devices_notice());
    if (size->tiles < run->ranks.count)
        run_notice(run,
                   "some ranks have no tile and will idle; a smaller grid.tile would use them");
    if (run->settings->runtime.cpus == AUTO && binding_wastes_cores(run->ranks.count))
        run_notice(
            run, "mpirun has bound each rank to one core; `mpirun --bind-to none` frees the rest");
}

/* From here on, run->workers counts those of all ranks. */
static struct solver_team form_team(struct run *run)
{
    struct workers *workers = &run->workers;
    int most[] = {workers->cpus, workers->cuda + workers->opencl};
    int all[] = {workers->cpus, workers->cuda, workers->opencl};
    ranks_combine(&run->ranks, most, 2, MPI_INT, MPI_MAX);
    ranks_combine(&run->ranks, all, 3, MPI_INT, MPI_SUM);
    struct speed device = devices_speed();
    ranks_combine(&run->ranks, &device, 2, MPI_DOUBLE, MPI_MAX);
    *workers = (struct workers){
        .cpus = all[0], .cuda = all[1], .opencl = all[2], .scheduler = workers->scheduler};
    return (struct solver_team){.rank = run->ranks.rank,
                                .ranks = simulated_ranks(run->ranks.count),
                                .cpus = most[0],
                                .devices = most[1],
                                .device = device};
}

static ohmstar_status set_up_solver(struct run *run)
{
    const struct solver_team team = form_team(run);
    const struct scales *scales = &run->at.scales;
    struct solver_size size = solver_size(run->settings, scales, team);
    memcpy(run->output.tile, size.tile, sizeof size.tile);
    ranks_broadcast(&run->ranks, 0, run->output.tile, sizeof size.tile);
    ohmstar_error *error = &run->error;
    const struct allowance allowance = allowance_now();
    if (run_agree(run, run_check_memory(run, &size, &allowance)) || run_load_input(run, &size))
        return error->status;
    /* The problem has now been seen, and may need an entropy. */
    size = solver_size(run->settings, scales, team);
    if (run_agree(run, run_check_memory(run, &size, &allowance)) ||
        run_agree(run, solver_create(run->settings, scales, team, &run->solver, error)) ||
        run_agree(run, run->resumed
                           ? solver_restore(run->solver, checkpoint_source(&run->origin), error)
                           : solver_initialise(run->solver, error)))
        return error->status;
    checkpoint_close(&run->origin);
    announce(run, &size);
    run_advise(run);
    if (run->settings->notice && !run->resumed)
        run_notice(run, "%s", run->settings->notice);
    return OHMSTAR_OK;
}

static ohmstar_status solve(struct run *run)
{
    if (run_agree(run, keeps_folder(run) ? begin_files(run) : OHMSTAR_OK))
        return run->error.status;
    ohmstar_error obstacle;
    if (!dataset_choose_writers(&run->output, &obstacle))
        run_notice(run, "%s; so the ranks stream their output to one writer", obstacle.message);
    solver_begin(run->solver, (struct instant){run->at.time, run->at.dt, run->at.pending});
    ohmstar_status status = run_steps(run);
    if (!status || status == OHMSTAR_STOPPED)
        run_review(run);
    if ((!status || status == OHMSTAR_STOPPED) && run_read_fields(run))
        status = run->error.status;

    ohmstar_error trouble = {0};
    if (keeps_folder(run))
        summary_write(&run->output, &run->workers, &run->result, &run->at, &run->error, &trouble);
    if (status == OHMSTAR_UNPHYSICAL || status == OHMSTAR_SYSTEM ||
        !ranks_agree(&run->ranks, trouble.status, &trouble))
        return status;
    run->error = trouble;
    return trouble.status;
}

/* Rank 0's, since ranks may differ in their runtime keys. The caller frees it. */
static ohmstar_status share_case_text(struct run *run, ohmstar_case *c, char **text)
{
    if (run_agree(run, run->ranks.rank == 0 ? ohmstar_case_text(c, text, &run->error) : OHMSTAR_OK))
        return run->error.status;
    size_t bytes = *text ? strlen(*text) + 1 : 1;
    ranks_broadcast(&run->ranks, 0, &bytes, sizeof bytes);
    if (!*text)
        *text = malloc(bytes);
    if (run_allocated(run, *text))
        return run->error.status;
    ranks_broadcast(&run->ranks, 0, *text, bytes);
    return OHMSTAR_OK;
}

ohmstar_status run_case(struct run *run, ohmstar_case *c)
{
    char *text = NULL;
    if (run_agree(run, case_settings(c, &run->settings, &run->error)) ||
        check_columns(c, run->settings, &run->error) || share_case_text(run, c, &text) ||
        run_agree(run,
                  keeps_folder(run) && !run->resumed ? claim_new_folder(run, c) : OHMSTAR_OK) ||
        runtime_start(run->settings, run->ranks.comm, &run->workers, &run->error)) {
        free(text);
        return run->error.status;
    }
    run->output = (struct output){
        .settings = run->settings, .case_text = text, .ranks = ranks_duplicate(&run->ranks)};
    ohmstar_status status = set_up_solver(run);
    const bool began = !status;
    if (began)
        status = solve(run);
    history_close(&run->history);
    if (run->solver)
        solver_free(run->solver);
    runtime_stop();
    ohmstar_error trouble = {0};
    if (trace_close(&run->ranks, began, &trouble) && (!status || status == OHMSTAR_STOPPED)) {
        run->error = trouble;
        status = trouble.status;
    }
    ranks_close(&run->output.ranks);
    free(text);
    return status;
}
