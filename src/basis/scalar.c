/* The scalar harmonics: W_lm = P_lm. */
#include "basis/basis.h"

#include "harmonics/direct.h"

static void functions(int spin, int bandlimit, int m, double theta, double *values)
{
    (void)spin;
    irf_legendre_order(bandlimit, m, theta, values);
}

const irf_basis_type irf_scalar_basis = {.spin = 0, .components = 1, .functions = functions};
