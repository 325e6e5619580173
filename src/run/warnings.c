#include "warnings.h"

#include "case/own.h"
#include "case/titles.h"
#include "fields/haste.h"

void run_warn_of_haste(struct run *run, unsigned haste, double dt)
{
    if (!haste || *run->warned.haste)
        return;
    const struct settings *settings = run->settings;
    const int source = hasty_source(haste);
    const double time = dt / haste_ratio(haste);
    (void)snprintf(run->warned.haste, sizeof run->warned.haste,
                   "%s%s would %s in a time of %.2g, in the step of %.2g after t = %g. Sources "
                   "are explicit, so the result is wrong there: limit the rate, or lower "
                   "scheme.cfl to %.2g",
                   settings->own.source_function ? "the program's function or " : "",
                   source_key(&settings->grid, source).text,
                   source < 3 ? "stop the gas or bring it to the speed of light"
                              : "take all of the gas's heat",
                   time, dt, run->at.time, 0.5 * settings->scheme.cfl * time / time_step(settings));
    run_notice(run, "%s", run->warned.haste);
}

void run_warn_of_flaws(struct run *run, const struct flaws *flaws)
{
    static const char *const texts[FLAWS] = {
        [FLAW_NOT_FINITE] = "is not finite in some cells, where snapshots hold NaN or inf; a "
                            "choice such as `a > 0 ? b / a : 0` gives them a value",
        [FLAW_BEYOND_SINGLE] = "is beyond the range of single precision in some cells, where "
                               "snapshots hold inf or 0; precision = double keeps it"};
    for (int flaw = 0; flaw < FLAWS; flaw++) {
        const variable_set fresh = flaws->of[flaw] & ~run->warned.flaws.of[flaw];
        run->warned.flaws.of[flaw] |= fresh;
        for (int variable = 0; fresh && variable < MOST_VARIABLES; variable++)
            if (fresh & VARIABLE(variable))
                run_notice(run, "%s%s %s", variable >= VAR_OWN ? "variables." : "",
                           variable_title(run->settings, variable).name, texts[flaw]);
    }
}
