/* ohmstar tune: short runs of a case, over schedulers and tile sizes. */
#include "commands.h"
#include "display.h"
#include "ranking.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LEAST_STEPS = 2, PLANNED_REPEATS = 3, SMALLEST_SIDE = 8 };

/* The last is also the one that calibrates, since it tries each codelet on each kind of worker. */
static const char *const schedulers[] = {"ohmstar", "lws", "eager", "dmda", "dmdar", "dmdas"};
enum { SCHEDULERS = sizeof schedulers / sizeof *schedulers, TILES = MOST_CANDIDATES / SCHEDULERS };

struct tuner {
    ohmstar_case *c;
    double start, budget;
    long steps;
    int tiles;
    char tile[TILES][TILE_TEXT];
    struct ranking ranking;
    ohmstar_error *error;
};

/* Each rank has its own clock, and all must take the same turn. */
static bool on_any_rank(bool fact)
{
    ohmstar_error error = {fact ? OHMSTAR_STOPPED : OHMSTAR_OK, ""};
    return ohmstar_agree(error.status, &error) != OHMSTAR_OK;
}

static ohmstar_status set(const struct tuner *tuner, const char *key, const char *value)
{
    char assignment[128];
    snprintf(assignment, sizeof assignment, "%s=%s", key, value);
    return ohmstar_case_set(tuner->c, assignment, tuner->error);
}

static ohmstar_status trial(const struct tuner *tuner, const char *scheduler, const char *tile,
                            ohmstar_result *result)
{
    char steps[24];
    snprintf(steps, sizeof steps, "%ld", tuner->steps);
    if (set(tuner, "runtime.scheduler", scheduler) || set(tuner, "grid.tile", tile) ||
        set(tuner, "time.max_steps", steps))
        return tuner->error->status;
    return ohmstar_run(tuner->c, NULL, result, tuner->error);
}

static void add_tile(struct tuner *tuner, const ohmstar_plan *plan, double x, double others)
{
    char *text = tuner->tile[tuner->tiles];
    int length = 0;
    for (int d = 0; d < plan->dims; d++) {
        const double side =
            fmax(ceil(plan->tile[d] * (d == 0 ? x : others)), fmin(SMALLEST_SIDE, plan->tile[d]));
        length += snprintf(text + length, TILE_TEXT - length, "%s%.0f", d ? "," : "",
                           fmin(side, plan->extent[d]));
    }
    for (int n = 0; n < tuner->tiles; n++) {
        if (strcmp(tuner->tile[n], text) == 0)
            return;
    }
    tuner->tiles++;
}

/* The case's own tile first, so that a short budget covers it. */
static void list_tiles(struct tuner *tuner, const ohmstar_plan *plan)
{
    static const double factors[TILES][2] = {{1, 1}, {1, 0.5}, {0.5, 0.5}, {2, 2}, {0.25, 0.25}};
    for (int n = 0; n < TILES; n++)
        add_tile(tuner, plan, factors[n][0], factors[n][1]);
}

/* Lengthens the trials until the planned ones would fill the budget. */
static ohmstar_status choose_steps(struct tuner *tuner)
{
    const double wanted = tuner->budget / (TILES * (SCHEDULERS * PLANNED_REPEATS + 2));
    for (tuner->steps = LEAST_STEPS;; tuner->steps *= 2) {
        ohmstar_result result = {0};
        const ohmstar_status status =
            trial(tuner, schedulers[SCHEDULERS - 1], tuner->tile[0], &result);
        if (status || on_any_rank(result.seconds > wanted / 2 || result.steps < tuner->steps ||
                                  clock_now() - tuner->start > tuner->budget / 4))
            return status;
    }
}

static bool time_is_up(const struct tuner *tuner, double next)
{
    return on_any_rank(clock_now() - tuner->start + next > tuner->budget);
}

