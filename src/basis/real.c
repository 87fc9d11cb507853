#include "basis/real.h"

#include "base/error.h"
#include "harmonics/arguments.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>
#include <stdlib.h>

static const struct {
    const char *name;
    int sine_side;                   /* the sign of the orders that hold v */
    bool u_alternates, v_alternates; /* with (-1)^m */
    double scale;                    /* of every order but 0 */
} bases[] = {
    [IRF_REAL_ACN] = {"acn", -1, true, true, 1},
    [IRF_REAL_MRTRIX] = {"mrtrix", -1, false, false, 1},
    [IRF_REAL_DIPY] = {"dipy", 1, false, false, 1},
    [IRF_REAL_DESCOTEAUX] = {"descoteaux", 1, true, false, 1},
    [IRF_REAL_TOURNIER_LEGACY] = {"tournier-legacy", -1, false, false, M_SQRT2},
};

const char *irf_real_basis_name(irf_real_basis basis)
{
    return (size_t)basis < sizeof bases / sizeof *bases ? bases[basis].name : NULL;
}

const char *irf_normalization_name(irf_normalization normalization)
{
    static const char *const names[] = {"ortho", "4pi", "schmidt", "unnormalized"};
    return (size_t)normalization < sizeof names / sizeof *names ? names[normalization] : NULL;
}

irf_status irf_validate_convention(irf_real_convention convention, int bandlimit, irf_error *error)
{
    if (!irf_real_basis_name(convention.basis))
        return irf_fail(error, IRF_INVALID, "there is no real basis %d", (int)convention.basis);
    if (!irf_normalization_name(convention.normalization))
        return irf_fail(error, IRF_INVALID, "there is no normalization %d",
                        (int)convention.normalization);
    if (convention.normalization == IRF_NORMALIZATION_NONE &&
        bandlimit > IRF_MAX_UNNORMALIZED_BANDLIMIT)
        return irf_fail(error, IRF_INVALID,
                        "unnormalized coefficients above degree %d are too small for double "
                        "precision; choose another normalization",
                        IRF_MAX_UNNORMALIZED_BANDLIMIT - 1);
    return IRF_OK;
}

static double normalization_factor(irf_normalization normalization, int l, int order)
{
    if (normalization == IRF_NORMALIZATION_ORTHO)
        return 1;
    double factor = sqrt((normalization == IRF_NORMALIZATION_4PI ? 1 : 2 * l + 1) / (4 * M_PI));
    if (normalization == IRF_NORMALIZATION_NONE && order > 0) {
        /* The factorials themselves overflow from degree 86. */
        for (int k = 1; k <= order; k++)
            factor /= sqrt((l + k) * (l - k + 1));
        factor *= M_SQRT2;
    }
    return factor;
}

irf_real_term irf_real_term_of(irf_real_convention convention, int l, int m)
{
    irf_real_term term = {m * bases[convention.basis].sine_side > 0,
                          normalization_factor(convention.normalization, l, abs(m))};
    const bool alternates =
        term.is_sine ? bases[convention.basis].v_alternates : bases[convention.basis].u_alternates;
    if (m != 0)
        term.factor *= bases[convention.basis].scale;
    if (term.is_sine != (alternates && m % 2 != 0))
        term.factor = -term.factor;
    return term;
}

/* The term whose factor is on the parts of a_l|m| themselves. */
static irf_real_term term_on_parts(irf_real_convention convention, int l, int m)
{
    irf_real_term term = irf_real_term_of(convention, l, m);
    if (m != 0)
        term.factor *= M_SQRT2;
    return term;
}

double irf_real_factor(irf_real_convention convention, int l, int m)
{
    if (l < 0 || l >= 1 << 30 || m < -l || m > l ||
        irf_validate_convention(convention, l + 1, NULL) != IRF_OK)
        return NAN;
    return term_on_parts(convention, l, m).factor;
}

