#include "outcome.h"

#include "case/own.h"
#include "case/place.h"
#include "fields/counters.h"
#include "io/snapshot.h"
#include "runtime/signals.h"

#include <stdarg.h>
#include <string.h>

__attribute__((format(printf, 2, 3))) static void append(ohmstar_error *error, const char *format,
                                                         ...)
{
    const size_t length = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message + length, sizeof error->message - length, format, arguments);
    va_end(arguments);
}

ohmstar_status run_stopped(struct run *run, int signal)
{
    ohmstar_fail(&run->error, OHMSTAR_STOPPED, "stopped by %s at step %ld, t = %g",
                 signal ? signal_name(signal) : "time.max_wall", run->at.step, run->at.time);
    if (run->settings->output.dir)
        append(&run->error, "; `ohmstar resume %s` goes on", run->settings->output.dir);
    return OHMSTAR_STOPPED;
}

/* Returns whether the fault is the scheme's, and not that of one of the user's formulas. */
static bool append_cause(struct run *run, int cause)
{
    static const char *const causes[CAUSE_COLUMN] = {
        [CAUSE_ETA] = "physics.eta is negative or not finite",
        [CAUSE_CALLBACK] = "a source from the program's function is not finite",
        [CAUSE_NOT_FINITE] = "a value is not finite",
        [CAUSE_DENSITY] = "the density is not positive",
        [CAUSE_ENERGY] = "the energy is not positive",
        [CAUSE_UNSOLVED] = "no physical state has these conserved values"};
    if (cause >= CAUSE_COLUMN)
        append(&run->error, ": history.%s is not finite.",
               run->settings->own.column[cause - CAUSE_COLUMN].name);
    else if (!causes[cause])
        append(&run->error, ": %s is not finite.",
               source_key(&run->settings->grid, cause - CAUSE_SOURCE).text);
    else
        append(&run->error, ": %s.", causes[cause]);
    return cause >= CAUSE_NOT_FINITE && cause < CAUSE_COLUMN;
}

/* Only those that the run does not use already. */
static void append_remedies(struct run *run)
{
    const struct scheme_settings *scheme = &run->settings->scheme;
    const struct scaled_scheme scaled = scale_scheme(scheme, &run->at.scales);
    ohmstar_error *error = &run->error;
    append(error, "\nKeys that usually help:");
    if (scheme->fallback == FALLBACK_NONE || scheme->fallback == FALLBACK_WENO3)
        append(error, " scheme.fallback=auto,");
    else if (scheme->fallback == FALLBACK_AUTO)
        append(error, " scheme.fallback=linear,");
    if (!scaled.entropy)
        append(error, " scheme.entropy=true,");
    append(error, " a lower scheme.cfl (now %g),", scheme->cfl);
    if (scheme->riemann != RIEMANN_MHLL)
        append(error, " scheme.riemann=mhll,");
    if (scheme->integrator == INTEGRATOR_ARK4)
        append(error, " scheme.integrator=ssp43,");
    append(error, " or a higher scheme.density_floor (now %g) and scheme.pressure_floor (now %g).",
           scaled.density_floor, scaled.pressure_floor);
}

static void keep_for_inspection(struct run *run, const struct milestone *reached)
{
    struct export *fields = solver_export_fields(run->solver, failure_variables(run->settings));
    ohmstar_error trouble;
    if (snapshot_write_failure(&run->output, fields, reached, &trouble))
        append(&run->error, "\nThe state was not kept: %s", trouble.message);
    else
        append(&run->error, "\n%s holds the state for inspection.",
               path_of(run->settings->output.dir, FAILURE_FILE).text);
    export_free(fields);
}

ohmstar_status run_unphysical(struct run *run, const struct failure *failure,
                              const struct milestone *reached)
{
    ohmstar_error *error = &run->error;
    if (failure->step == 0)
        ohmstar_fail(error, OHMSTAR_UNPHYSICAL,
                     "the solution is unphysical at the start, t = %g, in ", run->at.time);
    else
        ohmstar_fail(error, OHMSTAR_UNPHYSICAL,
                     "the solution became unphysical in step %ld, after t = %g, in ", failure->step,
                     run->at.time);
    append(error, "%s", place_of(&run->settings->grid, failure->cell).text);
    const bool by_scheme = append_cause(run, failure->cause);
    if (by_scheme && *run->warned.haste)
        append(error, "\nThe likely cause: %s.", run->warned.haste);
    if (by_scheme)
        append_remedies(run);
    if (run->saved.step >= 0)
        append(error, "\n`ohmstar resume %s` takes changed keys, and goes on from t = %g.",
               run->settings->output.dir, run->saved.time);
    if (run->settings->output.dir)
        keep_for_inspection(run, reached);
    return OHMSTAR_UNPHYSICAL;
}
