#include "sections.h"

#include "object.h"

#include <stdio.h>
#include <string.h>

/* What a snapshot has besides its fields and the position. */
#define COORDINATE_NAMES "time, bounds, x_bounds, y_bounds, z_bounds, r_bounds"

const struct section sections[] = {
    {CONSTANTS, .names = CONSTANT_NAMES},
    {DEFINITIONS, .names = FORMULA_NAMES},
    {TRACERS, .names = TRACER_NAMES, .taken = COORDINATE_NAMES},
    {VARIABLES, .names = FORMULA_NAMES, .taken = COORDINATE_NAMES, .resume = true},
    {COLUMNS, .resume = true},
    {STREAMS, .members = "every, variables, plane, stride, precision, compression",
     .taken = "fields", .resume = true},
    {0},
};

const struct section *section_of(const char *key)
{
    for (const struct section *section = sections; section->prefix; section++) {
        if (!starts_with(key, section->prefix))
            continue;
        const char *dot = strchr(key + strlen(section->prefix), '.');
        if (!section->members || (dot && list_has(section->members, span_of(dot + 1))))
            return section;
    }
    return NULL;
}

const struct section *section_misspelt_in(const char *key)
{
    const char *dot = strchr(key, '.');
    for (const struct section *section = sections; dot && section->prefix; section++) {
        struct nearest nearest = {.typed = {key, (size_t)(dot - key)}};
        nearest_offer(&nearest, (struct span){section->prefix, strlen(section->prefix) - 1});
        if (nearest.distance > 0 && nearest.distance <= 2 && !section->members)
            return section;
    }
    return NULL;
}

struct span entry_name(const struct entry *entry)
{
    const struct section *section = section_of(entry->key);
    const char *name = entry->key + strlen(section->prefix);
    return (struct span){name, strcspn(name, section->members ? "." : "")};
}

const struct entry *next_in_section(const ohmstar_case *c, const char *prefix,
                                    const struct entry *previous)
{
    for (int i = previous ? (int)(previous - c->given.list) + 1 : 0; i < c->given.count; i++)
        if (starts_with(c->given.list[i].key, prefix) && section_of(c->given.list[i].key))
            return &c->given.list[i];
    return NULL;
}

const struct entry *find_in_section(const ohmstar_case *c, const char *prefix, struct span name)
{
    const struct entry *entry = next_in_section(c, prefix, NULL);
    while (entry && !spans_match(entry_name(entry), name))
        entry = next_in_section(c, prefix, entry);
    return entry;
}

const struct entry *next_group(const ohmstar_case *c, const char *prefix,
                               const struct entry *previous)
{
    const struct entry *entry = next_in_section(c, prefix, previous);
    while (entry && find_in_section(c, prefix, entry_name(entry)) != entry)
        entry = next_in_section(c, prefix, entry);
    return entry;
}

const struct entry *next_named(const ohmstar_case *c, enum section_names names,
                               const struct entry *previous)
{
    const struct section *section = previous ? section_of(previous->key) : sections;
    for (; section->prefix; section++, previous = NULL) {
        const struct entry *entry =
            section->names == names ? next_in_section(c, section->prefix, previous) : NULL;
        if (entry)
            return entry;
    }
    return NULL;
}

const struct entry *find_named(const ohmstar_case *c, enum section_names names, struct span name)
{
    const struct entry *entry = NULL;
    for (const struct section *section = sections; section->prefix && !entry; section++) {
        char key[2 * MAX_KEY];
        if (section->names != names || name.length >= MAX_KEY)
            continue;
        *(char *)mempcpy(stpcpy(key, section->prefix), name.start, name.length) = '\0';
        entry = entries_find(&c->given, key);
    }
    return entry;
}

bool entry_precedes(const struct entry *a, const struct entry *b)
{
    const struct section *of_a = section_of(a->key), *of_b = section_of(b->key);
    return of_a == of_b ? a < b : of_a < of_b;
}

/* The bracket that closes the one at `open`, or the end of the text. */
static const char *closing_bracket(const char *open)
{
    const char *at = open;
    for (int depth = 0; *at; at++) {
        depth += (*at == '(') - (*at == ')');
        if (depth == 0)
            break;
    }
    return at;
}

ohmstar_status split_call(const ohmstar_case *c, const struct entry *entry, const char *words,
                          int *word, struct span *inside, ohmstar_error *error)
{
    const char *open = entry->value + strcspn(entry->value, "("), *close = closing_bracket(open);
    const struct span head = span_trim((struct span){entry->value, (size_t)(open - entry->value)});
    const bool whole = *close && !span_trim(span_of(close + 1)).length;
    const char *rest = words;
    *word = 0;
    for (struct span next = next_word(&rest); whole && next.length; next = next_word(&rest)) {
        if (spans_match(next, head)) {
            *inside = (struct span){open + 1, (size_t)(close - open - 1)};
            return OHMSTAR_OK;
        }
        ++*word;
    }
    return case_refuse(c, entry->key, entry->value, error,
                       "expected one of %s, with brackets round the whole formula", words);
}

/* A name keeps its letter case where it will be shown, as that of a variable or a column. */
static ohmstar_status record(ohmstar_case *c, const struct section *section,
                             const struct entry *entry, ohmstar_error *error)
{
    char key[MAX_KEY];
    (void)snprintf(key, sizeof key, "%s%s", section->prefix, entry_name(entry).start);
    for (char *at = key; *at && section->names == CONSTANT_NAMES; at++)
        *at = lower_case(*at);
    return entries_put(&c->resolved, key, entry->value, NULL, 0, error);
}

ohmstar_status record_sections(ohmstar_case *c, ohmstar_error *error)
{
    ohmstar_status status = OHMSTAR_OK;
    for (const struct section *section = sections; section->prefix; section++) {
        const struct entry *entry = NULL;
        while (!status && (entry = next_in_section(c, section->prefix, entry)))
            status = record(c, section, entry, error);
    }
    return status;
}
