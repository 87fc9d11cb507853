/* Derivatives along a sphere of radius R. With k = sqrt(l (l + 1)) / R,
 *
 *     gradient: E = k a, B = 0      Laplacian: -k^2 a      divergence: -k E      vorticity: -k B */
#include <irf/coefficients.h>

#include "base/error.h"
#include "harmonics/arguments.h"

#include <irf/harmonics.h>
#include <math.h>
#include <string.h>

typedef struct derivative_rule {
    size_t sets_in, sets_out; /* of L^2 coefficients, for one signal */
    size_t source;            /* the set that the first set of the result comes from */
    double sign;
    int power; /* of k */
} derivative_rule;

static const derivative_rule rules[] = {
    [IRF_DERIVATIVE_GRADIENT] = {.sets_in = 1, .sets_out = 2, .sign = 1, .power = 1},
    [IRF_DERIVATIVE_LAPLACIAN] = {.sets_in = 1, .sets_out = 1, .sign = -1, .power = 2},
    [IRF_DERIVATIVE_DIVERGENCE] = {.sets_in = 2, .sets_out = 1, .sign = -1, .power = 1},
    [IRF_DERIVATIVE_VORTICITY] = {.sets_in = 2, .sets_out = 1, .source = 1, .sign = -1, .power = 1},
};

static void derive_signal(const derivative_rule *rule, double radius, int bandlimit,
                          const irf_complex *coefficients, irf_complex *result)
{
    const size_t size = (size_t)bandlimit * bandlimit;
    const irf_complex *source = coefficients + rule->source * size;
    memset(result, 0, rule->sets_out * size * sizeof *result);
    for (int l = 1; l < bandlimit; l++) {
        const double factor = rule->sign * pow(sqrt(l * (l + 1.0)) / radius, rule->power);
        for (size_t i = irf_index(l, -l); i <= irf_index(l, l); i++)
            result[i] = factor * source[i];
    }
}

irf_status irf_derive(irf_derivative derivative, double radius, int bandlimit, size_t signal_count,
                      const irf_complex *coefficients, irf_complex *result, irf_error *error)
{
    if ((unsigned)derivative >= sizeof rules / sizeof *rules)
        return irf_fail(error, IRF_INVALID, "%d is not a derivative", (int)derivative);
    if (!(radius > 0 && isfinite(radius)))
        return irf_fail(error, IRF_INVALID, "the radius is %g; it must be positive and finite",
                        radius);
    if (!coefficients || !result)
        return irf_fail(error, IRF_INVALID, "the coefficients or the result is NULL");
    const irf_status status = irf_validate_bandlimit(bandlimit, error);
    if (status != IRF_OK)
        return status;
    const derivative_rule *rule = &rules[derivative];
    const size_t size = (size_t)bandlimit * bandlimit;
    for (size_t s = 0; s < signal_count; s++)
        derive_signal(rule, radius, bandlimit, coefficients + s * rule->sets_in * size,
                      result + s * rule->sets_out * size);
    return IRF_OK;
}
