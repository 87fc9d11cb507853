/* The equiangular grid for band-limit N: N - 1 rings of 2N - 1 points, and the south pole once.
 *
 * J. D. McEwen and Y. Wiaux, "A novel sampling theorem on the sphere", 2011. */
#include "samplers/geometry.h"
#include "samplers/scheme.h"

static size_t count(size_t rings, const irf_sampler_options *options)
{
    (void)options;
    return (rings - 1) * (2 * rings - 1) + 1;
}

static irf_status place(size_t rings, const irf_sampler_options *options, double *theta,
                        double *phi, irf_error *error)
{
    (void)options, (void)error;
    for (size_t t = 0, p = 0; t < rings; t++)
        p += irf_place_ring(irf_equiangular_colatitude(t, rings), t + 1 < rings ? 2 * rings - 1 : 1,
                            0, theta + p, phi + p);
    return IRF_OK;
}

const irf_scheme irf_scheme_equiangular = {
    "equiangular", "the McEwen-Wiaux grid: (N - 1)(2N - 1) + 1 points", count, place};
