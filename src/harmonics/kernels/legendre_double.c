/* The Legendre sums in double precision. */
#include "harmonics/kernels/simd.h"

typedef double real;
typedef vector reals;
typedef irf_step step_terms;

INLINE reals take(const double *from)
{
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

#include "harmonics/kernels/legendre_sums.h"

static void synthesize(const irf_order *order, const double *sums, double *row)
{
    synthesize_groups(order, order->steps, sums, row);
}

const irf_legendre_kernels IN_THIS_SET(irf_double_legendre_kernels) = {synthesize, analyse};