/* One trial of every candidate in turn, so that a busy spell does not fall on one alone. */
static ohmstar_status run_trials(struct tuner *tuner)
{
    double last = 0;
    for (int turn = 0; turn < MOST_REPEATS * tuner->tiles * SCHEDULERS; turn++) {
        const int n = turn % (tuner->tiles * SCHEDULERS);
        const char *tile = tuner->tile[n / SCHEDULERS], *scheduler = schedulers[n % SCHEDULERS];
        const bool calibrates = turn == n && n % SCHEDULERS == 0 && n > 0;
        if (turn > 0 && time_is_up(tuner, (1 + calibrates) * last))
            break;
        ohmstar_result result = {0};
        if (calibrates && trial(tuner, schedulers[SCHEDULERS - 1], tile, &result))
            return tuner->error->status;
        const double start = clock_now();
        if (trial(tuner, scheduler, tile, &result))
            return tuner->error->status;
        last = clock_now() - start;
        ranking_add(&tuner->ranking, scheduler, tile, result.cell_steps_per_second);
    }
    return OHMSTAR_OK;
}

static ohmstar_status tune(struct tuner *tuner, const char *csv)
{
    ohmstar_plan plan;
    if (set(tuner, "output.dir", "none") || set(tuner, "runtime.trace", "false") ||
        set(tuner, "time.max_wall", "none") || ohmstar_check(tuner->c, &plan, tuner->error) ||
        ohmstar_agree(ohmstar_rank() == 0 ? ranking_check_file(csv, tuner->error) : OHMSTAR_OK,
                      tuner->error))
        return tuner->error->status;
    list_tiles(tuner, &plan);
    printf("calibrating, then trying %d schedulers on %d tile sizes, for %g s in all\n", SCHEDULERS,
           tuner->tiles, tuner->budget);
    fflush(stdout);
    if (choose_steps(tuner) || run_trials(tuner))
        return tuner->error->status;
    ranking_sort(&tuner->ranking);
    printf("%ld steps a trial\n", tuner->steps);
    if (tuner->ranking.count < tuner->tiles * SCHEDULERS)
        printf("only %d of %d candidates were tried; raise --budget\n", tuner->ranking.count,
               tuner->tiles * SCHEDULERS);
    ranking_print(&tuner->ranking);
    return ohmstar_agree(ohmstar_rank() == 0 ? ranking_write(&tuner->ranking, csv, tuner->error)
                                             : OHMSTAR_OK,
                         tuner->error);
}

/* Removes `option VALUE` or `option=VALUE` from the words. A missing value is "". */
static const char *take_value(char **words, const char *option, const char *preset)
{
    const size_t length = strlen(option);
    char **kept = words;
    for (; *words; words++) {
        if (strcmp(*words, option) == 0)
            preset = words[1] ? *++words : "";
        else if (strncmp(*words, option, length) == 0 && (*words)[length] == '=')
            preset = *words + length + 1;
        else
            *kept++ = *words;
    }
    *kept = NULL;
    return preset;
}

ohmstar_status command_tune(char **words, ohmstar_error *error)
{
    const bool overwrite = take_flag(words, "--overwrite");
    const char *budget = take_value(words, "--budget", "60");
    const char *csv = take_value(words, "--csv", "tune.csv");
    char *end;
    struct tuner tuner = {.start = clock_now(), .budget = strtod(budget, &end), .error = error};
    if (*end || !(tuner.budget > 0) || !isfinite(tuner.budget))
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "--budget: '%s' is not a positive number of seconds", budget);
    if (!*csv)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "--csv needs a file's name");
    ohmstar_status status = open_named_case(words, &tuner.c, error);
    if (status)
        return status;
    if (on_any_rank(!overwrite && access(csv, F_OK) == 0))
        status = ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                              "%s exists: name another with --csv, or add --overwrite", csv);
    else
        status = tune(&tuner, csv);
    ohmstar_case_free(tuner.c);
    return status;
}
