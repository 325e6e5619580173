#include "resolve.h"

#include "frame.h"
#include "ini.h"
#include "keys.h"
#include "modes.h"
#include "names.h"
#include "nozzle.h"
#include "own.h"
#include "sections.h"
#include "streams.h"
#include "stretch.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Writes the whole name of the problem's parameter `index`; false after the last. Only the formula
 * problem reads its keys by the names of the case's frame. */
static bool parameter_key(const ohmstar_case *c, int index, char key[MAX_KEY])
{
    const ohmstar_problem *problem = c->settings.problem;
    if (!problem || !problem->parameters || !problem->parameters[index].name)
        return false;
    (void)snprintf(key, MAX_KEY, "problem.%s", problem->parameters[index].name);
    if (!c->own && strcmp(problem->name, "formula") == 0)
        memcpy(key, frame_name(case_frame(c), key).text, MAX_KEY);
    return true;
}

/* Whether a key is one that the formula problem would have in the other geometry. */
static bool of_other_geometry(const ohmstar_case *c, const char *typed)
{
    const ohmstar_problem *problem = c->settings.problem;
    if (c->own || !problem || strcmp(problem->name, "formula") != 0)
        return false;
    const bool cartesian = case_frame(c) == geometry_frame(GEOMETRY_CARTESIAN);
    const struct frame *other =
        geometry_frame(cartesian ? GEOMETRY_CYLINDRICAL : GEOMETRY_CARTESIAN);
    for (int i = 0; problem->parameters[i].name; i++) {
        char key[MAX_KEY];
        (void)snprintf(key, sizeof key, "problem.%s", problem->parameters[i].name);
        const struct framed_name here = frame_name(case_frame(c), key);
        const struct framed_name there = frame_name(other, key);
        if (span_is(span_of(typed), there.text) && !span_is(span_of(typed), here.text))
            return true;
    }
    return false;
}

ohmstar_status case_refuse_unknown(const ohmstar_case *c, const struct entry *entry,
                                   ohmstar_error *error)
{
    if (of_other_geometry(c, entry->key)) {
        const struct frame *frame = case_frame(c);
        ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                     "unknown key %s; this grid.geometry has the directions %s, %s and %s",
                     entry->key, frame->axes[0], frame->axes[1], frame->axes[2]);
        return ini_locate(entry->file, entry->line, error);
    }
    struct nearest nearest = {.typed = span_of(entry->key)};
    nearest_offer(&nearest, span_of("problem.name"));
    for (const struct key *row = keys; row->name; row++)
        nearest_offer(&nearest, span_of(row->name));
    char key[MAX_KEY];
    char best[MAX_KEY];
    (void)snprintf(best, sizeof best, "%s", nearest.best.start);
    for (int i = 0; parameter_key(c, i, key); i++) {
        int before = nearest.distance;
        nearest_offer(&nearest, span_of(key));
        if (nearest.distance < before)
            memcpy(best, key, sizeof best);
    }
    const struct section *section = section_misspelt_in(entry->key);
    if (section)
        (void)snprintf(best, sizeof best, "%s%s", section->prefix, strchr(entry->key, '.') + 1);
    ohmstar_fail(error, OHMSTAR_BAD_INPUT, "unknown key %s; did you mean %s?", entry->key, best);
    return ini_locate(entry->file, entry->line, error);
}

static ohmstar_status choose_problem(ohmstar_case *c, ohmstar_error *error)
{
    const char *name = ohmstar_case_get(c, "problem.name");
    if (c->own) {
        if (name && !span_is(span_of(name), c->own->name))
            return ohmstar_case_refuse(c, "problem.name", error, "this program's problem is %s",
                                       c->own->name);
        c->settings.problem = c->own;
        return OHMSTAR_OK;
    }
    char names[512] = "";
    for (int i = 0; c->builtin(i); i++)
        list_append(names, sizeof names, c->builtin(i)->name);
    int index = 0;
    ohmstar_status status = ohmstar_case_choice(c, "problem.name", names, &index, error);
    if (!status)
        c->settings.problem = c->builtin(index);
    return status;
}

static ohmstar_status gather_presets(ohmstar_case *c, ohmstar_error *error)
{
    const ohmstar_problem *problem = c->settings.problem;
    ohmstar_status status = ohmstar_case_preset(c, error, "output.dir=runs/%s", problem->name);
    for (int i = 0; !status && problem->presets && problem->presets[i]; i++)
        status = ohmstar_case_preset(c, error, "%s", problem->presets[i]);
    char key[MAX_KEY];
    for (int i = 0; !status && parameter_key(c, i, key); i++)
        if (problem->parameters[i].preset)
            status = entries_put(&c->presets, key, problem->parameters[i].preset, NULL, 0, error);
    return status;
}

/* Sections are read from the given keys alone, so a problem's presets for them join those. */
static ohmstar_status adopt_presets(ohmstar_case *c, ohmstar_error *error)
{
    for (const struct entry *preset = c->presets.list;
         preset && preset < c->presets.list + c->presets.count; preset++)
        if (section_of(preset->key) && !entries_find(&c->given, preset->key) &&
            entries_put(&c->given, preset->key, preset->value, NULL, 0, error))
            return error->status;
    return OHMSTAR_OK;
}

