/* What a problem may ask of its case. */
#include "ini.h"
#include "keys.h"
#include "object.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *ohmstar_case_get(const ohmstar_case *c, const char *key)
{
    const struct entry *entry = entries_find(&c->given, key);
    if (!entry)
        entry = entries_find(&c->presets, key);
    if (entry)
        return entry->value;
    const struct key *row = key_find(key);
    return row && !row->derive ? row->preset : NULL;
}

ohmstar_status ohmstar_case_refuse(const ohmstar_case *c, const char *key, ohmstar_error *error,
                                   const char *format, ...)
{
    char reason[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);

    const char *text = ohmstar_case_get(c, key);
    struct span value = span_of(text ? text : "");
    ohmstar_fail(error, OHMSTAR_BAD_INPUT, "%s%s%.*s%s: %s", key, value.length ? " = " : "",
                 SHOWN(value), value.length > 99 ? "..." : "", reason);
    const struct entry *entry = entries_find(&c->given, key);
    return entry ? ini_locate(entry->file, entry->line, error) : OHMSTAR_BAD_INPUT;
}

ohmstar_status ohmstar_case_preset(ohmstar_case *c, ohmstar_error *error, const char *format, ...)
{
    char *assignment = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&assignment, format, arguments);
    va_end(arguments);
    if (length < 0)
        return case_out_of_memory(error);
    char key[MAX_KEY];
    const char *value = NULL;
    ohmstar_status status = split_assignment(assignment, key, &value, error);
    if (!status)
        status = entries_put(&c->presets, key, value, NULL, 0, error);
    free(assignment);
    return status;
}

ohmstar_status ohmstar_case_numbers(ohmstar_case *c, const char *key, int count, double *numbers,
                                    ohmstar_error *error)
{
    struct value value = {.c = c, .key = key, .text = ohmstar_case_get(c, key), .error = error};
    return value_present(&value) && value_numbers(&value, count, numbers) ? OHMSTAR_OK
                                                                          : OHMSTAR_BAD_INPUT;
}

ohmstar_status ohmstar_case_number(ohmstar_case *c, const char *key, double *number,
                                   ohmstar_error *error)
{
    return ohmstar_case_numbers(c, key, 1, number, error);
}

ohmstar_status ohmstar_case_positive(ohmstar_case *c, const char *key, double *number,
                                     ohmstar_error *error)
{
    ohmstar_status status = ohmstar_case_number(c, key, number, error);
    if (!status && !(*number > 0))
        return ohmstar_case_refuse(c, key, error, "must be above 0");
    return status;
}

ohmstar_status ohmstar_case_choice(ohmstar_case *c, const char *key, const char *choices,
                                   int *index, ohmstar_error *error)
{
    struct value value = {.c = c, .key = key, .text = ohmstar_case_get(c, key), .error = error};
    return value_present(&value) && value_choice(&value, span_of(value.text), choices, index)
               ? OHMSTAR_OK
               : OHMSTAR_BAD_INPUT;
}

ohmstar_status ohmstar_case_grid(ohmstar_case *c, ohmstar_grid *grid, ohmstar_error *error)
{
    *grid = (ohmstar_grid){0};
    ohmstar_error why;
    if (case_read_keys(c, "grid.", &why) || case_read_keys(c, "boundary.", &why))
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
