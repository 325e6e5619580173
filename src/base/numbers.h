/* Small functions that the C library lacks. */
#ifndef OHMSTAR_BASE_NUMBERS_H
#define OHMSTAR_BASE_NUMBERS_H

#include <math.h>
#include <stdint.h>

/* The potential of a Harris sheet; cosh itself overflows 710 widths away. */
static inline double log_cosh(double x)
{
    return fabs(x) + log1p(exp(-2 * fabs(x))) - M_LN2;
}

/* Output number `n` of SplitMix64 (Steele, Lea and Flood 2014), which is one-to-one in the seed.
 * Stored checksums and the noise of case files depend on its every bit. */
static inline uint64_t split_mix(uint64_t seed, uint64_t n)
{
    uint64_t bits = seed + (n + 1) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

#endif
