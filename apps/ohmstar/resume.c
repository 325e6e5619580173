#include "commands.h"
#include "display.h"

#include <stddef.h>

ohmstar_status command_resume(char **words, ohmstar_error *error)
{
    ohmstar_catch_signals();
    if (!*words)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "name the folder of the run to resume");
    ohmstar_status status = refuse_options(words, error);
    if (status)
        return status;
    struct display display;
    const ohmstar_run_options options = display_start(&display);
    ohmstar_result result;
    status =
        ohmstar_resume(words[0], NULL, (const char *const *)words + 1, &options, &result, error);
    display_finish(&display, status, &result);
    return status;
}
