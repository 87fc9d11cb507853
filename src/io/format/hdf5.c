/* Samples and coefficients in HDF5. A file has a column for each signal; memory has one whole
 * signal after another. */
#include "io/format/format.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/hdf5_file.h"
#include "io/provenance.h"
#include "io/roles.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>

/* A user block, as in MATLAB's files, puts the signature at a power of two from 512 up. */
static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    (void)error;
    for (size_t at = 0; at + 8 <= input->size && !*found; at = at ? 2 * at : 512)
        *found = memcmp(input->bytes + at, "\x89HDF\r\n\x1A\n", 8) == 0;
    return IRF_OK;
}

static irf_status close_with(irf_hdf5 *file, irf_status status, irf_error *error)
{
    const irf_status own = irf_hdf5_status(file, error);
    irf_hdf5_close(file);
    return own == IRF_OK ? status : own;
}

static irf_file_kind kind_of(irf_hdf5 *file)
{
    if (irf_hdf5_has(file, "/coefficients", NULL))
        return IRF_FILE_COEFFICIENTS;
    const bool has_samples =
        irf_hdf5_has(file, "/theta", NULL) || irf_hdf5_has(file, "/values", NULL);
    return has_samples || !irf_hdf5_has(file, "/", "format_version") ? IRF_FILE_SAMPLES
                                                                     : IRF_FILE_RESULTS;
}

static irf_status identify(irf_input *input, irf_file_kind *kind, irf_error *error)
{
    irf_hdf5 *file = irf_hdf5_open_input(input);
    *kind = kind_of(file);
    return close_with(file, IRF_OK, error);
}

static void *transposed(const void *items, size_t rows, size_t columns, size_t size)
{
    char *result = irf_allocate_uncleared(rows * columns, size);
    for (size_t row = 0; result && row < rows; row++)
        for (size_t column = 0; column < columns; column++)
            memcpy(result + (column * rows + row) * size,
                   (const char *)items + (row * columns + column) * size, size);
    return result;
}

/* Names are one attribute, a line for each signal. */
static irf_status put_names(irf_hdf5 *file, const irf_name *names, size_t count, irf_error *error)
{
    if (!irf_has_names(names, count))
        return IRF_OK;
    char *text = irf_allocate(count, sizeof *names);
    if (!text)
        return irf_out_of_memory(error);
    for (size_t s = 0, used = 0; s < count; s++)
        used += (size_t)snprintf(text + used, count * sizeof *names - used, "%s%s", s ? "\n" : "",
                                 names[s].text);
    irf_hdf5_set_text(file, "/", "signal_names", text);
    irf_release(text);
    return IRF_OK;
}

static irf_status get_names(irf_hdf5 *file, size_t count, irf_name **names, irf_error *error)
{
    char *text = irf_allocate(count, sizeof **names);
    *names = text ? irf_allocate(count, sizeof **names) : NULL;
    if (*names && irf_hdf5_has(file, "/", "signal_names"))
        irf_hdf5_get_text(file, "/", "signal_names", text, count * sizeof **names);
    const char *line = text;
    for (size_t s = 0; *names && s < count; s++) {
        const size_t size = strcspn(line, "\n");
        (*names)[s] = irf_make_name(line, size);
        line += size + (line[size] != '\0');
    }
    irf_release(text);
    return *names ? IRF_OK : irf_out_of_memory(error);
}

static irf_status put_signals(irf_hdf5 *file, const char *path, irf_hdf5_shape shape,
                              const void *signals, const irf_name *names, irf_error *error)
{
    const size_t count = shape.columns;
    const size_t size = shape.type == IRF_HDF5_COMPLEX ? sizeof(irf_complex) : sizeof(double);
    void *matrix = count > 1 ? transposed(signals, count, shape.rows, size) : NULL;
    if (count > 1 && !matrix)
        return irf_out_of_memory(error);
    shape.columns = count > 1 ? count : 0;
    irf_hdf5_put(file, path, shape, matrix ? matrix : signals);
    irf_release(matrix);
    return put_names(file, names, count, error);
}

