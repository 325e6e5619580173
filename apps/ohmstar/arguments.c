#include "commands.h"

#include <string.h>

bool take_flag(char **words, const char *flag)
{
    char **kept = words;
    for (; *words; words++)
        if (strcmp(*words, flag) != 0)
            *kept++ = *words;
    *kept = NULL;
    return kept != words;
}

ohmstar_status refuse_options(char **words, ohmstar_error *error)
{
    for (; *words; words++)
        if (**words == '-')
            return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "unknown option %s; see `ohmstar --help`",
                                *words);
    return OHMSTAR_OK;
}

ohmstar_status open_case(const char *name, char **overrides, ohmstar_case **c, ohmstar_error *error)
{
    *c = NULL;
    ohmstar_status status = refuse_options(overrides, error);
    if (!status)
        status = ohmstar_case_open(name, c, error);
    for (; !status && *overrides; overrides++)
        status = ohmstar_case_set(*c, *overrides, error);
    /* A file may be there for some ranks and not for others. */
    status = ohmstar_agree(status, error);
    if (status) {
        ohmstar_case_free(*c);
        *c = NULL;
    }
    return status;
}

ohmstar_status open_named_case(char **words, ohmstar_case **c, ohmstar_error *error)
{
    if (!*words)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "name a case: an .ini file, or one of `ohmstar problems`");
    const ohmstar_status status = refuse_options(words, error);
    return status ? status : open_case(words[0], words + 1, c, error);
}
