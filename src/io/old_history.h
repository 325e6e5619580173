/* Takes an earlier history back to a step, however it has been edited or saved since. */
#ifndef OHMSTAR_IO_OLD_HISTORY_H
#define OHMSTAR_IO_OLD_HISTORY_H

#include "columns.h"

#include <stdio.h>

/* What a history's text holds. */
struct history_layout {
    int width;
    int *column;    /* for each of the file's; negative for one that this run does not know */
    long last_step; /* negative without rows */
};

/* What became of the old text. */
struct salvage {
    bool understood; /* it had a header */
    long rows, later_rows;
    long strays; /* lines that were neither rows nor comments, and now are comments */
};

/* Writes the rows of `old` up to `step` as a run would, with its comments and its columns. Those
 * that it lacks are added at the right, with nan in the rows. Returns false without memory. The
 * caller frees the layout's `column`. */
bool history_rewrite(const char *old, const struct settings *settings, long step, FILE *out,
                     struct history_layout *layout, struct salvage *salvage);

#endif
