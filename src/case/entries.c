#include "entries.h"

#include "words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The one of `places` that has the key, or the empty one where it belongs. */
static unsigned hash_of(const struct entries *entries, struct span key)
{
    const unsigned size = sizeof entries->places / sizeof *entries->places;
    unsigned hash = 2166136261U; /* FNV-1a */
    for (size_t i = 0; i < key.length; i++)
        hash = (hash ^ (unsigned char)lower_case(key.start[i])) * 16777619U;
    hash %= size;
    while (entries->places[hash] && !span_is(key, entries->list[entries->places[hash] - 1].key))
        hash = (hash + 1) % size;
    return hash;
}

const struct entry *entries_find(const struct entries *entries, const char *key)
{
    const int place = entries->places[hash_of(entries, span_of(key))];
    return place ? &entries->list[place - 1] : NULL;
}

static void free_entry(struct entry *entry)
{
    free(entry->key);
    free(entry->value);
    free(entry->file);
}

ohmstar_status entries_put(struct entries *entries, const char *key, const char *value,
                           const char *file, int line, ohmstar_error *error)
{
    struct entry *slot = (struct entry *)entries_find(entries, key);
    if (!slot) {
        if (entries->count == MAX_ENTRIES)
            return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "a case may have at most %d keys",
                                MAX_ENTRIES);
        struct entry *list = realloc(entries->list, (entries->count + 1) * sizeof *list);
        if (!list)
            return case_out_of_memory(error);
        entries->list = list;
    }
    struct entry entry = {strdup(key), strdup(value), file ? strdup(file) : NULL, line};
    if (!entry.key || !entry.value || (file && !entry.file)) {
        free_entry(&entry);
        return case_out_of_memory(error);
    }
    if (slot) {
        free_entry(slot);
    } else {
        slot = &entries->list[entries->count++];
        entries->places[hash_of(entries, span_of(entry.key))] = (short)entries->count;
    }
    *slot = entry;
    return OHMSTAR_OK;
}

ohmstar_status split_assignment(const char *assignment, char key[MAX_KEY], const char **value,
                                ohmstar_error *error)
{
    size_t length = strcspn(assignment, "=");
    struct span name = span_trim((struct span){assignment, length});
    bool complete = assignment[length] == '=';
    *value = assignment + length + complete;
    (void)snprintf(key, MAX_KEY, "%.*s", SHOWN(name));
    if (!complete)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "'%s' is not of the form section.key=value",
                            key);
    return OHMSTAR_OK;
}

void entries_clear(struct entries *entries)
{
    for (int i = 0; i < entries->count; i++)
        free_entry(&entries->list[i]);
    free(entries->list);
    *entries = (struct entries){0};
}
