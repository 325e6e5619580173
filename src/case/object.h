/* The inside of a case. */
#ifndef OHMSTAR_CASE_OBJECT_H
#define OHMSTAR_CASE_OBJECT_H

#include "entries.h"
#include "formula.h"
#include "settings.h"

struct ohmstar_case {
    const ohmstar_problem *own; /* NULL: problem.name chooses a built-in one */
    struct entries given;
    bool resumed;

    /* The rest follows from those two, and is dropped when they change. */
    bool checked;
    struct entries presets;  /* the problem's */
    struct entries resolved; /* every key, in its plainest spelling */
    struct constants constants;
    struct formulas *eta;
    char scheduler[64];
    char notice[512];
    struct settings settings;
};

/* Drops all that was derived. */
void case_reset(ohmstar_case *c);

/* Fills the settings from the table's keys that start with `prefix`. */
ohmstar_status case_read_keys(ohmstar_case *c, const char *prefix, ohmstar_error *error);

/* Refuses a key that the case does not have, and names the nearest. */
ohmstar_status case_refuse_unknown(const ohmstar_case *c, const struct entry *entry,
                                   ohmstar_error *error);

#endif
