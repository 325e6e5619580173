#include <ohmstar/problem.h>

#include <stdint.h>
#include <string.h>

/* One round of SplitMix64 (Steele, Lea and Flood 2014). */
static uint64_t mix(uint64_t bits)
{
    bits += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

double ohmstar_noise(double seed, const int cell[3])
{
    uint64_t bits = 0;
    if (seed != 0) /* -0 is the same seed as 0 */
        memcpy(&bits, &seed, sizeof bits);
    bits = mix(bits);
    for (int d = 0; d < 3; d++)
        bits = mix(bits ^ (uint32_t)cell[d]);
    return (double)(bits >> 11) * 0x1p-52 - 1;
}
