#include "commands.h"
#include "display.h"

ohmstar_status command_run(char **words, ohmstar_error *error)
{
    ohmstar_catch_signals();
    struct display display;
    ohmstar_run_options options = display_start(&display);
    options.overwrite = take_flag(words, "--overwrite");

    ohmstar_case *c;
    ohmstar_status status = open_named_case(words, &c, error);
    if (status)
        return status;
    ohmstar_result result;
    status = ohmstar_run(c, &options, &result, error);
    ohmstar_case_free(c);
    display_finish(&display, status, &result);
    return status;
}
