/* The power of coefficients, degree by degree. */
#include <irf/coefficients.h>

#include "base/error.h"
#include "harmonics/arguments.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>

/* sqrt(sum_m |a_lm|^2), scaled so that no square overflows or underflows. */
static double degree_norm(const irf_complex *coefficients, int l)
{
    const irf_complex *degree = coefficients + irf_index(l, 0);
    double largest = 0, squares = 0;
    for (int m = -l; m <= l; m++)
        largest = fmax(largest, fmax(fabs(creal(degree[m])), fabs(cimag(degree[m]))));
    const double scale = largest > 0 && isfinite(largest) ? largest : 1;
    for (int m = -l; m <= l; m++) {
        const double re = creal(degree[m]) / scale, im = cimag(degree[m]) / scale;
        squares += re * re + im * im;
    }
    return scale * sqrt(squares);
}

irf_status irf_spectrum(irf_spectrum_kind kind, int bandlimit, size_t set_count,
                        const irf_complex *coefficients, double *spectrum, irf_error *error)
{
    if ((unsigned)kind > IRF_SPECTRUM_RMS)
        return irf_fail(error, IRF_INVALID, "%d is not a kind of spectrum", (int)kind);
    if (!coefficients || !spectrum)
        return irf_fail(error, IRF_INVALID, "the coefficients or the spectrum is NULL");
    const irf_status status = irf_validate_bandlimit(bandlimit, error);
    if (status != IRF_OK)
        return status;
    for (size_t set = 0; set < set_count; set++, coefficients += (size_t)bandlimit * bandlimit)
        for (int l = 0; l < bandlimit; l++) {
            const double divisor = kind == IRF_SPECTRUM_PER_MODE ? 2 * l + 1 : 4 * M_PI;
            const double root = degree_norm(coefficients, l) / sqrt(divisor);
            *spectrum++ = kind == IRF_SPECTRUM_RMS ? root : root * root;
        }
    return IRF_OK;
}
