#include "resume.h"

#include "run.h"
#include "schedule.h"

#include "case/case.h"
#include "case/courant.h"

#include <string.h>
#include <sys/stat.h>

static ohmstar_status claim_old_folder(struct run *run, const char *dir)
{
    struct stat facts;
    const bool found = stat(dir, &facts) == 0;
    if (!found && file_system_failed())
        return file_error(&run->error, "read", dir);
    if (!found || !S_ISDIR(facts.st_mode))
        return ohmstar_fail(&run->error, OHMSTAR_BAD_INPUT, "%s is not the folder of a run", dir);
    return folder_claim(&run->folder, dir, &run->error);
}

static ohmstar_status open_newest_good(struct run *run, const char *dir)
{
    ohmstar_error newest, previous;
    if (!checkpoint_open(&run->origin, &run->ranks, dir, CHECKPOINT_FILE, &newest))
        return OHMSTAR_OK;
    /* A failure of the system says nothing against the file. */
    if (newest.status != OHMSTAR_BAD_INPUT) {
        run->error = newest;
        return newest.status;
    }
    if (checkpoint_open(&run->origin, &run->ranks, dir, PREVIOUS_CHECKPOINT_FILE, &previous))
        return ohmstar_fail(&run->error, previous.status, "no checkpoint to resume from:\n%s\n%s",
                            newest.message, previous.message);
    run->damaged = CHECKPOINT_FILE;
    run_notice(run, "%s; using the previous checkpoint, %s", newest.message, run->origin.path.text);
    return OHMSTAR_OK;
}

static ohmstar_status override(ohmstar_case *c, const char *assignment, ohmstar_error *error)
{
    const ohmstar_status status = ohmstar_case_set(c, assignment, error);
    if (status || case_key_may_change_on_resume(assignment))
        return status;
    return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                        "%.*s cannot change when a run is resumed; a new run can start from a "
                        "snapshot, with problem.name=file",
                        (int)strcspn(assignment, "="), assignment);
}

static ohmstar_status check_ahead(const struct settings *settings, const struct milestone *at,
                                  ohmstar_error *error)
{
    if (settings->time.end < at->time)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "time.end = %g is before the checkpoint, which is at t = %.17g",
                            settings->time.end, at->time);
    if (settings->time.max_steps >= 0 && settings->time.max_steps < at->step)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "time.max_steps = %ld counts from t = 0, and the checkpoint is at "
                            "step %ld already",
                            settings->time.max_steps, at->step);
    return OHMSTAR_OK;
}

/* One integrator's default step may be unstable with another, or needlessly short. */
static ohmstar_status follow_integrator(struct run *run, ohmstar_case *c, int before)
{
    const struct scheme_settings *scheme = &run->settings->scheme;
    const int dims = run->settings->grid.dims;
    const char *usual = default_cfl(scheme->integrator, dims), *was = default_cfl(before, dims);
    if (strcmp(ohmstar_case_get(c, "scheme.cfl"), was) != 0 || strcmp(usual, was) == 0)
        return OHMSTAR_OK;
    char assignment[32];
    snprintf(assignment, sizeof assignment, "scheme.cfl=%s", usual);
    run_notice(run, "%s follows the new integrator", assignment);
    const ohmstar_status status = ohmstar_case_set(c, assignment, &run->error);
    return status ? status : case_settings(c, &run->settings, &run->error);
}

static ohmstar_status recover_case(struct run *run, const char *dir, const ohmstar_problem *problem,
                                   const char *const *overrides, ohmstar_case **c)
{
    ohmstar_error *error = &run->error;
    const struct checkpoint *origin = &run->origin;
    ohmstar_status status = case_from_text(ohmstar_builtin_problem, problem, origin->case_text,
                                           origin->path.text, c, error);
    int integrator = 0;
    if (!status)
        case_mark_resumed(*c);
    if (!status)
        status = ohmstar_case_choice(*c, "scheme.integrator", INTEGRATOR_NAMES, &integrator, error);
    for (; !status && overrides && *overrides; overrides++)
        status = override(*c, *overrides, error);

    /* The folder may have been moved. The dot keeps one called "none" a path. */
    char here[2 * PATH_MAX];
    snprintf(here, sizeof here, "output.dir=%s%s", *dir == '/' || *dir == '.' ? "" : "./", dir);
    if (!status)
        status = ohmstar_case_set(*c, here, error);
    if (!status)
        status = case_settings(*c, &run->settings, error);
    /* A value that comes from no file is an override. */
    const struct entry *cfl = status ? NULL : entries_find(&(*c)->given, "scheme.cfl");
    if (cfl && cfl->file)
        status = follow_integrator(run, *c, integrator);
    return status ? status : check_ahead(run->settings, &origin->at, error);
}

ohmstar_status run_resume(struct run *run, const char *dir, const ohmstar_problem *problem,
                          const char *const *overrides)
{
    ohmstar_case *c = NULL;
    if (run_agree(run, run->ranks.rank == 0 ? claim_old_folder(run, dir) : OHMSTAR_OK) ||
        open_newest_good(run, dir) ||
        run_agree(run, recover_case(run, dir, problem, overrides, &c))) {
        ohmstar_case_free(c);
        return run->error.status;
    }
    run->resumed = true;
    run->origin_case = run->origin.case_text;
    run->origin.case_text = NULL;
    run->at = run->origin.at;
    const struct saved_source saved = checkpoint_source(&run->origin);
    run->at.scales.had_sources = saved.holds(saved.context, "source_energy");
    /* A run that was ideal, or of an older format, has summed nothing. */
    if (run->origin.format < 3 || run->at.dissipation.since < 0)
        run->at.dissipation = (struct dissipation){.since = run->at.time, .time = run->at.time};
    run_notice(run, "resuming at step %ld, t = %g%s", run->at.step, run->at.time,
               schedule_is_over(run->settings, &run->at)
                   ? ", which is the end: raise time.end or time.max_steps to go further"
                   : "");
    const ohmstar_status status = run_case(run, c);
    ohmstar_case_free(c);
    return status;
}
