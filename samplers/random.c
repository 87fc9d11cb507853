/* Independent points, uniform in area. A longer set from the same seed begins with the shorter. */
#include "base/random.h"
#include "samplers/geometry.h"
#include "samplers/scheme.h"

#include <math.h>

static irf_status place(size_t count, const irf_sampler_options *options, double *theta,
                        double *phi, irf_error *error)
{
    (void)error;
    irf_random random;
    irf_random_seed(&random, options->seed, 0);
    for (size_t p = 0; p < count; p++) {
        theta[p] = acos(irf_random_uniform(&random, -1, 1));
        phi[p] = irf_wrap_longitude(irf_random_uniform(&random, 0, 2 * M_PI));
    }
    return IRF_OK;
}

const irf_scheme irf_scheme_random = {"random", "independent points, uniform in area", NULL, place};