size_t irf_real_count(int bandlimit, int even_degrees)
{
    if (bandlimit < 1)
        return 0;
    const size_t degrees = (size_t)bandlimit, even = (degrees + 1) / 2;
    return even_degrees ? even * (2 * even - 1) : degrees * degrees;
}

static irf_status validate(irf_real_convention convention, int bandlimit, size_t signal_count,
                           const void *from, const void *to, irf_error *error)
{
    if (signal_count > 0 && (!from || !to))
        return irf_fail(error, IRF_INVALID, "an array of coefficients is NULL");
    const irf_status status = irf_validate_bandlimit(bandlimit, error);
    return status != IRF_OK ? status : irf_validate_convention(convention, bandlimit, error);
}

/* Signals are converted in groups that stay in the cache, and share each factor. */
enum { GROUP = 32 };

static size_t group_end(size_t first, size_t signal_count)
{
    return signal_count - first < GROUP ? signal_count : first + GROUP;
}

static void group_to_real(irf_real_convention convention, int bandlimit, int even_degrees,
                          size_t first, size_t end, const irf_complex *coefficients, double *real)
{
    const size_t full = irf_real_count(bandlimit, 0);
    const size_t count = irf_real_count(bandlimit, even_degrees);
    for (int l = 0; l < bandlimit; l += even_degrees ? 2 : 1) {
        for (int m = -l; m <= l; m++, real++) {
            const irf_real_term term = term_on_parts(convention, l, m);
            const double half = m % 2 == 0 ? 0.5 : -0.5;
            for (size_t s = first; s < end; s++) {
                const irf_complex *degree = coefficients + s * full + irf_index(l, 0);
                const irf_complex a = 0.5 * degree[abs(m)] + half * conj(degree[-abs(m)]);
                real[s * count] = term.factor * (term.is_sine ? cimag(a) : creal(a));
            }
        }
    }
}

irf_status irf_to_real(irf_real_convention convention, int bandlimit, int even_degrees,
                       size_t signal_count, const irf_complex *coefficients, double *real,
                       irf_error *error)
{
    const irf_status status =
        validate(convention, bandlimit, signal_count, coefficients, real, error);
    for (size_t first = 0; status == IRF_OK && first < signal_count; first += GROUP)
        group_to_real(convention, bandlimit, even_degrees, first, group_end(first, signal_count),
                      coefficients, real);
    return status;
}

static void group_from_real(irf_real_convention convention, int bandlimit, int even_degrees,
                            size_t first, size_t end, const double *real, irf_complex *coefficients)
{
    const size_t full = irf_real_count(bandlimit, 0);
    const size_t count = irf_real_count(bandlimit, even_degrees);
    for (size_t i = first * full; i < end * full; i++)
        coefficients[i] = 0;
    for (int l = 0; l < bandlimit; l += even_degrees ? 2 : 1) {
        for (int m = -l; m <= l; m++, real++) {
            const irf_real_term term = term_on_parts(convention, l, m);
            for (size_t s = first; s < end; s++) {
                irf_complex *degree = coefficients + s * full + irf_index(l, 0);
                const double part = real[s * count] / term.factor;
                const irf_complex a = term.is_sine ? part * I : part;
                degree[abs(m)] += a;
                if (m != 0)
                    degree[-abs(m)] += m % 2 == 0 ? conj(a) : -conj(a);
            }
        }
    }
}

irf_status irf_from_real(irf_real_convention convention, int bandlimit, int even_degrees,
                         size_t signal_count, const double *real, irf_complex *coefficients,
                         irf_error *error)
{
    const irf_status status =
        validate(convention, bandlimit, signal_count, real, coefficients, error);
    for (size_t first = 0; status == IRF_OK && first < signal_count; first += GROUP)
        group_from_real(convention, bandlimit, even_degrees, first, group_end(first, signal_count),
                        real, coefficients);
    return status;
}
