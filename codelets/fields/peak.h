/* A value and its cell as one whole number, whose maximum over the grid says where the value peaks.
 * The high bits are the value's logarithm, in steps of 1%, and the low ones the cell's number. */
#ifndef OHMSTAR_FIELDS_PEAK_H
#define OHMSTAR_FIELDS_PEAK_H

#include "physics/elementary.h"

#define PEAK_CELLS 0x1p38

INLINE real peak_of(real value, real cell_number)
{
    const real steps = 100.0 * logarithm(lesser(greater(value, splat(1e-70)), splat(1e70)));
    const real whole = (steps + 0x1.8p52) - 0x1.8p52;
    return (whole + 0x1p14) * PEAK_CELLS + cell_number;
}

#if !ON_DEVICE
static inline void peak_cell(double peak, const int cells[3], int cell[3])
{
    long number = (long)fmod(peak, PEAK_CELLS);
    for (int d = 0; d < 3; number /= cells[d++])
        cell[d] = (int)(number % cells[d]);
}
#endif

#endif
