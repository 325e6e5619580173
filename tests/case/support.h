/* Cases for tests, from a problem's name and assignments. */
#ifndef OHMSTAR_TESTS_CASE_SUPPORT_H
#define OHMSTAR_TESTS_CASE_SUPPORT_H

#include "case/case.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define ACCEPTED(...) accepted(WORDS(__VA_ARGS__))
#define REFUSED(part, ...) refused(part, WORDS(__VA_ARGS__))
#define COUNT(array) (sizeof(array) / sizeof *(array))

#define assert_near(a, b, tolerance)                                                               \
    do {                                                                                           \
        double ours = (a);                                                                         \
        double theirs = (b);                                                                       \
        if (!(fabs(ours - theirs) <= (tolerance)))                                                 \
            fail_msg("%s is %.17g, not %.17g", #a, ours, theirs);                                  \
    } while (0)

/* The latest case; making another frees it. */
static ohmstar_case *latest;

static inline int free_latest(void **state)
{
    (void)state;
    ohmstar_case_free(latest);
    latest = NULL;
    return 0;
}

/* cmocka's own failure is not marked as never returning. */
_Noreturn static inline void give_up(const char *what, const char *detail)
{
    fail_msg("%s: %s", what, detail);
    abort();
}

static inline ohmstar_status attempt(const char *const *words, const struct settings **settings,
                                     ohmstar_error *error)
{
    free_latest(NULL);
    ohmstar_status status = ohmstar_case_open(words[0], &latest, error);
    for (int i = 1; !status && words[i]; i++)
        status = ohmstar_case_set(latest, words[i], error);
    return status ? status : case_settings(latest, settings, error);
}

static inline const struct settings *accepted(const char *const *words)
{
    const struct settings *settings = NULL;
    ohmstar_error error;
    if (attempt(words, &settings, &error))
        give_up(words[0], error.message);
    return settings;
}

static inline void refused(const char *part, const char *const *words)
{
    const struct settings *settings = NULL;
    ohmstar_error error = {.message = "accepted"};
    if (attempt(words, &settings, &error) != OHMSTAR_BAD_INPUT || !strstr(error.message, part))
        fail_msg("expected a refusal with \"%s\", but got: %s", part, error.message);
}

/* The caller frees it. */
static inline char *text_of(ohmstar_case *c)
{
    char *text = NULL;
    ohmstar_error error;
    if (ohmstar_case_text(c, &text, &error))
        give_up("no text", error.message);
    return text;
}

static inline ohmstar_state initial_at(const struct settings *s, double x, double y, double z)
{
    ohmstar_state state = {0};
    s->problem->initial(s->context, &(ohmstar_point){.x = {x, y, z}}, &state);
    return state;
}

#endif