static ohmstar_status check_names(const ohmstar_case *c, const struct entries *entries,
                                  ohmstar_error *error)
{
    for (int i = 0; i < entries->count; i++) {
        const struct entry *entry = &entries->list[i];
        bool known = key_find(entry->key) || section_of(entry->key) ||
                     span_is(span_of(entry->key), "problem.name");
        char key[MAX_KEY];
        for (int p = 0; !known && parameter_key(c, p, key); p++)
            known = span_is(span_of(entry->key), key);
        if (!known)
            return case_refuse_unknown(c, entry, error);
    }
    return OHMSTAR_OK;
}

ohmstar_status case_read_sections(ohmstar_case *c, ohmstar_error *error)
{
    ohmstar_status status = check_section_names(c, error);
    c->constants.count = 0;
    const struct entry *entry = NULL;
    while (!status && (entry = next_in_section(c, CONSTANTS, entry))) {
        double number = 0;
        status = ohmstar_case_number(c, entry->key, &number, error);
        if (!status)
            status = constants_add(&c->constants, entry_name(entry), number, error);
    }
    return status || c->own ? status : check_definitions(c, error);
}

/* Parameters, constants and definitions are kept as typed, so that a saved case can still be
 * varied. */
static ohmstar_status record_problem(ohmstar_case *c, ohmstar_error *error)
{
    const ohmstar_problem *problem = c->settings.problem;
    ohmstar_status status =
        entries_put(&c->resolved, "problem.name", problem->name, NULL, 0, error);
    char key[MAX_KEY];
    for (int i = 0; !status && parameter_key(c, i, key); i++)
        if (ohmstar_case_get(c, key))
            status = entries_put(&c->resolved, key, ohmstar_case_get(c, key), NULL, 0, error);
    return status ? status : record_sections(c, error);
}

static ohmstar_status read_key(ohmstar_case *c, const struct key *row, ohmstar_error *error)
{
    const struct grid_settings *grid = &c->settings.grid;
    if (row->directed && key_axis(row, grid) < 0)
        return entries_find(&c->given, row->name)
                   ? ohmstar_case_refuse(c, row->name, error,
                                         "this grid.geometry has the directions %s, %s and %s",
                                         axis_name(grid, 0), axis_name(grid, 1), axis_name(grid, 2))
                   : OHMSTAR_OK;
    const char *text = ohmstar_case_get(c, row->name);
    if (!entries_find(&c->given, row->name) && !entries_find(&c->presets, row->name) && row->derive)
        text = row->derive(&c->settings);
    struct value value = {
        .c = c, .key = row->name, .text = text, .words = {row->word, row->zero}, .error = error};
    if (!value_present(&value) || !row->read(row, &value, &c->settings))
        return error->status;
    const char *plain = value.echo[0] ? value.echo : text;
    return entries_put(&c->resolved, row->name, plain, NULL, 0, error);
}

/* Fills the settings from the table's keys: those of the grid and its boundaries, or all others. */
static ohmstar_status read_keys(ohmstar_case *c, bool of_grid, ohmstar_error *error)
{
    ohmstar_status status = OHMSTAR_OK;
    for (const struct key *row = keys; !status && row->name; row++)
        if ((starts_with(row->name, "grid.") || starts_with(row->name, "boundary.")) == of_grid)
            status = read_key(c, row, error);
    return status;
}

/* It decides which keys there are, so a mistake in it is named before those that follow from it. */
static ohmstar_status read_geometry(ohmstar_case *c, ohmstar_error *error)
{
    return read_key(c, key_find("grid.geometry"), error);
}

static ohmstar_status read_grid(ohmstar_case *c, ohmstar_error *error)
{
    if (read_keys(c, true, error) || place_cells(c, error) || find_nozzles(c, error))
        return error->status;
    return OHMSTAR_OK;
}

ohmstar_status ohmstar_case_grid(ohmstar_case *c, ohmstar_grid *grid, ohmstar_error *error)
{
    *grid = (ohmstar_grid){0};
    ohmstar_error why;
    if (read_grid(c, &why))
        return ohmstar_fail(error, why.status, "%s", why.message);
    const struct grid_settings *read = &c->settings.grid;
    grid->dims = read->dims;
    for (int d = 0; d < 3; d++) {
        grid->cells[d] = read->cells[d];
        grid->lower[d] = read->lower[d];
        grid->upper[d] = read->upper[d];
        grid->periodic[d] = read->boundary[d][0] == BOUNDARY_PERIODIC;
    }
    return OHMSTAR_OK;
}

