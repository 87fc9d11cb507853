/* The same as double.h in single precision, between arrays of doubles. */
#ifndef IRF_HARMONICS_KERNELS_SINGLE_H
#define IRF_HARMONICS_KERNELS_SINGLE_H

#include "harmonics/kernels/simd.h"

typedef float real;
typedef float reals __attribute__((vector_size(sizeof(vector)), may_alias));
typedef double widened
    __attribute__((vector_size(2 * sizeof(vector)), aligned(sizeof(double)), may_alias));

INLINE reals take(const double *from)
{
    return __builtin_convertvector(*(const widened *)from, reals);
}

INLINE reals gather(const double *from, ptrdiff_t apart)
{
    double halves[2 * LANES];
    store(halves, load(from));
    store(halves + LANES, load(from + apart));
    return take(halves);
}

INLINE void put(double *to, reals values)
{
    *(widened *)to = __builtin_convertvector(values, widened);
}

/* With the same total. */
INLINE vector as_doubles(reals values)
{
    double halves[2 * LANES];
    put(halves, values);
    return load(halves) + load(halves + LANES);
}

#endif
