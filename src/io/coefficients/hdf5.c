#include "io/coefficients/hdf5.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/coefficients/provenance.h"
#include "io/containers/hdf5_signals.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>

/* Whether a_l,-m = (-1)^m conj(a_lm), to rounding. */
static bool is_real_signal(const irf_complex *values, int bandlimit)
{
    double largest = 0, mismatch = 0;
    for (int l = 0; l < bandlimit; l++) {
        for (int m = 0; m <= l; m++) {
            const irf_complex value = values[irf_index(l, m)];
            const irf_complex difference =
                values[irf_index(l, -m)] - (m % 2 ? -conj(value) : conj(value));
            largest = fmax(largest, fabs(creal(value)) + fabs(cimag(value)));
            mismatch = fmax(mismatch, fabs(creal(difference)) + fabs(cimag(difference)));
        }
    }
    return mismatch <= 1e-14 * largest;
}

static irf_status check_size(irf_hdf5 *file, const char *source, irf_coefficients *coefficients,
                             irf_error *error)
{
    if (!irf_hdf5_has(file, "/coefficients", NULL))
        return irf_fail(error, IRF_INVALID, "%s has no /coefficients%s", source,
                        irf_hdf5_has(file, "/theta", NULL) ? ": it holds samples; fit them first"
                                                           : "");
    const irf_hdf5_shape shape = irf_hdf5_get_shape(file, "/coefficients");
    const double bandlimit = round(sqrt((double)shape.rows));
    if (bandlimit > IRF_MAX_BANDLIMIT)
        return irf_fail(error, IRF_TOO_LARGE,
                        "%s: /coefficients reaches degree %.0f, above the limit of %d", source,
                        bandlimit - 1, IRF_MAX_BANDLIMIT - 1);
    if (shape.rows == 0 || bandlimit * bandlimit != (double)shape.rows ||
        (irf_hdf5_has(file, "/", "bandlimit") &&
         irf_hdf5_get_real(file, "/", "bandlimit") != bandlimit))
        return irf_fail(error, IRF_INVALID,
                        "%s: /coefficients has the wrong shape: it has %zu rows, and needs the "
                        "square of the bandlimit",
                        source, shape.rows);
    coefficients->bandlimit = (int)bandlimit;
    coefficients->signal_count = shape.columns ? shape.columns : 1;
    return IRF_OK;
}

static irf_status read_matrix(irf_hdf5 *file, const char *source, irf_coefficients *coefficients,
                              irf_error *error)
{
    const size_t size = (size_t)coefficients->bandlimit * (size_t)coefficients->bandlimit;
    const size_t count = coefficients->signal_count;
    irf_complex *values = irf_hdf5_get(file, "/coefficients", IRF_HDF5_COMPLEX, NULL);
    coefficients->values =
        values && count > 1 ? irf_transposed(values, size, count, sizeof *values) : values;
    if (count > 1)
        irf_release(values);
    if (!(values = coefficients->values))
        return irf_out_of_memory(error);
    for (size_t i = 0; i < size * count; i++)
        if (!isfinite(creal(values[i])) || !isfinite(cimag(values[i])))
            return irf_fail(error, IRF_INVALID, "%s: /coefficients[%zu] is not a finite number",
                            source, i % size);
    for (size_t s = 0; s < count && !coefficients->is_complex; s++)
        coefficients->is_complex = !is_real_signal(values + s * size, coefficients->bandlimit);
    return irf_hdf5_get_names(file, count, &coefficients->names, error);
}

static void read_attributes(irf_hdf5 *file, irf_coefficients *coefficients)
{
    char word[32] = "";
    if (irf_hdf5_has(file, "/", "stop_reason"))
        irf_hdf5_get_text(file, "/", "stop_reason", word, sizeof word);
    coefficients->fit.stop_reason = irf_parse_stop_reason(irf_span_of(word));
    if (irf_hdf5_has(file, "/", "signal_type"))
        irf_hdf5_get_text(file, "/", "signal_type", word, sizeof word);
    coefficients->is_complex = strcmp(word, "complex") == 0;
    const irf_fact *fact;
    for (size_t i = 0; (fact = irf_fact_at(i)); i++)
        if (irf_hdf5_has(file, "/", fact->name) &&
            (!fact->is_of_fit || coefficients->fit.stop_reason))
            irf_set_fact(coefficients, fact, irf_hdf5_get_real(file, "/", fact->name));
}

irf_status irf_read_hdf5_coefficients(irf_input *input, const irf_coefficient_request *request,
                                      irf_coefficients *coefficients, irf_error *error)
{
    irf_hdf5 *file = irf_hdf5_open_input(input);
    read_attributes(file, coefficients);
    irf_status status = check_size(file, input->name, coefficients, error);
    if (status == IRF_OK)
        status = read_matrix(file, input->name, coefficients, error);
    if (status == IRF_OK)
        status = irf_check_stated_convention(input->name, NULL, request, error);
    return irf_hdf5_finish(file, status, error);
}

/* Scripts can count on a fit's attributes: with no fit they are 0 and NaN. */
static void write_attributes(irf_hdf5 *file, const irf_coefficients *coefficients)
{
    irf_hdf5_set_integer(file, "/", "bandlimit", coefficients->bandlimit);
    irf_hdf5_set_text(file, "/", "signal_type", coefficients->is_complex ? "complex" : "real");
    irf_hdf5_set_text(file, "/", "stop_reason",
                      irf_stop_reason_name(coefficients->fit.stop_reason));
    const irf_fact *fact;
    for (size_t i = 0; (fact = irf_fact_at(i)); i++) {
        double value;
        const bool known = irf_get_fact(coefficients, fact, &value);
        if (fact->is_count)
            irf_hdf5_set_integer(file, "/", fact->name, (int64_t)value);
        else if (known || fact->is_of_fit)
            irf_hdf5_set_real(file, "/", fact->name, known ? value : NAN);
    }
}

irf_status irf_write_hdf5_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                       const irf_convention *convention, irf_error *error)
{
    (void)convention;
    irf_hdf5 *file = irf_hdf5_create();
    write_attributes(file, coefficients);
    const size_t bandlimit = (size_t)coefficients->bandlimit;
    const irf_hdf5_shape shape = {IRF_HDF5_COMPLEX, bandlimit * bandlimit,
                                  coefficients->signal_count};
    const irf_status status = irf_hdf5_put_signals(
        file, "/coefficients", shape, coefficients->values, coefficients->names, error);
    return irf_hdf5_finish(file, status == IRF_OK ? irf_hdf5_write(file, output, error) : status,
                           error);
}
