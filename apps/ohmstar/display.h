/* What a run shows: a progress bar on a terminal or plain lines in a log, and its results. */
#ifndef OHMSTAR_APP_DISPLAY_H
#define OHMSTAR_APP_DISPLAY_H

#include <ohmstar/ohmstar.h>

struct display {
    bool terminal;
    bool bar_shown;
    double start, last_shown; /* seconds */
    int tenths_shown;
};

/* Returns options whose callbacks show the run. */
ohmstar_run_options display_start(struct display *display);
void display_finish(struct display *display, ohmstar_status status, const ohmstar_result *result);

/* Seconds on a monotonic clock. */
double clock_now(void);

struct words {
    char text[32];
};

/* Such as "1.5 GiB". */
struct words size_text(double bytes);

#endif
