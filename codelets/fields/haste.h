/* How much faster than a step a source acts, as one word that rises with that ratio. It is 0 for a
 * source that takes longer than a step, and otherwise also tells which of the four it is. */
#ifndef OHMSTAR_FIELDS_HASTE_H
#define OHMSTAR_FIELDS_HASTE_H

#include "physics/real.h"

/* The ratio's logarithm has so many bits, and reaches to a ratio of 2^128. */
enum { HASTE_BITS = 16, HASTY_SOURCES = 4 };

/* For the greatest ratio among the lanes, which is above 1. */
INLINE unsigned haste_of(real ratio, int source)
{
    unsigned level = 0;
    double bound = 1, factor = 0x1p64;
    for (int bit = 0; bit < HASTE_BITS; bit++) {
        const bool above = some(ratio > bound * factor);
        level = 2 * level + above;
        bound *= above ? factor : 1;
        factor = sqrt(factor);
    }
    return (level + 1) * HASTY_SOURCES + (unsigned)source;
}

INLINE int hasty_source(unsigned haste)
{
    return (int)(haste % HASTY_SOURCES);
}

INLINE double haste_ratio(unsigned haste)
{
    const unsigned level = haste / HASTY_SOURCES;
    return exp2(128 * (level - 0.5) / (1 << HASTE_BITS));
}

#endif
