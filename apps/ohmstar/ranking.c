#include "ranking.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void ranking_add(struct ranking *ranking, const char *scheduler, const char *tile, double speed)
{
    struct candidate *its = ranking->candidate, *end = its + ranking->count;
    while (its < end && (strcmp(its->scheduler, scheduler) != 0 || strcmp(its->tile, tile) != 0))
        its++;
    if (its == end)
        ranking->candidate[ranking->count++] = (struct candidate){scheduler, tile, 0, {0}};
    int place = its->trials++;
    for (; place > 0 && its->speed[place - 1] > speed; place--)
        its->speed[place] = its->speed[place - 1];
    its->speed[place] = speed;
}

static double median(const struct candidate *its)
{
    return (its->speed[(its->trials - 1) / 2] + its->speed[its->trials / 2]) / 2;
}

static double fastest(const struct candidate *its)
{
    return its->speed[its->trials - 1];
}

static int faster_first(const void *a, const void *b)
{
    return (median(a) < median(b)) - (median(a) > median(b));
}

void ranking_sort(struct ranking *ranking)
{
    qsort(ranking->candidate, (size_t)ranking->count, sizeof *ranking->candidate, faster_first);
}

void ranking_print(const struct ranking *ranking)
{
    const struct candidate *best = ranking->candidate;
    int level = 0;
    printf("\n%4s  %-10s %-16s %6s  %s\n", "", "scheduler", "tile", "trials",
           "million cell-steps/s: median (least to most)");
    for (int n = 0; n < ranking->count; n++) {
        const struct candidate *its = best + n;
        printf("%4d  %-10s %-16s %6d  %.3g (%.3g to %.3g)\n", n + 1, its->scheduler, its->tile,
               its->trials, 1e-6 * median(its), 1e-6 * its->speed[0], 1e-6 * fastest(its));
        level += n > 0 && fastest(its) >= best->speed[0];
    }
    if (best->trials == 1)
        puts("\nOne trial shows no spread; raise --budget.");
    else if (level > 0)
        printf("\nThe first is within the spread of %d other%s.\n", level, level == 1 ? "" : "s");
    printf("\nruntime.scheduler=%s grid.tile=%s\n", best->scheduler, best->tile);
}

static FILE *open_draft(const char *path, char draft[PATH_MAX])
{
    errno = ENAMETOOLONG;
    return snprintf(draft, PATH_MAX, "%s.part", path) < PATH_MAX ? fopen(draft, "we") : NULL;
}

static ohmstar_status cannot_write(const char *path, ohmstar_error *error)
{
    return ohmstar_fail(error, OHMSTAR_SYSTEM, "cannot write %s: %s", path, strerror(errno));
}

ohmstar_status ranking_check_file(const char *path, ohmstar_error *error)
{
    char draft[PATH_MAX];
    FILE *file = open_draft(path, draft);
    if (!file)
        return cannot_write(path, error);
    fclose(file);
    unlink(draft);
    return OHMSTAR_OK;
}

ohmstar_status ranking_write(const struct ranking *ranking, const char *path, ohmstar_error *error)
{
    char draft[PATH_MAX];
    FILE *file = open_draft(path, draft);
    if (!file)
        return cannot_write(path, error);
    fputs("scheduler,tile,trials,median,least,most\n", file);
    for (int n = 0; n < ranking->count; n++) {
        const struct candidate *its = &ranking->candidate[n];
        fprintf(file, "%s,\"%s\",%d,%.6g,%.6g,%.6g\n", its->scheduler, its->tile, its->trials,
                median(its), its->speed[0], fastest(its));
    }
    const bool flushed = fflush(file) == 0 && fsync(fileno(file)) == 0;
    if (fclose(file) == 0 && flushed && rename(draft, path) == 0)
        return OHMSTAR_OK;
    cannot_write(path, error);
    unlink(draft);
    return OHMSTAR_SYSTEM;
}
