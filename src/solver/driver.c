#include "solver/driver.h"

#include "base/numbers.h"
#include "case/modes.h"
#include "source/driving.h"

#include <stdlib.h>
#include <string.h>

enum { KNOTS = 16 }; /* in a correlation time */
enum { PARTS = 6 };  /* real and imaginary, of three components */

struct mode {
    int waves[3];
    double direction[3];
    double at_knot[PARTS]; /* each with a variance of 1 */
};

struct driver {
    const struct settings *settings;
    long knot;
    int count;
    struct mode mode[];
};

/* By Box and Muller's transform. It depends on the mode's waves, not on its place in the band. */
static double normal(const struct driver *driver, const struct mode *mode, long knot, int part)
{
    uint64_t stream = split_mix((uint64_t)driver->settings->driving.seed, (uint64_t)part);
    for (int d = 0; d < 3; d++)
        stream = split_mix(stream, (uint64_t)mode->waves[d]);
    const double radius = ((double)(split_mix(stream, 2 * (uint64_t)knot) >> 11) + 1) * 0x1p-53;
    const double turn = (double)(split_mix(stream, 2 * (uint64_t)knot + 1) >> 11) * 0x1p-53;
    return sqrt(-2 * log(radius)) * cos(2 * M_PI * turn);
}

/* From the knot before to this one. */
static void step_to(const struct driver *driver, const struct mode *mode, long knot,
                    double values[PARTS])
{
    const double kept = knot ? exp(-1.0 / KNOTS) : 0;
    for (int part = 0; part < PARTS; part++)
        values[part] =
            kept * values[part] + sqrt(1 - kept * kept) * normal(driver, mode, knot, part);
}

struct driver *driver_create(const struct settings *settings)
{
    struct driver *driver =
        calloc(1, sizeof *driver + (driven_modes(settings) + 1UL) * sizeof(struct mode));
    if (!driver)
        return NULL;
    driver->settings = settings;
    struct mode *next = driver->mode;
    for (int n = 0; candidate_mode(&settings->driving, n, next->waves); n++) {
        if (mode_is_driven(settings, next->waves, next->direction)) {
            step_to(driver, next, 0, next->at_knot);
            next++;
            driver->count++;
        }
    }
    return driver;
}

long driver_length(const struct driver *driver)
{
    return most_waves(&driver->settings->driving) + 1 + (driver->count + 1L) * MODE_LENGTH;
}

static double in_knots(const struct driver *driver, double time)
{
    return time * KNOTS / driver->settings->driving.correlation_time;
}

void driver_advance(struct driver *driver, double time)
{
    while (driver->knot < (long)in_knots(driver, time)) {
        driver->knot++;
        for (struct mode *mode = driver->mode; mode < driver->mode + driver->count; mode++)
            step_to(driver, mode, driver->knot, mode->at_knot);
    }
}

/* Gives the part across the wave vector and the part along it their shares of a unit variance. A
 * 2D flow is driven in its plane. */
static void project(const struct settings *settings, const double direction[3], double a[3])
{
    const bool planar = settings->grid.dims == 2;
    const double share = settings->driving.solenoidal, along = dot3(a, direction);
    a[2] = planar ? 0 : a[2];
    for (int d = 0; d < 3; d++)
        a[d] = sqrt(share / (planar ? 1 : 2)) * (a[d] - along * direction[d]) +
               sqrt(1 - share) * along * direction[d];
}

static void list_mode(const struct driver *driver, const struct mode *mode, double place,
                      double size, double out[MODE_LENGTH])
{
    double before[PARTS], after[PARTS];
    memcpy(before, mode->at_knot, sizeof before);
    for (long knot = driver->knot + 1; knot <= (long)place; knot++)
        step_to(driver, mode, knot, before);
    memcpy(after, before, sizeof after);
    step_to(driver, mode, (long)place + 1, after);

    out[MODE_KY] = mode->waves[1];
    out[MODE_KZ] = mode->waves[2];
    for (int part = 0; part < PARTS; part++)
        out[MODE_REAL + part] =
            (before[part] + (place - floor(place)) * (after[part] - before[part])) * size /
            sqrt(driver->count);
    project(driver->settings, mode->direction, out + MODE_REAL);
    project(driver->settings, mode->direction, out + MODE_IMAGINARY);
}

void driver_list(const struct driver *driver, double time, const struct drive *drive, double *list)
{
    const struct mode *mode = driver->mode, *end = mode + driver->count;
    for (int waves = 0; waves <= most_waves(&driver->settings->driving); waves++) {
        double *count = list++;
        for (*count = 0; mode < end && mode->waves[0] == waves;
             mode++, ++*count, list += MODE_LENGTH)
            list_mode(driver, mode, in_knots(driver, time), drive->size, list);
        if (waves > 0)
            continue;
        /* The uniform acceleration is a mode with no waves. */
        memset(list, 0, MODE_LENGTH * sizeof *list);
        memcpy(list + MODE_REAL, drive->uniform, sizeof drive->uniform);
        list += MODE_LENGTH;
        ++*count;
    }
}
