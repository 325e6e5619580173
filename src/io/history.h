/* history.csv, which grows by a row at a time. Only rank 0 makes these calls. */
#ifndef OHMSTAR_IO_HISTORY_H
#define OHMSTAR_IO_HISTORY_H

#include "files.h"
#include "old_history.h"

#include <stdio.h>

/* Starts zeroed. */
struct history {
    FILE *file;
    struct path path;
    struct history_layout layout;
    char notice[400]; /* what opening it has done to an earlier file, or empty */
};

/* Keeps the rows that are there up to `step`. If that changes the file, the earlier one is set
 * aside. */
ohmstar_status history_open(struct history *history, const struct settings *settings, long step,
                            ohmstar_error *error);

/* Does nothing if the step has its row already. */
ohmstar_status history_append(struct history *history, const struct row *row, ohmstar_error *error);

void history_close(struct history *history);

#endif
