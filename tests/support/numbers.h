/* Comparing and drawing numbers in tests. */
#ifndef OHMSTAR_TESTS_NUMBERS_H
#define OHMSTAR_TESTS_NUMBERS_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define assert_near(value, expected, tolerance)                                                    \
    check_near(value, expected, tolerance, __FILE__, __LINE__)

static inline void check_near(double value, double expected, double tolerance, const char *file,
                              int line)
{
    if (!(fabs(value - expected) <= tolerance)) {
        print_error("%.17g is not within %g of %.17g\n", value, tolerance, expected);
        _fail(file, line);
    }
}

/* Knuth's linear congruential generator, so that every machine draws the same cases. */
static inline double uniform(uint64_t *seed, double low, double high)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * (double)(*seed >> 11) * 0x1p-53;
}

static inline double log_uniform(uint64_t *seed, double low, double high)
{
    return exp(uniform(seed, log(low), log(high)));
}

static inline void random_vector(uint64_t *seed, double length, double v[3])
{
    const double z = uniform(seed, -1, 1), angle = uniform(seed, 0, 2 * M_PI);
    v[0] = length * sqrt(1 - z * z) * cos(angle);
    v[1] = length * sqrt(1 - z * z) * sin(angle);
    v[2] = length * z;
}

#endif
