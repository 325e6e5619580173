#include "summary.h"

#include "files.h"

#include "case/titles.h"
#include "fields/peak.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>

static const char *status_name(ohmstar_status status)
{
    switch (status) {
    case OHMSTAR_OK:
        return "finished";
    case OHMSTAR_STOPPED:
        return "stopped";
    case OHMSTAR_UNPHYSICAL:
        return "unphysical";
    default:
        return "failed";
    }
}

static void set_number(json_t *object, const char *key, double value)
{
    json_object_set_new(object, key, isfinite(value) ? json_real(value) : json_null());
}

static void set_count(json_t *object, const char *key, long value)
{
    json_object_set_new(object, key, json_integer(value));
}

static json_t *by_direction(const int counts[3], int dims)
{
    json_t *list = json_array();
    for (int d = 0; d < dims; d++)
        json_array_append_new(list, json_integer(counts[d]));
    return list;
}

static json_t *by_worker(long cpu, long cuda, long opencl)
{
    return json_pack("{sIsIsI}", "cpu", (json_int_t)cpu, "cuda", (json_int_t)cuda, "opencl",
                     (json_int_t)opencl);
}

static json_t *l1_errors(const struct settings *settings, const ohmstar_result *result)
{
    json_t *errors = json_object();
    const ohmstar_state *l1 = &result->l1_error;
    set_number(errors, variable_name(VAR_RHO), l1->rho);
    set_number(errors, variable_name(VAR_P), l1->p);
    const struct {
        enum variable first;
        const double *values;
    } vectors[] = {{VAR_VX, l1->v}, {VAR_EX, l1->E}, {VAR_BX, l1->B}};
    for (int i = 0; i < 3; i++)
        for (int d = 0; d < 3; d++)
            set_number(errors, variable_title(settings, (int)vectors[i].first + d).name,
                       vectors[i].values[d]);
    if (result->has_l1_error_q)
        set_number(errors, variable_name(VAR_Q), result->l1_error_q);
    return errors;
}

static json_t *dissipation_of(const struct grid_settings *grid, const struct dissipation *sums)
{
    json_t *object = json_object();
    set_number(object, "since", sums->since);
    set_number(object, "ohmic", sums->ohmic);
    set_number(object, "numerical", sums->numerical);
    set_number(object, "numerical_share", numerical_share(sums));
    if (sums->peak == 0)
        return object;
    int cell[3] = {0};
    peak_cell(sums->peak, grid->cells, cell);
    json_t *peak = json_object();
    set_number(peak, "time", sums->peak_time);
    for (int d = 0; d < grid->dims; d++)
        set_number(peak, axis_name(grid, d), grid_position(grid, d, cell[d] + 0.5));
    json_object_set_new(object, "numerical_peak", peak);
    return object;
}

static json_t *usage_of(const ohmstar_usage *usage)
{
    json_t *object = json_object(), *rows = json_array();
    for (int i = 0; i < usage->rows; i++) {
        const ohmstar_codelet_usage *row = &usage->row[i];
        json_array_append_new(rows, json_pack("{sssssIsfsfsf}", "codelet", row->codelet, "worker",
                                              row->worker, "tasks", (json_int_t)row->tasks,
                                              "seconds", row->seconds, "operations",
                                              row->operations, "bytes", row->bytes));
    }
    json_object_set_new(object, "codelets", rows);
    set_number(object, "idle_share", usage->idle_share);
    set_number(object, "bytes_moved", usage->bytes_moved);
    return object;
}

ohmstar_status summary_write(const struct output *output, const struct workers *workers,
                             const ohmstar_result *result, const struct milestone *at,
                             const ohmstar_error *outcome, ohmstar_error *error)
{
    const struct grid_settings *grid = &output->settings->grid;
    json_t *summary = json_object();
    json_object_set_new(summary, "status", json_string(status_name(outcome->status)));
    if (outcome->status)
        json_object_set_new(summary, "message", json_string(outcome->message));
    json_object_set_new(summary, "version", json_string(OHMSTAR_VERSION));
    json_object_set_new(summary, "problem", json_string(output->settings->problem->name));
    set_count(summary, "steps", result->steps);
    set_number(summary, "time", result->time);
    set_count(summary, "cells", cell_count(grid));
    json_object_set_new(summary, "grid", by_direction(grid->cells, grid->dims));
    json_object_set_new(summary, "tile", by_direction(output->tile, grid->dims));
    set_number(summary, "seconds", result->seconds);
    set_number(summary, "cell_steps_per_second", result->cell_steps_per_second);
    set_number(summary, "max_div_b", result->max_div_b);
    set_count(summary, "floors", result->floors);
    set_count(summary, "failed_solves", result->failed_solves);
    set_count(summary, "fallbacks", result->fallbacks);
    set_count(summary, "limited_fluxes", at->limited_fluxes);
    if (is_resistive(output->settings))
        json_object_set_new(summary, "dissipation", dissipation_of(grid, &at->dissipation));
    if (result->has_l1_error)
        json_object_set_new(summary, "l1_error", l1_errors(output->settings, result));
    set_count(summary, "ranks", output->ranks.count);
    json_object_set_new(summary, "workers",
                        by_worker(workers->cpus, workers->cuda, workers->opencl));
    json_object_set_new(summary, "scheduler", json_string(workers->scheduler));
    json_object_set_new(summary, "tasks",
                        by_worker(result->cpu_tasks, result->cuda_tasks, result->opencl_tasks));
    json_object_set_new(summary, "usage", usage_of(&result->usage));

    char *json = json_dumps(summary, JSON_INDENT(2)), *text = NULL;
    json_decref(summary);
    ohmstar_status status;
    if (json && asprintf(&text, "%s\n", json) >= 0) {
        status = file_write_text(output->settings->output.dir, SUMMARY_FILE, text, NULL, error);
        free(text);
    } else {
        status = ohmstar_fail(error, OHMSTAR_SYSTEM, "no memory to write " SUMMARY_FILE);
    }
    free(json);
    return status;
}
