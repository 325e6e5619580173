#include "inherit.h"

#include "case/ini.h"
#include "case/resolve.h"
#include "case/sections.h"
#include "case/stretch.h"

#include <stdlib.h>

struct entries snapshot_case(const struct field_file *file)
{
    char *text = field_file_case(file);
    struct entries earlier = {0};
    if (text && ini_read(text, "", &earlier, NULL))
        entries_clear(&earlier);
    free(text);
    return earlier;
}

/* NaN if the key has no such item. */
static double number_along(const struct entries *earlier, const char *key, int axis)
{
    const struct entry *entry = entries_find(earlier, key);
    const char *rest = entry ? entry->value : "";
    struct span word = next_word(&rest);
    for (int d = 0; d < axis; d++)
        word = next_word(&rest);
    return word.length ? strtod(word.start, NULL) : NAN;
}

bool skips_cells(const struct entries *earlier)
{
    bool skips = false;
    for (int d = 0; d < 3; d++)
        skips |= number_along(earlier, "output.stride", d) > 1;
    return skips;
}

ohmstar_status inherit_map(ohmstar_case *c, const struct entries *earlier, struct field_file *file,
                           int axis, bool *inherited, ohmstar_error *error)
{
    struct file_axis *along = &file->axes[axis];
    const struct entry *map = entries_find(earlier, stretch_key(file, axis).text);
    const double lower = number_along(earlier, "grid.lower", axis),
                 upper = number_along(earlier, "grid.upper", axis);
    *inherited = map && fabs(lower - along->lower) <= along->tolerance &&
                 fabs(upper - along->upper) <= along->tolerance;
    if (!*inherited)
        return OHMSTAR_OK;
    along->lower = lower;
    along->upper = upper;
    return entries_put(&c->presets, map->key, map->value, NULL, 0, error);
}

static bool mentions(const char *formula, struct span name)
{
    while (*formula) {
        struct span word = {formula, 0};
        while (is_name_part(formula[word.length]))
            word.length++;
        if (spans_match(word, name))
            return true;
        formula += word.length ? word.length : 1;
    }
    return false;
}

static bool is_inherited(const char *key)
{
    return starts_with(key, "boundary.") || starts_with(key, "physics.");
}

static bool is_free(const ohmstar_case *c, struct span name)
{
    return !find_named(c, CONSTANT_NAMES, name) && !find_named(c, FORMULA_NAMES, name) &&
           !find_named(c, TRACER_NAMES, name);
}

/* Whether the entry is a constant or a named formula whose name the user has left alone. */
static bool is_on_offer(const ohmstar_case *c, const struct entry *entry)
{
    return (starts_with(entry->key, CONSTANTS) || starts_with(entry->key, DEFINITIONS) ||
            starts_with(entry->key, VARIABLES)) &&
           is_free(c, entry_name(entry));
}

/* Marks the entry, and all that its formula needs. */
static void need(const ohmstar_case *c, const struct entries *earlier, int index, bool *needed)
{
    needed[index] = true;
    for (int i = 0; i < earlier->count; i++)
        if (!needed[i] && is_on_offer(c, &earlier->list[i]) &&
            mentions(earlier->list[index].value, entry_name(&earlier->list[i])))
            need(c, earlier, i, needed);
}

/* Whether it is a tracer, a source or a driver that the snapshot had, and that the user does not
 * give. */
static bool is_left(const ohmstar_case *c, const struct entry *entry)
{
    if (starts_with(entry->key, TRACERS))
        return is_free(c, entry_name(entry));
    return (starts_with(entry->key, "sources.") || span_is(span_of(entry->key), "driving.power")) &&
           !span_is(span_of(entry->value), "0") && !entries_find(&c->given, entry->key);
}

static ohmstar_status tell_what_is_left(ohmstar_case *c, const struct entries *earlier,
                                        const bool *needed, ohmstar_error *error)
{
    char left[400] = "";
    for (int i = 0; i < earlier->count; i++) {
        const struct entry *entry = &earlier->list[i];
        if (!is_left(c, entry))
            continue;
        list_append(left, sizeof left, entry->key);
        for (int user = 0; user < earlier->count && starts_with(entry->key, TRACERS); user++)
            if (needed[user] && mentions(earlier->list[user].value, entry_name(entry)))
                return ohmstar_case_refuse(
                    c, "problem.path", error,
                    "the snapshot's %s uses %s, and tracers are not read from a file: give that "
                    "tracer a formula, or give physics.eta anew",
                    earlier->list[user].key, entry->key);
    }
    if (*left)
        case_notice(c, "this run goes without the snapshot's %s; give any that it needs", left);
    return OHMSTAR_OK;
}

ohmstar_status inherit_keys(ohmstar_case *c, const struct entries *earlier, char *names,
                            size_t size, ohmstar_error *error)
{
    bool needed[MAX_ENTRIES] = {0};
    for (int i = 0; i < earlier->count; i++) {
        const struct entry *entry = &earlier->list[i];
        if (is_inherited(entry->key) &&
            entries_put(&c->presets, entry->key, entry->value, NULL, 0, error))
            return error->status;
        const struct entry *preset = entries_find(&c->presets, entry->key);
        if (preset && span_is(span_of(preset->value), entry->value) &&
            !entries_find(&c->given, entry->key))
            need(c, earlier, i, needed);
    }
    if (tell_what_is_left(c, earlier, needed, error))
        return error->status;
    for (int i = 0; i < earlier->count; i++) {
        const struct entry *entry = &earlier->list[i];
        if (!needed[i] || !is_on_offer(c, entry))
            continue;
        if (entries_put(&c->given, entry->key, entry->value, NULL, 0, error))
            return error->status;
        list_append(names, size, entry_name(entry).start);
    }
    return case_read_sections(c, error);
}
