#include "names.h"

#include "formula/variables.h"
#include "frame.h"
#include "functions.h"
#include "object.h"
#include "sections.h"

#include <stdio.h>

/* After the point's come the names of the state that need not be variables of snapshots. */
static const char *const more_names[] = {"x", "y", "z", "t", "ux", "uy", "uz", "Ax", "Ay"};
enum {
    MORE_NAMES = sizeof more_names / sizeof *more_names,
    RESERVED = MORE_NAMES + VAR_FIRST_YIELDING,
    BUILT_IN = MORE_NAMES + VAR_COUNT
};

static struct framed_name built_in_name(const struct frame *frame, int n)
{
    return frame_name(frame, n < MORE_NAMES ? more_names[n] : variable_name(n - MORE_NAMES));
}

/* BUILT_IN if it is none. */
static int built_in_number(const ohmstar_case *c, struct span name)
{
    const struct frame *frame = case_frame(c);
    int n = 0;
    while (n < BUILT_IN && !span_is(name, built_in_name(frame, n).text))
        n++;
    return n;
}

void suggest(struct suggestion *suggestion, struct span name)
{
    struct nearest *nearest = &suggestion->nearest;
    if (!name.length)
        return;
    nearest_offer(nearest, name);
    if (nearest->best.start != suggestion->text) {
        (void)snprintf(suggestion->text, sizeof suggestion->text, "%.*s", SHOWN(name));
        nearest->best = span_of(suggestion->text);
    }
}

void suggest_variables(const ohmstar_case *c, struct suggestion *suggestion)
{
    const struct frame *frame = case_frame(c);
    for (int n = 0; n < BUILT_IN; n++)
        suggest(suggestion, span_of(built_in_name(frame, n).text));
    for (const struct entry *tracer = NULL; (tracer = next_named(c, TRACER_NAMES, tracer));)
        suggest(suggestion, entry_name(tracer));
}

const char *variable_kind(const ohmstar_case *c, struct span name)
{
    const int n = built_in_number(c, name);
    if (n < POINT_INPUTS)
        return n == INPUT_T ? "time" : "position";
    return n < BUILT_IN || find_named(c, TRACER_NAMES, name) ? "the state" : NULL;
}

bool is_built_in(const ohmstar_case *c, struct span name)
{
    return built_in_number(c, name) < RESERVED || function_find(name) || span_is(name, "pi");
}

/* The built-in names of release 0.1, and the coordinates. A constant may have any other, and then
 * hides it. */
static bool is_closed_to_constants(const ohmstar_case *c, struct span name)
{
    return built_in_number(c, name) < INPUT_T ||
           list_has("x, y, z, pi, sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, sech, "
                    "asinh, acosh, atanh, exp, log, ln, log2, log10, sqrt, pow, hypot, abs, sign, "
                    "floor, ceil, mod, min, max, erf, logcosh, noise",
                    name);
}

static bool is_identifier(struct span name)
{
    bool valid = name.length && name.length < MAX_NAME && !is_digit(name.start[0]);
    for (size_t i = 0; valid && i < name.length; i++)
        valid = is_name_part(name.start[i]);
    return valid;
}

static ohmstar_status check_name(const ohmstar_case *c, const struct section *section,
                                 const struct entry *entry, ohmstar_error *error)
{
    struct span name = entry_name(entry);
    if (!is_identifier(name))
        return case_refuse(c, entry->key, entry->value, error,
                           "a name is up to %d letters, digits and _, and starts with no "
                           "digit",
                           MAX_NAME - 1);
    if (section->taken && list_has(section->taken, name))
        return case_refuse(c, entry->key, entry->value, error,
                           "the output already has something named %.*s", SHOWN(name));
    if (section->names == NO_MEANING)
        return OHMSTAR_OK;
    if (section->names == CONSTANT_NAMES ? is_closed_to_constants(c, name) : is_built_in(c, name))
        return case_refuse(c, entry->key, entry->value, error,
                           "%.*s already has a meaning in formulas, in any letter case",
                           SHOWN(name));
    for (const struct section *other = sections; other < section; other++) {
        const struct entry *twin =
            other->names == NO_MEANING ? NULL : find_named(c, other->names, name);
        if (twin && twin != entry)
            return case_refuse(c, entry->key, entry->value, error, "%s has the same name",
                               twin->key);
    }
    return OHMSTAR_OK;
}

ohmstar_status check_section_names(const ohmstar_case *c, ohmstar_error *error)
{
    ohmstar_status status = OHMSTAR_OK;
    for (int i = 0; !status && i < c->given.count; i++) {
        const struct section *section = section_of(c->given.list[i].key);
        if (section)
            status = check_name(c, section, &c->given.list[i], error);
    }
    const struct entry *tracer = next_named(c, TRACER_NAMES, NULL);
    for (int input = INPUT_TRACERS; tracer && input < FORMULA_INPUTS; input++)
        tracer = next_named(c, TRACER_NAMES, tracer);
    if (!status && tracer)
        return case_refuse(c, tracer->key, tracer->value, error, "a case has at most %d tracers",
                           FORMULA_INPUTS - INPUT_TRACERS);
    return status;
}
