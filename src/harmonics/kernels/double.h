/* What a kernel that is written for either precision needs, in double precision. */
#ifndef IRF_HARMONICS_KERNELS_DOUBLE_H
#define IRF_HARMONICS_KERNELS_DOUBLE_H

#include "harmonics/kernels/simd.h"

typedef double real;
typedef vector reals;

INLINE reals take(const double *from)
{
    return load(from);
}

/* Each run of LANES doubles begins `apart` after the last; here there is only one. */
INLINE reals gather(const double *from, ptrdiff_t apart)
{
    (void)apart;
    return load(from);
}

INLINE void put(double *to, reals values)
{
    store(to, values);
}

INLINE vector as_doubles(reals values)
{
    return values;
}

#endif
