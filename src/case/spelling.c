#include "spelling.h"

#include "entries.h"

#include <stdlib.h>
#include <string.h>

/* The length of the unsigned number that starts the text, with an exponent in e or d. */
static size_t number_length(const char *text)
{
    if (!is_digit(text[text[0] == '.']))
        return 0;
    size_t length = strspn(text, "0123456789.");
    if (text[length] != 'e' && text[length] != 'd')
        return length;
    size_t digits = length + 1 + (text[length + 1] == '+' || text[length + 1] == '-');
    return is_digit(text[digits]) ? digits + strspn(text + digits, "0123456789") : length;
}

size_t token_length(const char *text)
{
    size_t length = number_length(text);
    if (length)
        return length;
    while (is_name_part(text[length]))
        length++;
    return length ? length : 1;
}

/* Lowers the case, and takes Fortran's and Python's power and the signs of typeset text. */
static void copy_plainly(struct span typed, char *text)
{
    static const char *const spellings[][2] = {{"**", "^"}, {"−", "-"},  {"–", "-"}, {"×", "*"},
                                               {"·", "*"},  {"π", "pi"}, {"²", "^2"}};
    const size_t count = sizeof spellings / sizeof *spellings;
    for (size_t i = 0; i < typed.length;) {
        size_t s = 0;
        while (s < count && !(strlen(spellings[s][0]) <= typed.length - i &&
                              starts_with(typed.start + i, spellings[s][0])))
            s++;
        if (s < count) {
            text = stpcpy(text, spellings[s][1]);
            i += strlen(spellings[s][0]);
        } else {
            char c = typed.start[i++];
            *text++ = (char)(is_blank(c) ? ' ' : lower_case(c));
        }
    }
}

/* Whether something follows a ² that would become part of its exponent. */
static bool extends_square(struct span typed)
{
    const char *end = typed.start + typed.length;
    for (const char *at = typed.start; (at = memmem(at, (size_t)(end - at), "²", strlen("²")));) {
        at += strlen("²");
        const struct span rest = span_trim((struct span){at, (size_t)(end - at)});
        if (rest.length && (is_name_part(*rest.start) || strchr("^.", *rest.start) ||
                            starts_with(rest.start, "**") || starts_with(rest.start, "²")))
            return true;
    }
    return false;
}

static ohmstar_status check_signs(const char *text, ohmstar_error *error)
{
    int depth = 0;
    for (const char *at = text; *at; at++) {
        depth += (*at == '(') - (*at == ')');
        const char *fault = NULL;
        if (depth > MAX_NESTING)
            return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "brackets nest more than %d deep",
                                MAX_NESTING);
        if (*at == ',' && depth <= 0)
            fault = "it has a comma; decimals take a point, and thousands no separator";
        else if (*at == '=' && at[1] != '=' && (at == text || !strchr("<>=!", at[-1])))
            fault = "it has a single =; compare with ==";
        else if (!is_name_part(*at) && !strchr(" .,()+-*/^<>=!&|?:", *at))
            fault = "it has a character that is no part of a number or a formula";
        if (fault)
            return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "%s (at character %d)", fault,
                                (int)(at - text) + 1);
    }
    return OHMSTAR_OK;
}

ohmstar_status respell(struct span typed, char **plain, ohmstar_error *error)
{
    typed = span_trim(typed);
    if (!typed.length)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "it is empty");
    if (typed.length > MAX_FORMULA)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "it is longer than %d characters",
                            MAX_FORMULA);
    if (extends_square(typed))
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "what follows its ² needs brackets or a sign, as in (x²)^3 or x²*y");
    char *text = *plain = calloc(typed.length + 1, 1);
    if (!text)
        return case_out_of_memory(error);
    copy_plainly(typed, text);
    for (char *at = text; *at; at += token_length(at)) {
        char *exponent = memchr(at, 'd', number_length(at));
        if (exponent)
            *exponent = 'e';
    }
    return check_signs(text, error);
}
