/* HEALPix pixel centres in RING order, for any nside.
 *
 * K. M. Gorski et al., "HEALPix: a framework for high-resolution discretization and fast analysis
 * of data distributed on the sphere", 2005. */
#include "samplers/geometry.h"
#include "samplers/scheme.h"

#include <math.h>

static size_t count(size_t nside, const irf_sampler_options *options)
{
    (void)options;
    return 12 * nside * nside;
}

/* Ring 1 to 2 nside, from the north pole to the equator. */
static double northern_colatitude(size_t ring, size_t nside)
{
    const double height = (double)ring / (double)nside;
    /* In the cap cos(theta) = 1 - height^2 / 3, whose arc cosine would lose digits. */
    return ring < nside ? 2 * asin(height / sqrt(6)) : acos((4 - 2 * height) / 3);
}

static irf_status place(size_t nside, const irf_sampler_options *options, double *theta,
                        double *phi, irf_error *error)
{
    (void)options, (void)error;
    for (size_t ring = 1, p = 0; ring < 4 * nside; ring++) {
        const size_t from_pole = ring <= 2 * nside ? ring : 4 * nside - ring;
        const double northern = northern_colatitude(from_pole, nside);
        const int in_cap = from_pole < nside;
        p += irf_place_ring(ring == from_pole ? northern : M_PI - northern,
                            4 * (in_cap ? from_pole : nside),
                            in_cap || (from_pole - nside) % 2 == 0 ? 0.5 : 0, theta + p, phi + p);
    }
    return IRF_OK;
}

const irf_scheme irf_scheme_healpix = {
    "healpix", "HEALPix pixel centres in RING order: 12 nside^2 points", count, place};
