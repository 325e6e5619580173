/* The driver's band of wavenumbers. */
#ifndef OHMSTAR_CASE_MODES_H
#define OHMSTAR_CASE_MODES_H

#include "settings.h"

/* The most waves that a mode of the band has along any axis. */
static inline int most_waves(const struct driving_settings *driving)
{
    return (int)driving->k_max;
}

/* Whether the mode with so many waves along each axis lies in the band. Of two opposite modes, only
 * one does. `direction` gets its unit wave vector. */
static inline bool mode_is_driven(const struct settings *settings, const int waves[3],
                                  double direction[3])
{
    const struct grid_settings *grid = &settings->grid;
    const double longest = longest_side(grid);
    double square = 0;
    for (int d = 0; d < 3; d++) {
        if (waves[d] && d >= grid->dims)
            return false;
        direction[d] = waves[d] * longest / (grid->upper[d] - grid->lower[d]);
        square += direction[d] * direction[d];
    }
    const double k = sqrt(square), slack = 1 + 1e-12;
    for (int d = 0; d < 3; d++)
        direction[d] /= k;
    const int leading = waves[0] ? waves[0] : waves[1] ? waves[1] : waves[2];
    return leading > 0 && k * slack >= settings->driving.k_min &&
           k <= settings->driving.k_max * slack;
}

/* Steps through all candidates in the order of their waves along x, from the first for n = 0. False
 * after the last. */
static inline bool candidate_mode(const struct driving_settings *driving, int n, int waves[3])
{
    const int most = most_waves(driving), side = 2 * most + 1;
    waves[0] = n / (side * side);
    waves[1] = n / side % side - most;
    waves[2] = n % side - most;
    return waves[0] <= most;
}

static inline int driven_modes(const struct settings *settings)
{
    int count = 0, waves[3];
    double direction[3];
    for (int n = 0; candidate_mode(&settings->driving, n, waves); n++)
        count += mode_is_driven(settings, waves, direction);
    return count;
}

/* The axis along which a mode of the band has two cells or fewer in a wavelength, or -1. */
static inline int unresolved_axis(const struct settings *settings)
{
    const struct grid_settings *grid = &settings->grid;
    int waves[3];
    double direction[3];
    for (int n = 0; candidate_mode(&settings->driving, n, waves); n++) {
        for (int d = 0; d < grid->dims && mode_is_driven(settings, waves, direction); d++) {
            if (2 * fabs((double)waves[d]) * greatest_width(grid, d) >
                (1 - 1e-12) * (grid->upper[d] - grid->lower[d]))
                return d;
        }
    }
    return -1;
}

#endif
