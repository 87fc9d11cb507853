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

static size_t column_count(irf_hdf5_shape shape)
{
    return shape.columns ? shape.columns : 1;
}

static irf_status check_size(irf_hdf5 *file, const char *source, irf_coefficients *coefficients,
                             irf_error *error)
{
    if (!irf_hdf5_has(file, "/coefficients", NULL))
        return irf_fail(error, IRF_INVALID, "%s has no /coefficients%s", source,
                        irf_hdf5_has(file, "/theta", NULL) ? ": it holds samples; fit them first"
                        : irf_hdf5_has(file, "/moments/sums", NULL)
                            ? ": it holds moments; fit them first"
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
    coefficients->signal_count = column_count(shape);
    return IRF_OK;
}

/* Of a dataset whose shape has been checked. */
static irf_status read_signals(irf_hdf5 *file, const char *source, const char *path, size_t size,
                               size_t count, irf_complex **signals, irf_error *error)
{
    irf_complex *matrix = irf_hdf5_get(file, path, IRF_HDF5_COMPLEX, NULL);
    *signals = matrix && count > 1 ? irf_transposed(matrix, size, count, sizeof *matrix) : matrix;
    if (count > 1)
        irf_release(matrix);
    if (!*signals)
        return irf_out_of_memory(error);
    for (size_t i = 0; i < size * count; i++)
        if (!isfinite(creal((*signals)[i])) || !isfinite(cimag((*signals)[i])))
            return irf_fail(error, IRF_INVALID, "%s: %s[%zu] is not a finite number", source, path,
                            i % size);
    return IRF_OK;
}

static irf_status read_values(irf_hdf5 *file, const char *source, irf_coefficients *coefficients,
                              irf_error *error)
{
    const size_t size = irf_signal_size(coefficients), count = coefficients->signal_count;
    irf_status status =
        read_signals(file, source, "/coefficients", size, count, &coefficients->values, error);
    for (size_t s = 0; status == IRF_OK && s < count && !coefficients->is_complex; s++)
        coefficients->is_complex =
            !is_real_signal(coefficients->values + s * size, coefficients->bandlimit);
    if (status == IRF_OK)
        status = irf_hdf5_get_names(file, count, &coefficients->names, error);
    return status == IRF_OK ? irf_hdf5_get_units(file, count, &coefficients->units, error) : status;
}

static irf_status read_sigma(irf_hdf5 *file, const char *source, irf_coefficients *coefficients,
                             irf_error *error)
{
    const size_t size = irf_signal_size(coefficients), count = coefficients->signal_count;
    const irf_hdf5_shape shape = irf_hdf5_get_shape(file, "/sigma");
    if (shape.rows != size || column_count(shape) != count || shape.type != IRF_HDF5_COMPLEX)
        return irf_fail(error, IRF_INVALID,
                        "%s: /sigma must be complex and shaped like /coefficients, with the errors "
                        "of the real and imaginary parts",
                        source);
    const irf_status status =
        read_signals(file, source, "/sigma", size, count, &coefficients->sigma, error);
    for (size_t i = 0; status == IRF_OK && i < size * count; i++)
        if (creal(coefficients->sigma[i]) < 0 || cimag(coefficients->sigma[i]) < 0)
            return irf_fail(error, IRF_INVALID, "%s: /sigma[%zu] has a negative part", source,
                            i % size);
    return status;
}

static irf_status read_draws(irf_hdf5 *file, const char *source, irf_coefficients *coefficients,
                             irf_error *error)
{
    const irf_hdf5_shape shape = irf_hdf5_get_shape(file, "/draws");
    const size_t size = irf_signal_size(coefficients), columns = column_count(shape);
    if (shape.rows != size || columns % coefficients->signal_count != 0)
        return irf_fail(error, IRF_INVALID,
                        "%s: /draws must have the rows of /coefficients, and its columns once for "
                        "each draw",
                        source);
    coefficients->draw_count = columns / coefficients->signal_count;
    return read_signals(file, source, "/draws", size, columns, &coefficients->draws, error);
}

static void read_attributes(irf_hdf5 *file, irf_coefficients *coefficients)
{
    coefficients->fit.stop_reason =
        irf_parse_stop_reason(irf_span_of(irf_hdf5_get_word(file, "/", "stop_reason").text));
    coefficients->is_complex =
        strcmp(irf_hdf5_get_word(file, "/", "signal_type").text, "complex") == 0;
    const irf_fact *fact;
    for (size_t i = 0; (fact = irf_fact_at(i)); i++) {
        if (!irf_hdf5_has(file, "/", fact->name) ||
            (fact->is_of_fit && !coefficients->fit.stop_reason))
            continue;
        /* Another program may have an attribute of the same name that is text, such as an epoch. */
        const irf_name word = irf_hdf5_get_word(file, "/", fact->name);
        if (fact->type == IRF_FACT_TEXT || word.text[0])
            irf_parse_fact(coefficients, fact, irf_span_of(word.text));
        else
            irf_set_fact(coefficients, fact, irf_hdf5_get_real(file, "/", fact->name));
    }
}

static irf_status read_kind(irf_hdf5 *file, const char *source, irf_field_kind *kind,
                            irf_error *error)
{
    const char *owner = irf_hdf5_has(file, "/coefficients", "spin") ? "/coefficients" : "/";
    if (!irf_hdf5_has(file, owner, "spin"))
        return IRF_OK;
    return irf_parse_kind(source, irf_hdf5_get_real(file, owner, "spin"),
                          irf_hdf5_get_word(file, "/", "components").text, kind, error);
}

irf_status irf_read_hdf5_coefficients(irf_input *input, const irf_coefficient_request *request,
                                      irf_coefficients *coefficients, irf_error *error)
{
    irf_hdf5 *file = irf_hdf5_open_input(input);
    read_attributes(file, coefficients);
    irf_status status = check_size(file, input->name, coefficients, error);
    if (status == IRF_OK)
        status = read_kind(file, input->name, &coefficients->kind, error);
    if (status == IRF_OK)
        status = read_values(file, input->name, coefficients, error);
    if (status == IRF_OK && irf_hdf5_has(file, "/sigma", NULL))
        status = read_sigma(file, input->name, coefficients, error);
    if (status == IRF_OK && irf_hdf5_has(file, "/draws", NULL))
        status = read_draws(file, input->name, coefficients, error);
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
        const bool known = irf_has_fact(coefficients, fact);
        if (!known && !fact->is_of_fit)
            continue;
        if (fact->type == IRF_FACT_TEXT)
            irf_hdf5_set_text(file, "/", fact->name, irf_print_fact(coefficients, fact).text);
        else if (fact->type == IRF_FACT_REAL)
            irf_hdf5_set_real(file, "/", fact->name,
                              known ? irf_get_fact(coefficients, fact) : NAN);
        else
            irf_hdf5_set_integer(file, "/", fact->name, (int64_t)irf_get_fact(coefficients, fact));
    }
}

