/* The Legendre sums in single precision. */
#include "harmonics/kernels/single.h"

#include <irf/harmonics.h>

typedef struct step_terms {
    float slope, offset[2];
} step_terms;

#include "harmonics/kernels/legendre_sums.h"

static void synthesize(const irf_order *order, const double *sums, double *row)
{
    step_terms steps[IRF_MAX_BANDLIMIT / 2 + 2];
    float factors[4 * (IRF_MAX_BANDLIMIT / 2 + 2)];
    for (ptrdiff_t k = order->starts[order->groups - 1]; k < order->step_count; k++) {
        const irf_step *step = &order->steps[k];
        steps[k] =
            (step_terms){(float)step->slope, {(float)step->offset[0], (float)step->offset[1]}};
        for (ptrdiff_t i = 4 * k; i < 4 * k + 4; i++)
            factors[i] = (float)sums[i];
    }
    synthesize_groups(order, steps, factors, row);
}

const irf_legendre_kernels IN_THIS_SET(irf_single_legendre_kernels) = {synthesize, analyse};
