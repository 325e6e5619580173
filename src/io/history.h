/* history.csv, which grows by a row at a time. Only rank 0 makes these calls. */
#ifndef OHMSTAR_IO_HISTORY_H
#define OHMSTAR_IO_HISTORY_H

#include "files.h"
#include "output.h"

#include <stdio.h>

/* Starts zeroed. */
struct history {
    FILE *file;
    struct path path;
    const ohmstar_column *columns; /* the problem's own */
    long last_step;
};

/* Keeps the rows that are there up to `step`, and drops the rest. */
ohmstar_status history_open(struct history *history, const struct settings *settings, long step,
                            ohmstar_error *error);

/* Does nothing if the step has its row already. */
ohmstar_status history_append(struct history *history, const struct milestone *at,
                              const ohmstar_totals *totals, ohmstar_error *error);

void history_close(struct history *history);

/* Max |div B| times the cell width, over max |B|. */
static inline double relative_div_b(const ohmstar_totals *totals)
{
    return totals->max_b > 0 ? totals->max_div_b / totals->max_b : 0;
}

#endif
