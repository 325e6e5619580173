#include "commands.h"

#include <stdio.h>
#include <stdlib.h>

ohmstar_status command_info(char **words, ohmstar_error *error)
{
    /* Only its runtime keys matter. */
    ohmstar_case *c;
    ohmstar_status status = open_case(ohmstar_builtin_problem(0)->name, words, &c, error);
    if (status)
        return status;
    char *text;
    status = ohmstar_info(c, &text, error);
    ohmstar_case_free(c);
    if (!status) {
        fputs(text, stdout);
        free(text);
    }
    return status;
}
