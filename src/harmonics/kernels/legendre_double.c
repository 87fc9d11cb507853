/* The Legendre sums in double precision. */
#include "harmonics/kernels/double.h"

typedef irf_step step_terms;

#include "harmonics/kernels/legendre_sums.h"

static void synthesize(const irf_order *order, const double *sums, double *row)
{
    synthesize_groups(order, order->steps, sums, row);
}

const irf_legendre_kernels IN_THIS_SET(irf_double_legendre_kernels) = {synthesize, analyse};
