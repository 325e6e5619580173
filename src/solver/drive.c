#include "solver/drive.h"

/* Several in a correlation time, and in the period of the fastest wave that is driven. */
long drive_interval(const struct settings *settings)
{
    const struct driving_settings *driving = &settings->driving;
    const double period = longest_side(&settings->grid) / driving->k_max;
    const double interval = fmin(driving->correlation_time / 8, period / 6);
    return (long)fmin(fmax(interval / time_step(settings), 1), 1e9);
}

/* The last bits of a sum depend on the tiles, so only those down to 2^-12 of `scale` count. */
static double coarse(double sum, double scale)
{
    int exponent;
    (void)frexp(scale, &exponent);
    return ldexp(round(ldexp(sum, 13 - exponent)), exponent - 13) + 0.0; /* never -0 */
}

static double clamp(double x, double least, double most)
{
    return fmin(fmax(x, least), most);
}

/* Gas that is free to move takes the power size^2 times its inertia and the correlation time. Waves
 * and eddies take less, so the boost grows for as long as work is owed. */
static double steady_size(struct drive *drive, const struct driving_settings *driving,
                          double density, double elapsed, double owed)
{
    const double urge = 0.7 * clamp(owed, -1, 1);
    drive->boost = clamp(drive->boost + urge * elapsed / driving->correlation_time, -8, 12);
    return sqrt(driving->power / (density * driving->correlation_time)) * exp(drive->boost + urge);
}

/* On waves the force does work of either sign, far above its mean, and the sum would wander. So it
 * is stronger while its work closes the `gap`, which is the share of the work that is owed, and
 * much weaker while it widens that. `power` is what the steady size gives, over the set power. */
static double trim(double power, double gap)
{
    return clamp(1 + 50 * gap * power / (1 + fabs(power)), 0.1, 1.5);
}

void drive_adjust(struct drive *drive, const struct settings *settings, double time, double inertia,
                  const struct totals *totals)
{
    /* A run that stops or resumes measures one step twice. */
    if (drive->size > 0 && time == drive->time)
        return;
    const struct driving_settings *driving = &settings->driving;
    const double *books = totals->of + Q_BUDGET, volume = grid_volume(&settings->grid);
    const double interval = (double)drive_interval(settings) * time_step(settings);
    const double work = coarse(books[F_DRIVEN_ENERGY] / (volume * driving->power), 32 * interval);
    const double owed = (time - work) / driving->correlation_time, elapsed = time - drive->time;
    inertia = coarse(inertia, inertia);

    /* A checkpoint of format 2 has no time of an adjustment. */
    double size = steady_size(drive, driving, inertia / volume, fmin(elapsed, interval), owed);
    if (drive->size > 0) {
        const double power = (work - drive->work) / elapsed * size / drive->size;
        const double soon_owed = time - work + interval * (1 - power);
        size *= trim(power, soon_owed / (time + driving->correlation_time));
    }
    for (int d = 0; d < 3; d++)
        drive->uniform[d] = coarse(-books[F_DRIVEN_MOMENTUM + d] / (inertia * interval), size);
    drive->size = size;
    drive->time = time;
    drive->work = work;
}