/* The first dataset sets the number of samples. */
static irf_status check_rows(const char *path, irf_hdf5_shape shape, size_t most_columns,
                             irf_columns *columns, irf_error *error)
{
    if (!columns->row_count)
        columns->row_count = shape.rows;
    if (shape.rows == columns->row_count && shape.columns <= most_columns && shape.rows > 0)
        return IRF_OK;
    return irf_fail(
        error, IRF_INVALID,
        "%s: %s has the wrong shape, %zu x %zu; /theta, /phi and /weights each hold M > 0 "
        "numbers, and /values M or M x S",
        columns->source, path, shape.rows, shape.columns ? shape.columns : 1);
}

static const struct {
    const char *path;
    irf_role role;
} vectors[] = {{"/theta", IRF_ROLE_THETA}, {"/phi", IRF_ROLE_PHI}, {"/weights", IRF_ROLE_WEIGHT}};

enum { VECTOR_COUNT = sizeof vectors / sizeof *vectors };

static irf_status read_vectors(irf_hdf5 *file, const irf_column_request *request,
                               irf_columns *columns, irf_error *error)
{
    irf_status status = IRF_OK;
    for (size_t k = 0; k < VECTOR_COUNT && status == IRF_OK; k++) {
        const char *path = vectors[k].path;
        if (vectors[k].role == IRF_ROLE_WEIGHT ? !irf_hdf5_has(file, path, NULL)
                                               : !request->wants_points)
            continue;
        irf_hdf5_shape shape;
        columns->storage[k] = irf_hdf5_get(file, path, IRF_HDF5_REAL, &shape);
        status = check_rows(path, shape, 1, columns, error);
        irf_column *column = &columns->items[columns->count - VECTOR_COUNT + k];
        column->role = vectors[k].role;
        column->data = columns->storage[k];
        column->stride = 1;
    }
    return status;
}

/* A complex signal is one column until its parts are told apart, so that --field counts signals. */
static irf_status split_complex(irf_columns *columns, irf_error *error)
{
    const size_t count = columns->count;
    irf_column *items = irf_reallocate(columns->items, count, 2 * count, sizeof *items);
    if (!items)
        return irf_out_of_memory(error);
    columns->items = items;
    for (size_t i = 0; i < count; i++) {
        if (items[i].role != IRF_ROLE_VALUE)
            continue;
        irf_column *imaginary = &items[columns->count++];
        items[i].role = IRF_ROLE_RE;
        *imaginary = items[i];
        imaginary->role = IRF_ROLE_IM;
        imaginary->data++;
    }
    return IRF_OK;
}

static irf_status read_values(irf_hdf5 *file, irf_hdf5_shape shape, const char *field,
                              irf_columns *columns, irf_error *error)
{
    const bool is_complex = shape.type == IRF_HDF5_COMPLEX;
    const size_t count = columns->count - VECTOR_COUNT, parts = is_complex ? 2 : 1;
    irf_status status = check_rows("/values", shape, count, columns, error);
    if (status != IRF_OK)
        return status;
    double *values = irf_hdf5_get(file, "/values", is_complex ? shape.type : IRF_HDF5_REAL, NULL);
    if (!(columns->storage[VECTOR_COUNT] = values))
        return irf_hdf5_status(file, error);
    irf_name *names;
    status = get_names(file, count, &names, error);
    for (size_t s = 0; s < count && status == IRF_OK; s++)
        columns->items[s] = (irf_column){.role = IRF_ROLE_VALUE,
                                         .name = names[s],
                                         .data = values + s * parts,
                                         .stride = count * parts,
                                         .place = s};
    irf_release(names);
    if (status == IRF_OK && field)
        status = irf_select_fields(columns, count, field, error);
    return status == IRF_OK && is_complex ? split_complex(columns, error) : status;
}

