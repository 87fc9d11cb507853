#include "harmonics/direct.h"

#include "base/error.h"
#include "harmonics/arguments.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>

double irf_reduce_longitude(double phi)
{
    return fabs(phi) <= 4 * M_PI ? phi : atan2(sin(phi), cos(phi));
}

irf_complex irf_phase(int m, double phi)
{
    const double angle = m * irf_reduce_longitude(phi);
    return irf_make_complex(cos(angle), sin(angle));
}

double irf_legendre_coupling(int l, int m)
{
    return sqrt((double)(l - m) * (l + m) / ((2.0 * l - 1) * (2.0 * l + 1)));
}

void irf_legendre_order(int bandlimit, int m, double theta, double *values)
{
    /* P_mm holds sin^m(theta), which underflows long before P_lm is negligible. So the recurrence
     * carries its own power of two. */
    enum { SHIFT = 400 };
    int sine_exponent = 0;
    const double sine = frexp(sin(theta), &sine_exponent), cosine = cos(theta);
    int exponent = m * sine_exponent;
    double previous = 0, current = 0.5 / sqrt(M_PI);
    for (int j = 1; j <= m; j++) {
        current *= -sine * sqrt((2.0 * j + 1) / (2.0 * j));
        if (fabs(current) < 0x1p-400) {
            current = ldexp(current, SHIFT);
            exponent -= SHIFT;
        }
    }
    if (exponent > -SHIFT) {
        current = ldexp(current, exponent);
        exponent = 0;
    }
    double coupling = 0;
    for (int l = m; l < bandlimit; l++) {
        values[l - m] = exponent ? ldexp(current, exponent) : current;
        const double next_coupling = irf_legendre_coupling(l + 1, m);
        const double next = (cosine * current - coupling * previous) / next_coupling;
        previous = current;
        current = next;
        coupling = next_coupling;
        if (fabs(current) > 0x1p400) {
            current = ldexp(current, -SHIFT);
            previous = ldexp(previous, -SHIFT);
            exponent += SHIFT;
        }
    }
}

void irf_degree_and_order(size_t index, int *l, int *m)
{
    *l = (int)sqrt((double)index);
    *m = (int)(index - irf_index(*l, 0) + (size_t)*l) - *l;
}

irf_status irf_harmonics(int bandlimit, double theta, double phi, irf_complex *values,
                         irf_error *error)
{
    irf_status status = irf_validate_bandlimit(bandlimit, error);
    if (status == IRF_OK)
        status = irf_validate_points(&(irf_points){1, &theta, &phi, NULL}, error);
    if (status != IRF_OK)
        return status;
    if (!values)
        return irf_fail(error, IRF_INVALID, "the array for the harmonics is NULL");
    double legendre[IRF_MAX_BANDLIMIT];
    for (int m = 0; m < bandlimit; m++) {
        irf_legendre_order(bandlimit, m, theta, legendre);
        const irf_complex phase = irf_phase(m, phi);
        for (int l = m; l < bandlimit; l++) {
            values[irf_index(l, m)] = legendre[l - m] * phase;
            values[irf_index(l, -m)] = (m % 2 ? -1 : 1) * legendre[l - m] * conj(phase);
        }
    }
    return IRF_OK;
}
