#include "paje.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* The numbers that StarPU's header gives to events. Those below this define types and containers.
 */
enum { FIRST_TIMED_EVENT = 8 };

struct line {
    double time;
    const char *text;
};

static int earlier_first(const void *left, const void *right)
{
    const struct line *a = left, *b = right;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->text > b->text) - (a->text < b->text);
}

/* StarPU 1.4 writes "" for data without a name, which PajeNG takes for an open quote. */
static void fill_empty_names(char *text)
{
    for (char *c = text; *c; c++) {
        if (c[0] == '\t' && c[1] == '"' && c[2] == '"' && c[3] == '\t')
            c[1] = c[2] = '-';
    }
}

static bool write_sorted(char *text, const char *path)
{
    fill_empty_names(text);
    size_t count = 1;
    for (const char *c = text; *c; c++)
        count += *c == '\n';
    struct line *lines = calloc(count, sizeof *lines);
    if (!lines)
        return false;
    count = 0;
    for (char *rest, *line = strtok_r(text, "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest)) {
        char *after;
        const bool timed = strtol(line, &after, 10) >= FIRST_TIMED_EVENT;
        lines[count++] = (struct line){timed ? strtod(after, NULL) : -INFINITY, line};
    }
    qsort(lines, count, sizeof *lines, earlier_first);
    FILE *file = fopen(path, "we");
    bool written = file != NULL;
    for (size_t n = 0; n < count && written; n++)
        written = fprintf(file, "%s\n", lines[n].text) > 0;
    free(lines);
    return file && fclose(file) == 0 && written;
}

bool paje_sort(const char *path)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    struct stat facts;
    char *text = fstat(fileno(file), &facts) == 0 ? calloc((size_t)facts.st_size + 1, 1) : NULL;
    const bool whole = text && fread(text, (size_t)facts.st_size, 1, file) == 1;
    fclose(file);
    const bool sorted = whole && write_sorted(text, path);
    free(text);
    return sorted;
}
