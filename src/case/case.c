/* Making a case, and giving it keys. */
#include "case.h"

#include "encoding.h"
#include "ini.h"
#include "keys.h"
#include "resolve.h"
#include "sections.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static ohmstar_status new_case(problem_list *builtin, const ohmstar_problem *own, ohmstar_case **c,
                               ohmstar_error *error)
{
    *c = calloc(1, sizeof **c);
    if (!*c)
        return case_out_of_memory(error);
    (*c)->own = own;
    (*c)->builtin = builtin;
    return OHMSTAR_OK;
}

static ohmstar_status keep_if_good(ohmstar_status status, ohmstar_case **c)
{
    if (status) {
        ohmstar_case_free(*c);
        *c = NULL;
    }
    return status;
}

/* A problem's parameters wait until the problem is known for certain. */
static ohmstar_status check_name(const ohmstar_case *c, const struct entry *entry,
                                 ohmstar_error *error)
{
    if (key_find(entry->key) || starts_with(entry->key, "problem.") || section_of(entry->key))
        return OHMSTAR_OK;
    return case_refuse_unknown(c, entry, error);
}

static ohmstar_status read_text(ohmstar_case *c, const char *text, const char *origin,
                                ohmstar_error *error)
{
    struct entries read = {0};
    ohmstar_status status = ini_read(text, origin, &read, error);
    for (int i = 0; !status && i < read.count; i++)
        status = check_name(c, &read.list[i], error);
    if (!status)
        case_reset(c);
    for (int i = 0; !status && i < read.count; i++) {
        const struct entry *entry = &read.list[i];
        status = entries_put(&c->given, entry->key, entry->value, origin, entry->line, error);
    }
    entries_clear(&read);
    return status;
}

ohmstar_status ohmstar_case_read(ohmstar_case *c, const char *path, ohmstar_error *error)
{
    char *text = NULL;
    ohmstar_status status = load_text(path, &text, error);
    if (!status)
        status = read_text(c, text, path, error);
    free(text);
    return status;
}

static ohmstar_status open_by_name(ohmstar_case *c, const char *name, ohmstar_error *error)
{
    struct nearest nearest = {.typed = span_of(name)};
    for (int i = 0; c->builtin(i); i++)
        nearest_offer(&nearest, span_of(c->builtin(i)->name));
    if (span_is(nearest.best, name))
        return entries_put(&c->given, "problem.name", name, NULL, 0, error);
    struct stat file;
    if (strpbrk(name, "./") || stat(name, &file) == 0)
        return ohmstar_case_read(c, name, error);
    return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                        "'%s' is neither a file nor a built-in problem; did you mean %.*s?", name,
                        SHOWN(nearest.best));
}

ohmstar_status case_open(problem_list *builtin, const char *name, ohmstar_case **c,
                         ohmstar_error *error)
{
    ohmstar_status status = new_case(builtin, NULL, c, error);
    return status ? status : keep_if_good(open_by_name(*c, name, error), c);
}

ohmstar_status ohmstar_case_create(const ohmstar_problem *problem, ohmstar_case **c,
                                   ohmstar_error *error)
{
    *c = NULL;
    if (!problem || !problem->name || !problem->name[0] || !problem->initial)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "a problem needs a name and an `initial` callback");
    return new_case(NULL, problem, c, error);
}

ohmstar_status case_from_text(problem_list *builtin, const ohmstar_problem *own, const char *text,
                              const char *origin, ohmstar_case **c, ohmstar_error *error)
{
    ohmstar_status status = new_case(builtin, own, c, error);
    return status ? status : keep_if_good(read_text(*c, text, origin, error), c);
}

ohmstar_status ohmstar_case_set(ohmstar_case *c, const char *assignment, ohmstar_error *error)
{
    char key[MAX_KEY];
    const char *value = NULL;
    ohmstar_status status = split_assignment(assignment, key, &value, error);
    if (!status)
        status = check_name(c, &(struct entry){.key = key}, error);
    /* The files and columns of a resumed run have their names already. */
    const struct entry *known = c->resumed ? entries_find(&c->given, key) : NULL;
    if (!status)
        status = entries_put(&c->given, known ? known->key : key, value, NULL, 0, error);
    if (!status)
        case_reset(c);
    return status;
}

ohmstar_status ohmstar_case_text(ohmstar_case *c, char **text, ohmstar_error *error)
{
    const struct settings *settings = NULL;
    *text = NULL;
    ohmstar_status status = case_settings(c, &settings, error);
    return status ? status : ini_write(&c->resolved, text, error);
}

ohmstar_status ohmstar_case_faces(ohmstar_case *c, int axis, double *faces, ohmstar_error *error)
{
    const struct settings *settings = NULL;
    if (axis < 0 || axis > 2)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "the directions are 0, 1 and 2, not %d",
                            axis);
    const ohmstar_status status = case_settings(c, &settings, error);
    for (int i = 0; !status && i <= settings->grid.cells[axis]; i++)
        faces[i] = grid_position(&settings->grid, axis, i);
    return status;
}

ohmstar_status ohmstar_case_widths(ohmstar_case *c, double least[3], double greatest[3],
                                   ohmstar_error *error)
{
    const struct settings *settings = NULL;
    const ohmstar_status status = case_settings(c, &settings, error);
    for (int d = 0; !status && d < 3; d++) {
        least[d] = least_width(&settings->grid, d);
        greatest[d] = settings->grid.nodes[d] ? settings->grid.widths[d][1] : least[d];
    }
    return status;
}

const char *ohmstar_case_notices(const ohmstar_case *c)
{
    return c->notice;
}

void case_mark_resumed(ohmstar_case *c)
{
    c->resumed = true;
}

bool case_key_may_change_on_resume(const char *key)
{
    char name[MAX_KEY];
    const char *value = NULL;
    (void)split_assignment(key, name, &value, NULL);
    const struct key *row = key_find(name);
    const struct section *section = section_of(name);
    return row ? row->resume : section && section->resume;
}

void ohmstar_case_free(ohmstar_case *c)
{
    if (!c)
        return;
    case_reset(c);
    entries_clear(&c->given);
    free(c);
}