static ohmstar_status check_driving(const ohmstar_case *c, ohmstar_error *error)
{
    const struct settings *s = &c->settings;
    if (s->driving.power == 0)
        return OHMSTAR_OK;
    if (is_radial(&s->grid, 0))
        return ohmstar_case_refuse(c, "driving.power", error,
                                   "the driver's plane waves need a Cartesian grid");
    if (driven_modes(s) == 0)
        return ohmstar_case_refuse(c, "driving.k_max", error,
                                   "no wave of this box lies between driving.k_min and it");
    const int coarse = unresolved_axis(s);
    if (coarse >= 0 && !c->resumed) /* a stored run must open */
        return ohmstar_case_refuse(c, "driving.k_max", error,
                                   "its shortest wave along %s must be longer than two cells; "
                                   "lower it, or add cells",
                                   axis_name(&s->grid, coarse));
    if (s->driving.correlation_time < time_step(s))
        return ohmstar_case_refuse(c, "driving.correlation_time", error,
                                   "must be at least a step, which is %g", time_step(s));
    return OHMSTAR_OK;
}

/* A program's own function runs on the host. */
static ohmstar_status keep_to_cores(ohmstar_case *c, ohmstar_error *error)
{
    struct runtime_settings *runtime = &c->settings.runtime;
    if (!c->settings.own.source_function)
        return OHMSTAR_OK;
    if (runtime->cuda > 0 || runtime->opencl > 0)
        return ohmstar_case_refuse(
            c, runtime->cuda > 0 ? "runtime.cuda" : "runtime.opencl", error,
            "no device can call the program's function of sources; give them as formulas");
    runtime->cuda = runtime->opencl = 0;
    return OHMSTAR_OK;
}

/* Each snapshot ends a step, so a sliver of an interval makes steps of that length. */
static ohmstar_status check_intervals(const ohmstar_case *c, ohmstar_error *error)
{
    const struct settings *s = &c->settings;
    for (int n = 0; n <= s->further_streams; n++) {
        const struct output_settings *stream = stream_of(s, n);
        if (stream->every <= 0 || stream->every >= 1e-3 * time_step(s) ||
            s->time.end / stream->every < (s->time.max_steps < 0 ? 1e6 : 1e15))
            continue;
        char key[MAX_KEY];
        (void)snprintf(key, sizeof key, STREAMS "%s%severy", n ? stream->name : "", n ? "." : "");
        return ohmstar_case_refuse(c, key, error,
                                   "that is %.3g snapshots up to time.end, and far less than a "
                                   "step, which is %g",
                                   s->time.end / stream->every, time_step(s));
    }
    return OHMSTAR_OK;
}

static ohmstar_status check_together(const ohmstar_case *c, ohmstar_error *error)
{
    const struct settings *s = &c->settings;
    double steps = s->time.end / time_step(s);
    if (!(steps < 1e15) && s->time.max_steps < 0)
        return ohmstar_case_refuse(c, "time.end", error,
                                   "that is %.3g steps on this grid at this scheme.cfl", steps);
    if (s->runtime.cpus == 0 && s->runtime.cuda == 0 && s->runtime.opencl == 0)
        return ohmstar_case_refuse(c, "runtime.cpus", error, "no worker of any kind is left");
    return check_intervals(c, error);
}

static ohmstar_status resolve(ohmstar_case *c, ohmstar_error *error)
{
    if (choose_problem(c, error) || gather_presets(c, error) || read_geometry(c, error) ||
        check_names(c, &c->given, error) || adopt_presets(c, error))
        return error->status;
    const ohmstar_problem *problem = c->settings.problem;
    const bool from_file = !c->own && !c->resumed && strcmp(problem->name, "file") == 0;
    if (!from_file && case_read_sections(c, error))
        return error->status;
    if (problem->create) {
        *error = (ohmstar_error){.message = "the problem could not be set up"};
        error->status = problem->create(c, &c->settings.context, error);
        if (error->status)
            return error->status;
    } else {
        c->settings.context = problem->context;
    }
    entries_clear(&c->resolved);
    /* A program's own problem may have added the tracers that its definitions use. */
    if (adopt_presets(c, error) || check_section_names(c, error) ||
        (c->own && check_definitions(c, error)) || check_names(c, &c->presets, error) ||
        record_problem(c, error) || read_grid(c, error) || read_own(c, error) ||
        read_keys(c, false, error) || read_streams(c, error) || check_driving(c, error) ||
        keep_to_cores(c, error) || check_together(c, error))
        return error->status;
    return OHMSTAR_OK;
}

ohmstar_status case_settings(ohmstar_case *c, const struct settings **settings,
                             ohmstar_error *error)
{
    *settings = NULL;
    if (!c->checked) {
        /* Numbers have a decimal point, whatever locale the calling program has chosen. */
        locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
        if (!plain)
            return case_out_of_memory(error);
        locale_t before = uselocale(plain);
        ohmstar_error why = {0};
        ohmstar_status status = resolve(c, &why);
        uselocale(before);
        freelocale(plain);
        if (status) {
            case_reset(c);
            return ohmstar_fail(error, status, "%s", why.message);
        }
        c->checked = true;
    }
    *settings = &c->settings;
    return OHMSTAR_OK;
}
