#include <ohmstar/problem.h>

#include "base/numbers.h"

#include <string.h>

double ohmstar_noise(double seed, const int cell[3])
{
    uint64_t bits = 0;
    if (seed != 0) /* -0 is the same seed as 0 */
        memcpy(&bits, &seed, sizeof bits);
    bits = split_mix(bits, 0);
    for (int d = 0; d < 3; d++)
        bits = split_mix(bits ^ (uint32_t)cell[d], 0);
    return (double)(bits >> 11) * 0x1p-52 - 1;
}