static void write_kind(irf_hdf5 *file, irf_field_kind kind)
{
    if (kind == IRF_FIELD_SCALAR)
        return;
    irf_hdf5_set_integer(file, "/", "spin", irf_field_spin(kind));
    irf_hdf5_set_integer(file, "/coefficients", "spin", irf_field_spin(kind));
    irf_hdf5_set_text(file, "/", "components", irf_component_letters(kind));
}

/* The draws are a matrix, even if there is only one. */
static irf_status write_draws(irf_hdf5 *file, const irf_coefficients *coefficients,
                              irf_error *error)
{
    const irf_hdf5_shape shape = {IRF_HDF5_COMPLEX, irf_signal_size(coefficients),
                                  coefficients->draw_count * coefficients->signal_count};
    if (shape.columns > 1)
        return irf_hdf5_put_signals(file, "/draws", shape, coefficients->draws, NULL, error);
    irf_hdf5_put(file, "/draws", shape, coefficients->draws);
    return IRF_OK;
}

irf_status irf_write_hdf5_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                       const irf_convention *convention, irf_error *error)
{
    (void)convention;
    irf_hdf5 *file = irf_hdf5_create_version(irf_format_version(coefficients->kind));
    write_attributes(file, coefficients);
    const irf_hdf5_shape shape = {IRF_HDF5_COMPLEX, irf_signal_size(coefficients),
                                  coefficients->signal_count};
    irf_status status = irf_hdf5_put_signals(file, "/coefficients", shape, coefficients->values,
                                             coefficients->names, error);
    write_kind(file, coefficients->kind);
    if (status == IRF_OK)
        status = irf_hdf5_put_units(file, coefficients->units, shape.columns, error);
    if (status == IRF_OK && coefficients->sigma)
        status = irf_hdf5_put_signals(file, "/sigma", shape, coefficients->sigma, NULL, error);
    if (status == IRF_OK && coefficients->draws && coefficients->draw_count > 0)
        status = write_draws(file, coefficients, error);
    return irf_hdf5_finish(file, status == IRF_OK ? irf_hdf5_write(file, output, error) : status,
                           error);
}
