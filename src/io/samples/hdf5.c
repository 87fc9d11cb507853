#include "io/samples/hdf5.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/containers/hdf5_signals.h"
#include "io/samples/roles.h"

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
    status = irf_hdf5_get_names(file, count, &names, error);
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
                        irf_hdf5_has(file, "/coefficients", NULL)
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

irf_status irf_read_hdf5_columns(irf_input *input, const irf_column_request *request,
                                 irf_columns *columns, irf_error *error)
{
    columns->row_noun = "index";
    irf_hdf5 *file = irf_hdf5_open_input(input);
    return irf_hdf5_finish(file, read_datasets(file, request, columns, error), error);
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

irf_status irf_write_hdf5_samples(irf_output *output, const irf_samples *samples,
                                  const irf_sample_layout *layout, irf_error *error)
{
    irf_hdf5 *file = irf_hdf5_create();
    irf_hdf5_set_text(file, "/", IRF_HDF5_SIGNATURE, "irf");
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
        status =
            irf_hdf5_put_signals(file, "/values", shape, samples->values, samples->names, error);
    return irf_hdf5_finish(file, status == IRF_OK ? irf_hdf5_write(file, output, error) : status,
                           error);
}
