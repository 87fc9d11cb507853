/* The Fibonacci spiral, from north to south: equal steps in cos(theta), and the golden angle
 * between neighbours. */
#include "samplers/geometry.h"
#include "samplers/scheme.h"

#include <math.h>

static irf_status place(size_t count, const irf_sampler_options *options, double *theta,
                        double *phi, irf_error *error)
{
    (void)options, (void)error;
    const double golden_angle = M_PI * (3 - sqrt(5));
    for (size_t p = 0; p < count; p++) {
        theta[p] = acos(1 - (double)(2 * p + 1) / (double)count);
        phi[p] = irf_wrap_longitude(golden_angle * (double)p);
    }
    return IRF_OK;
}

const irf_scheme irf_scheme_fibonacci = {"fibonacci", "the Fibonacci spiral: nearly even spacing",
                                         NULL, place};
