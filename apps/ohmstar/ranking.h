/* The speeds that `ohmstar tune` measured, in order. */
#ifndef OHMSTAR_APP_RANKING_H
#define OHMSTAR_APP_RANKING_H

#include <ohmstar/ohmstar.h>

enum { MOST_CANDIDATES = 30, MOST_REPEATS = 9, TILE_TEXT = 48 };

struct ranking {
    int count;
    struct candidate {
        const char *scheduler, *tile;
        int trials;
        double speed[MOST_REPEATS]; /* cell-steps a second */
    } candidate[MOST_CANDIDATES];
};

/* The names must outlive the ranking. */
void ranking_add(struct ranking *ranking, const char *scheduler, const char *tile, double speed);
/* By the median. What follows needs this first. */
void ranking_sort(struct ranking *ranking);
void ranking_print(const struct ranking *ranking);

/* Whether ranking_write could, before the time is spent. */
ohmstar_status ranking_check_file(const char *path, ohmstar_error *error);
ohmstar_status ranking_write(const struct ranking *ranking, const char *path, ohmstar_error *error);

#endif
