/* Vectors of IRF_LANES doubles. The build sets that, and names the instruction set in IRF_SET. */
#ifndef IRF_HARMONICS_KERNELS_SIMD_H
#define IRF_HARMONICS_KERNELS_SIMD_H

#include "harmonics/kernels.h"

#define JOIN_EXPANDED(a, b) a##b
#define JOIN(a, b) JOIN_EXPANDED(a, b)
#define IN_THIS_SET(name) JOIN(name##_, IRF_SET)

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")

enum { LANES = IRF_LANES };

typedef double vector __attribute__((vector_size(LANES * sizeof(double)), may_alias));
typedef vector unaligned_vector __attribute__((aligned(sizeof(double))));

INLINE vector load(const double *from)
{
    return *(const unaligned_vector *)from;
}

INLINE void store(double *to, vector value)
{
    *(unaligned_vector *)to = value;
}

INLINE void prefetch(const double *from, int count)
{
    UNROLLED
    for (int i = 0; i < count; i += 8)
        __builtin_prefetch(from + i);
}

/* Lane numbers for SHUFFLE, which counts through its first vector and then its second. */
#if IRF_LANES == 2
#define EVEN_LANES 0, 2
#define ODD_LANES 1, 3
#define REVERSED_LANES 1, 0
#elif IRF_LANES == 4
#define EVEN_LANES 0, 2, 4, 6
#define ODD_LANES 1, 3, 5, 7
#define REVERSED_LANES 3, 2, 1, 0
#else
#define EVEN_LANES 0, 2, 4, 6, 8, 10, 12, 14
#define ODD_LANES 1, 3, 5, 7, 9, 11, 13, 15
#define REVERSED_LANES 7, 6, 5, 4, 3, 2, 1, 0
#endif

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
typedef long long lane_numbers __attribute__((vector_size(sizeof(vector))));
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (lane_numbers){__VA_ARGS__})
#endif

/* Adds the total of each of eight vectors to eight doubles, using up the vectors. */
INLINE void add_totals(double *to, vector values[8])
{
    UNROLLED
    for (ptrdiff_t count = 4; count * LANES >= 8; count /= 2) {
        UNROLLED
        for (ptrdiff_t i = 0; i < count; i++)
            values[i] = SHUFFLE(values[2 * i], values[2 * i + 1], EVEN_LANES) +
                        SHUFFLE(values[2 * i], values[2 * i + 1], ODD_LANES);
    }
    UNROLLED
    for (ptrdiff_t i = 0; i < 8 / LANES; i++)
        store(to + i * LANES, load(to + i * LANES) + values[i]);
}

INLINE double total(vector value)
{
    double sum = value[0] + value[LANES / 2];
    UNROLLED
    for (int lane = 1; lane < LANES / 2; lane++)
        sum += value[lane] + value[lane + LANES / 2];
    return sum;
}

#endif
