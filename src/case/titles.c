#include "titles.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

variable_set known_variables(const struct settings *settings)
{
    variable_set known = (ALL_VARIABLES & ~FLUX_FUNCTIONS) | flux_functions_of(&settings->grid) |
                         (VARIABLE(settings->own.tracers) - 1) << VAR_TRACER |
                         (VARIABLE(settings->own.variables) - 1) << VAR_OWN;
    for (int own = VAR_TRACER; own < MOST_VARIABLES; own++) {
        for (int v = VAR_FIRST_YIELDING; known & VARIABLE(own) && v < VAR_COUNT; v++) {
            if (strcasecmp(variable_title(settings, own).name, variable_name(v)) == 0)
                known &= ~VARIABLE(v);
        }
    }
    return known;
}

struct title variable_title(const struct settings *settings, int variable)
{
    struct title title;
    if (variable >= VAR_COUNT) {
        const struct own_field *own = variable >= VAR_OWN
                                          ? &settings->own.variable[variable - VAR_OWN]
                                          : &settings->own.tracer[variable - VAR_TRACER];
        memcpy(title.name, own->name, MAX_KEY);
        memcpy(title.long_name, own->name, MAX_KEY);
        return title;
    }
    const struct variable_row *row = &variable_table[variable];
    memcpy(title.name, frame_name(geometry_frame(settings->grid.geometry), row->name).text,
           MAX_KEY);
    const char *along = strstr(row->long_name, " along ");
    const int kept = (int)strlen(row->long_name) - (along != NULL);
    (void)snprintf(title.long_name, MAX_KEY, "%.*s%s", kept, row->long_name,
                   along ? axis_name(&settings->grid, row->long_name[kept] - 'x') : "");
    return title;
}
