/* Writing coefficients: what a format must refuse, and what it leaves out. */
#include "io/coefficients/coefficients.h"

#include "base/error.h"
#include "io/formats.h"

#include <complex.h>
#include <float.h>
#include <irf/harmonics.h>
#include <math.h>

bool irf_writes_real_terms(const irf_format *format, bool is_complex, irf_convention *convention)
{
    if (format->takes_convention && !is_complex)
        return true;
    const irf_norm fixed = format->limits ? format->limits->norm : IRF_NORM_DEFAULT;
    *convention = fixed ? (irf_convention){fixed, false} : (irf_convention){IRF_NORM_ORTHO, true};
    return fixed != IRF_NORM_DEFAULT;
}

static irf_status check_limits(const char *path, const irf_format *format,
                               const irf_coefficients *coefficients, irf_error *error)
{
    const irf_coefficient_limits *limits = format->limits;
    if (limits->scalar_only && coefficients->kind != IRF_FIELD_SCALAR)
        return irf_fail(error, IRF_INVALID,
                        "cannot write %s: the format %s holds scalar signals, and these are of "
                        "spin %d; use .h5, .txt or .fits",
                        path, format->name, irf_field_spin(coefficients->kind));
    if (limits->one_signal && coefficients->signal_count != 1)
        return irf_fail(error, IRF_INVALID,
                        "cannot write %s: the format %s holds one signal, and there are %zu; use "
                        ".h5 or .txt, from which irf convert --signal N takes one",
                        path, format->name, coefficients->signal_count);
    if (limits->needs_gravity_constant &&
        !(coefficients->gravity_constant > 0 && coefficients->radius > 0))
        return irf_fail(error, IRF_INVALID,
                        "cannot write %s: the format %s needs a gravity constant and a radius; use "
                        ".h5 or .txt, to which irf convert adds them with --gravity-constant and "
                        "--reference-radius",
                        path, format->name);
    return limits->check ? limits->check(path, coefficients, error) : IRF_OK;
}

/* A part that was already too small for all its digits is no loss of ours. */
static bool survives(double part, double factor, irf_norm norm)
{
    const double product = fabs(part * factor);
    return !isinf(product) &&
           (norm != IRF_NORM_UNNORMALIZED || product >= DBL_MIN || fabs(part) < DBL_MIN);
}

/* The lowest degree at which C or S would overflow or underflow; the band-limit if none does. */
static int degree_out_of_range(const irf_coefficients *coefficients, const irf_complex *signals,
                               irf_convention convention)
{
    for (int l = 0; signals && l < coefficients->bandlimit; l++) {
        for (int m = 0; m <= l; m++) {
            const double factor = irf_convention_factor(convention, l, m);
            for (size_t s = 0; s < coefficients->signal_count; s++) {
                const irf_complex value =
                    signals[s * irf_signal_size(coefficients) + irf_index(l, m)];
                if (!survives(creal(value), factor, convention.norm) ||
                    !survives(cimag(value), factor, convention.norm))
                    return l;
            }
        }
    }
    return coefficients->bandlimit;
}

static irf_status check_range(const char *path, const irf_coefficients *coefficients,
                              irf_convention convention, irf_error *error)
{
    int degree = IRF_MAX_UNNORMALIZED_BANDLIMIT;
    if (irf_convention_reaches(convention, coefficients->bandlimit - 1))
        degree = degree_out_of_range(coefficients, coefficients->values, convention);
    if (degree == coefficients->bandlimit)
        degree = degree_out_of_range(coefficients, coefficients->sigma, convention);
    if (degree == coefficients->bandlimit)
        return IRF_OK;
    return irf_fail(error, IRF_INVALID,
                    "cannot write %s: %s coefficients of degree %d are beyond the range of double "
                    "precision; use .h5, another normalisation or a lower --lmax",
                    path, irf_norm_name(convention.norm), degree);
}

irf_status irf_check_coefficient_output(const char *path, const irf_format *format,
                                        const irf_coefficients *coefficients,
                                        irf_convention convention, irf_error *error)
{
    const irf_status status =
        format->limits ? check_limits(path, format, coefficients, error) : IRF_OK;
    if (status != IRF_OK || !irf_writes_real_terms(format, coefficients->is_complex, &convention))
        return status;
    return check_range(path, coefficients, convention, error);
}

irf_status irf_write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                  const char *format, irf_convention convention, irf_error *error)
{
    const irf_format *found;
    irf_status status = irf_output_format(output->path, format, IRF_FILE_COEFFICIENTS,
                                          coefficients->is_complex, &found, error);
    if (status == IRF_OK)
        status = irf_check_coefficient_output(output->path, found, coefficients, convention, error);
    if (status != IRF_OK)
        return status;
    irf_writes_real_terms(found, coefficients->is_complex, &convention);
    return found->write_coefficients(output, coefficients, &convention, error);
}

void irf_note_losses(const char *path, const irf_format *format,
                     const irf_coefficients *coefficients, irf_notes *notes)
{
    const irf_coefficient_limits *limits = format->limits;
    if (!limits)
        return;
    if (coefficients->sigma && limits->drops_sigma)
        irf_add_warning(notes, "%s has no place for the standard errors; .h5 and .txt keep them",
                        path);
    if (coefficients->draws)
        irf_add_warning(notes, "%s has no place for the %zu draws; .h5 keeps them", path,
                        coefficients->draw_count);
    if (coefficients->fit.stop_reason == IRF_STOP_LIMIT && limits->drops_fit)
        irf_add_warning(
            notes, "%s has no place to say that the fit had not converged; .h5 and .txt do", path);
    if (limits->warn)
        limits->warn(path, coefficients, notes);
}
