/* The operations of real.h on vectors of LANES doubles. */
#ifndef OHMSTAR_PHYSICS_LANES_H
#define OHMSTAR_PHYSICS_LANES_H

typedef double real __attribute__((vector_size(8 * LANES)));
typedef double unaligned_real __attribute__((vector_size(8 * LANES), aligned(8)));
typedef __typeof__((real){0} < (real){0}) mask;

#if LANES == 8 && defined(__AVX512F__)
#define X86(operation) _mm512_##operation##_pd
#elif LANES == 4 && defined(__AVX__)
#define X86(operation) _mm256_##operation##_pd
#elif LANES == 2 && defined(__SSE2__)
#define X86(operation) _mm_##operation##_pd
#endif

#ifdef X86
#include <immintrin.h>
#endif

INLINE real splat(double x)
{
    return x - (real){0};
}

INLINE real choose(mask m, real yes, real no)
{
#if defined(X86) && LANES == 4
    return _mm256_blendv_pd(no, yes, (real)m);
#else
    return (real)((m & (mask)yes) | (~m & (mask)no));
#endif
}

INLINE mask unless(mask m)
{
    return ~m;
}

INLINE unsigned lanes_of(mask m)
{
#if defined(X86) && LANES == 8
    return _mm512_movepi64_mask((__m512i)m);
#elif defined(X86)
    return (unsigned)X86(movemask)((real)m);
#else
    unsigned bits = 0;
    for (int l = 0; l < LANES; l++)
        bits |= (unsigned)(m[l] != 0) << l;
    return bits;
#endif
}

INLINE real lane_numbers(void)
{
    real numbers = {0};
    for (int l = 0; l < LANES; l++)
        numbers[l] = l;
    return numbers;
}

INLINE real root(real x)
{
#ifdef X86
    return X86(sqrt)(x);
#else
    for (int l = 0; l < LANES; l++)
        x[l] = sqrt(x[l]);
    return x;
#endif
}

INLINE real fused(real a, real b, real c)
{
#if defined(X86) && defined(__FMA__)
    return X86(fmadd)(a, b, c);
#elif defined(FP_FAST_FMA)
    for (int l = 0; l < LANES; l++)
        c[l] = fma(a[l], b[l], c[l]);
    return c;
#else
    return a * b + c;
#endif
}

INLINE real magnitude(real x)
{
    return (real)((mask)x & 0x7fffffffffffffffL);
}

INLINE real lesser(real a, real b)
{
#ifdef X86
    return X86(min)(a, b);
#else
    return choose(a < b, a, b);
#endif
}

INLINE real greater(real a, real b)
{
#ifdef X86
    return X86(max)(a, b);
#else
    return choose(a > b, a, b);
#endif
}

INLINE real load(const double *from)
{
    return *(const unaligned_real *)from;
}

INLINE void store(double *to, real x)
{
    *(unaligned_real *)to = x;
}

#endif
