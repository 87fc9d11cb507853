/* The optimal-dimensionality scheme: L rings, with 2k + 1 points on ring k and so L^2 in all. When
 * L is given, the resolution multiplies the points on each ring; otherwise it is L itself.
 *
 * Z. Khalid, R. A. Kennedy and J. D. McEwen, "An optimal-dimensionality sampling scheme on the
 * sphere with fast spherical harmonic transforms", 2014. */
#include "base/error.h"
#include "samplers/geometry.h"
#include "samplers/ring_placement.h"
#include "samplers/scheme.h"

static size_t ring_count(size_t resolution, const irf_sampler_options *options)
{
    return options->bandlimit > 0 ? (size_t)options->bandlimit : resolution;
}

static size_t multiplier(size_t resolution, const irf_sampler_options *options)
{
    return options->bandlimit > 0 ? resolution : 1;
}

static size_t count(size_t resolution, const irf_sampler_options *options)
{
    const size_t rings = ring_count(resolution, options);
    return multiplier(resolution, options) * rings * rings;
}

static irf_status place(size_t resolution, const irf_sampler_options *options, double *theta,
                        double *phi, irf_error *error)
{
    const size_t rings = ring_count(resolution, options);
    if (rings > IRF_MAX_PLACED_RINGS)
        return irf_fail(error, IRF_TOO_LARGE,
                        "the optimal sampler would need %zu rings and places at most %d, as the "
                        "work grows with their fourth power; lower the band-limit, or use the "
                        "gauss or equiangular sampler",
                        rings, IRF_MAX_PLACED_RINGS);
    double colatitudes[IRF_MAX_PLACED_RINGS];
    const irf_status status = irf_place_optimal_rings((int)rings, colatitudes, error);
    for (size_t k = 0, p = 0; status == IRF_OK && k < rings; k++)
        p += irf_place_ring(colatitudes[k], multiplier(resolution, options) * (2 * k + 1), 0,
                            theta + p, phi + p);
    return status;
}

const irf_scheme irf_scheme_optimal = {
    "optimal", "optimal-dimensionality rings: a multiple of L^2 points, L up to 256", count, place};