static irf_status read_datasets(irf_hdf5 *file, const irf_column_request *request,
                                irf_columns *columns, irf_error *error)
{
    const char *needed = request->wants_points ? "/theta" : "/values";
    if (!irf_hdf5_has(file, needed, NULL))
        return irf_fail(error, IRF_INVALID, "%s has no %s%s", columns->source, needed,
                        kind_of(file) == IRF_FILE_COEFFICIENTS
                            ? ": it holds coefficients, but samples are needed here"
                            : "; samples are /theta, /phi (radians), /values and perhaps /weights");
    const bool has_values =
        request->needs_values || (request->wants_values && irf_hdf5_has(file, "/values", NULL));
    const irf_hdf5_shape shape =
        has_values ? irf_hdf5_get_shape(file, "/values") : (irf_hdf5_shape){0};
    const size_t signals = shape.columns ? shape.columns : has_values;
    irf_status status =
        irf_check_memory(columns->source, (double)signals * sizeof(irf_column), error);
    if (status == IRF_OK)
        status = irf_make_columns(columns, signals + VECTOR_COUNT, error);
    if (status == IRF_OK)
        status = read_vectors(file, request, columns, error);
    return status == IRF_OK && has_values ? read_values(file, shape, request->field, columns, error)
                                          : status;
}

static irf_status read_columns(irf_input *input, const irf_column_request *request,
                               irf_columns *columns, irf_error *error)
{
    columns->row_noun = "index";
    irf_hdf5 *file = irf_hdf5_open_input(input);
    return close_with(file, read_datasets(file, request, columns, error), error);
}

static irf_status put_rows(irf_hdf5 *file, const irf_samples *samples, irf_error *error)
{
    int64_t *rows = irf_allocate_uncleared(samples->count, sizeof *rows);
    if (!rows)
        return irf_out_of_memory(error);
    for (size_t p = 0; p < samples->count; p++)
        rows[p] = (int64_t)samples->rows[p] + 1;
    irf_hdf5_put(file, "/rows", (irf_hdf5_shape){IRF_HDF5_INTEGER, samples->count, 0}, rows);
    irf_release(rows);
    return IRF_OK;
}

static irf_status write_samples(irf_output *output, const irf_samples *samples,
                                const irf_sample_layout *layout, irf_error *error)
{
    irf_hdf5 *file = irf_hdf5_create();
    irf_hdf5_put_reals(file, "/theta", samples->count, samples->theta);
    irf_hdf5_put_reals(file, "/phi", samples->count, samples->phi);
    if (samples->weights)
        irf_hdf5_put_reals(file, "/weights", samples->count, samples->weights);
    if (layout->comment)
        irf_hdf5_set_text(file, "/", "comment", layout->comment);
    irf_status status =
        layout->residuals && samples->rows ? put_rows(file, samples, error) : IRF_OK;
    const irf_hdf5_shape shape = {samples->is_complex ? IRF_HDF5_COMPLEX : IRF_HDF5_REAL,
                                  samples->count, samples->signal_count};
    if (status == IRF_OK && samples->signal_count > 0)
        status = put_signals(file, "/values", shape, samples->values, samples->names, error);
    return close_with(file, status == IRF_OK ? irf_hdf5_write(file, output, error) : status, error);
}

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
        values && count > 1 ? transposed(values, size, count, sizeof *values) : values;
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
    return get_names(file, count, &coefficients->names, error);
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

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    irf_hdf5 *file = irf_hdf5_open_input(input);
    read_attributes(file, coefficients);
    irf_status status = check_size(file, input->name, coefficients, error);
    if (status == IRF_OK)
        status = read_matrix(file, input->name, coefficients, error);
    if (status == IRF_OK)
        status = irf_check_stated_convention(input->name, NULL, request, error);
    return close_with(file, status, error);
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

static irf_status write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                     const irf_convention *convention, irf_error *error)
{
    (void)convention;
    irf_hdf5 *file = irf_hdf5_create();
    write_attributes(file, coefficients);
    const size_t bandlimit = (size_t)coefficients->bandlimit;
    const irf_hdf5_shape shape = {IRF_HDF5_COMPLEX, bandlimit * bandlimit,
                                  coefficients->signal_count};
    const irf_status status =
        put_signals(file, "/coefficients", shape, coefficients->values, coefficients->names, error);
    return close_with(file, status == IRF_OK ? irf_hdf5_write(file, output, error) : status, error);
}

const irf_format irf_format_hdf5 = {
    .name = "hdf5",
    .extensions = ".h5 .hdf5 .hdf ",
    .summary = "samples or coefficients in HDF5",
    .recognise = recognise,
    .identify = identify,
    .read_columns = read_columns,
    .write_samples = write_samples,
    .read_coefficients = read_coefficients,
    .write_coefficients = write_coefficients,
};
