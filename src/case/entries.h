/* A list of keys and their values, as text. Keys match in any letter case. */
#ifndef OHMSTAR_CASE_ENTRIES_H
#define OHMSTAR_CASE_ENTRIES_H

#include <ohmstar/error.h>

enum { MAX_KEY = 100, MAX_ENTRIES = 1000 };

struct entry {
    char *key, *value;
    char *file; /* NULL unless a file gave it */
    int line;
};

struct entries {
    struct entry *list;
    int count;
    short places[2 * MAX_ENTRIES]; /* hashes the keys: a place in the list plus 1, or 0 */
};

const struct entry *entries_find(const struct entries *entries, const char *key);

/* Copies the strings, and replaces an entry of the same key in its place. */
ohmstar_status entries_put(struct entries *entries, const char *key, const char *value,
                           const char *file, int line, ohmstar_error *error);

/* Splits "section.key=value". The value is the rest of `assignment`, as it stands. */
ohmstar_status split_assignment(const char *assignment, char key[MAX_KEY], const char **value,
                                ohmstar_error *error);

void entries_clear(struct entries *entries);

static inline ohmstar_status case_out_of_memory(ohmstar_error *error)
{
    ohmstar_fail(error, OHMSTAR_SYSTEM, "out of memory while reading the case");
    return OHMSTAR_SYSTEM;
}

#endif
