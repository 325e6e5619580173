#include "allowance.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

static const double mebibyte = 1 << 20;

struct allowance allowance_now(void)
{
    enum { SIZE, RESIDENT, SHARED, TEXT, LIBRARY, DATA, NUMBERS };
    char text[256] = "", *rest = text;
    FILE *file = fopen("/proc/self/statm", "re");
    if (file && !fgets(text, sizeof text, file))
        *text = '\0';
    if (file)
        (void)fclose(file);
    double bytes[NUMBERS];
    for (int n = 0; n < NUMBERS; n++)
        bytes[n] = (double)strtol(rest, &rest, 10) * (double)sysconf(_SC_PAGESIZE);

    static const struct {
        int resource, used;
        const char *command;
    } limits[] = {{RLIMIT_AS, SIZE, "ulimit -v"}, {RLIMIT_DATA, DATA, "ulimit -d"}};
    struct allowance least = {.resident = bytes[RESIDENT] - bytes[SHARED], .limit = INFINITY};
    for (size_t n = 0; n < sizeof limits / sizeof *limits; n++) {
        struct rlimit limit;
        if (getrlimit(limits[n].resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
            (double)limit.rlim_cur - bytes[limits[n].used] < least.limit - least.used)
            least = (struct allowance){least.resident, (double)limit.rlim_cur,
                                       bytes[limits[n].used], limits[n].command};
    }
    return least;
}

static double stack_bytes(void)
{
    pthread_attr_t attributes;
    size_t bytes = 0;
    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_getstacksize(&attributes, &bytes);
        pthread_attr_destroy(&attributes);
    }
    return (double)bytes;
}

static ohmstar_status check(const struct allowance *allowance, double bytes, int threads,
                            int new_threads, const char *what, const char *key,
                            ohmstar_error *error)
{
    /* glibc reserves each thread's heap in pieces of this size. One more is for the libraries. */
    const double heap = 64 * mebibyte;
    const double needed = allowance->used + bytes +
                          heap * (1 + fmin(threads, floor(bytes / heap))) +
                          new_threads * (heap + stack_bytes());
    if (needed <= allowance->limit)
        return OHMSTAR_OK;
    return ohmstar_fail(
        error, OHMSTAR_SYSTEM,
        "%s needs %.2f GiB of memory in this process, of which the program has "
        "%.2f GiB already, and `%s` holds it to %.2f GiB: raise that limit, or lower %s",
        what, needed / (1024 * mebibyte), allowance->used / (1024 * mebibyte), allowance->command,
        allowance->limit / (1024 * mebibyte), key);
}

ohmstar_status allowance_for_start(double bytes, int new_threads, ohmstar_error *error)
{
    const struct allowance now = allowance_now();
    return check(&now, bytes, 0, new_threads, "starting the workers", "runtime.cpus", error);
}

ohmstar_status allowance_for_grid(const struct allowance *allowance, double bytes, int threads,
                                  int new_threads, ohmstar_error *error)
{
    return check(allowance, bytes, threads, new_threads, "the grid", "grid.cells", error);
}
