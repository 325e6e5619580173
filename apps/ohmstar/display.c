#include "display.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

/* In seconds. A log also gets a line at each tenth of the run. */
static const double bar_interval = 0.1, log_interval = 60;

double clock_now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

struct words size_text(double bytes)
{
    static const char *const units[] = {"B", "KiB", "MiB", "GiB", "TiB", "PiB"};
    size_t unit = 0;
    while (bytes >= 1024 && unit + 1 < sizeof units / sizeof *units) {
        bytes /= 1024;
        unit++;
    }
    struct words words;
    snprintf(words.text, sizeof words.text, "%.*f %s", unit > 0, bytes, units[unit]);
    return words;
}

static struct words duration_text(double seconds)
{
    const double whole = round(seconds);
    struct words words;
    snprintf(words.text, sizeof words.text, "%.0f:%02.0f:%02.0f", floor(whole / 3600),
             floor(fmod(whole, 3600) / 60), fmod(whole, 60));
    return words;
}

static void clear_bar(struct display *display)
{
    if (display->bar_shown)
        fputs("\r\033[K", stdout);
    display->bar_shown = false;
}

/* A line that wrapped could not be drawn over, so the bar takes what room the text leaves. */
static void draw_bar(struct display *display, double fraction, const char *text)
{
    enum { SHORTEST = 5, LONGEST = 40 };
    struct winsize window;
    const bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    const int room = (known ? window.ws_col : 80) - 1;
    const int width = (int)fmin(room - (int)strlen(text) - 3, LONGEST);
    clear_bar(display);
    if (width >= SHORTEST) {
        putchar('[');
        for (int i = 0; i < width; i++)
            putchar(i < (int)(fraction * width) ? '#' : '-');
        fputs("] ", stdout);
    }
    printf("%.*s", room, text);
    display->bar_shown = true;
}

static void show_progress(void *context, const ohmstar_progress *progress)
{
    struct display *display = context;
    const double waited = clock_now() - display->last_shown;
    const int tenths = (int)(10 * progress->fraction);
    if (display->terminal ? waited < bar_interval
                          : waited < log_interval && tenths <= display->tenths_shown)
        return;
    display->last_shown = clock_now();
    display->tenths_shown = tenths;

    char text[160];
    snprintf(text, sizeof text, "%3d%%  step %ld  t = %.4g  %.3g M cell-steps/s  %s left",
             (int)(100 * progress->fraction), progress->step, progress->time,
             progress->cell_steps_per_second / 1e6, duration_text(progress->seconds_left).text);
    if (display->terminal)
        draw_bar(display, progress->fraction, text);
    else
        puts(text);
    fflush(stdout);
}

static void show_notice(void *context, const char *text)
{
    clear_bar(context);
    puts(text);
    fflush(stdout);
}

ohmstar_run_options display_start(struct display *display)
{
    /* mpirun gives its ranks a terminal even when its own output goes to a log. */
    const char *term = getenv("TERM");
    *display = (struct display){
        .terminal = isatty(STDOUT_FILENO) && !getenv("OMPI_COMM_WORLD_SIZE") &&
                    !(term && strcmp(term, "dumb") == 0),
        .start = clock_now(),
        .tenths_shown = -1,
    };
    return (ohmstar_run_options){
        .context = display, .progress = show_progress, .notice = show_notice};
}

static void print_errors(const ohmstar_result *result)
{
    const ohmstar_state *l1 = &result->l1_error;
    printf("L1 errors: rho %.2e  p %.2e", l1->rho, l1->p);
    if (result->has_l1_error_q)
        printf("  q %.2e", result->l1_error_q);
    const double *vectors[] = {l1->v, l1->E, l1->B};
    for (int i = 0; i < 3; i++)
        for (int d = 0; d < 3; d++)
            printf("%s%c%c %.2e", d ? "  " : "\n           ", "vEB"[i], 'x' + d, vectors[i][d]);
    putchar('\n');
}

static void print_usage(const ohmstar_usage *usage)
{
    double busy = 0;
    for (int i = 0; i < usage->rows; i++)
        busy += usage->row[i].seconds;
    if (busy <= 0)
        return;
    printf("\n%-17s %-7s %10s %10s %6s\n", "codelet", "worker", "tasks", "seconds", "share");
    for (int i = 0; i < usage->rows; i++) {
        const ohmstar_codelet_usage *row = &usage->row[i];
        printf("%-17s %-7s %10ld %10.3f %5.1f%%\n", row->codelet, row->worker, row->tasks,
               row->seconds, 100 * (1 - usage->idle_share) * row->seconds / busy);
    }
    printf("%-47s %5.1f%%\n", "idle", 100 * usage->idle_share);
    printf("%s moved to and from devices\n", size_text(usage->bytes_moved).text);
}

void display_finish(struct display *display, ohmstar_status status, const ohmstar_result *result)
{
    clear_bar(display);
    if (status != OHMSTAR_OK && status != OHMSTAR_STOPPED)
        return;
    printf("%s at step %ld, t = %g, after %s; %.3g M cell-steps/s\n",
           status ? "stopped" : "finished", result->steps, result->time,
           duration_text(clock_now() - display->start).text, result->cell_steps_per_second / 1e6);
    printf("max div B %.1e; %ld floors; %ld failed solves; %ld fallbacks\n", result->max_div_b,
           result->floors, result->failed_solves, result->fallbacks);
    if (result->has_l1_error)
        print_errors(result);
    print_usage(&result->usage);
}
