#include "io/samples/hdf5.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/containers/hdf5_signals.h"
#include "io/samples/roles.h"

static const struct {
    const char *path;
    irf_role role;
} vectors[] = {{"/theta", IRF_ROLE_THETA}, {"/phi", IRF_ROLE_PHI}, {"/weights", IRF_ROLE_WEIGHT}};

enum { VECTOR_COUNT = sizeof vectors / sizeof *vectors };

typedef struct reading {
    irf_hdf5 *file;
    const irf_column_request *request;
    irf_columns *columns;
    size_t total;       /* the file's samples; 0 until a dataset has told */
    bool is_lengthwise; /* the last dataset was 1 x M, as MATLAB and Fortran store a column */
} reading;

/* A dataset, as `width` numbers for each sample. */
typedef struct array {
    const char *path;
    irf_hdf5_shape shape;
    bool is_lengthwise; /* its columns are the samples, and not its rows */
    size_t width;
} array;

/* The first dataset sets the number of samples. A square matrix lies as the positions do. */
static irf_status measure(reading *work, const char *path, bool is_vector, array *found,
                          irf_error *error)
{
    const irf_hdf5_shape shape = irf_hdf5_get_shape(work->file, path);
    const size_t columns = shape.columns ? shape.columns : 1;
    if (!work->total)
        work->total = shape.rows == 1 ? columns : shape.rows;
    const bool is_lengthwise =
        shape.columns == work->total && (shape.rows != work->total || work->is_lengthwise);
    *found = (array){path, shape, is_lengthwise, is_lengthwise ? shape.rows : columns};
    if (shape.rows == 0 || (!is_lengthwise && shape.rows != work->total) ||
        (is_vector && found->width > 1))
        return irf_fail(
            error, IRF_INVALID,
            "%s: %s has the wrong shape, %zu x %zu; /theta, /phi and /weights each hold "
            "M > 0 numbers, and /values M or M x S",
            work->columns->source, path, shape.rows, columns);
    const size_t first = work->request->first_row, most = work->request->most_rows;
    const size_t left = first < work->total ? work->total - first : 0;
    work->columns->first_row = first;
    work->columns->row_count = most && most < left ? most : left;
    work->columns->has_more = work->columns->row_count < left;
    return IRF_OK;
}

/* The chunk's samples, unpacked; NULL if the file has failed. */
static double *read_chunk(reading *work, const array *source, irf_hdf5_type type)
{
    const size_t first = work->columns->first_row, rows = work->columns->row_count;
    irf_packing packing = irf_hdf5_get_packing(work->file, source->path);
    double *values =
        source->is_lengthwise
            ? irf_hdf5_get_block(work->file, source->path,
                                 (irf_hdf5_shape){type, source->width, rows}, 0, first)
            : irf_hdf5_get_block(work->file, source->path,
                                 (irf_hdf5_shape){type, rows, source->width}, first, 0);
    const size_t parts = type == IRF_HDF5_COMPLEX ? 2 : 1;
    for (size_t part = 0; values && part < parts; part++) {
        irf_unpack(&packing, values + part, rows * source->width, parts);
        packing.offset = 0; /* it is real */
    }
    return values;
}

/* A theta in degrees_north is a latitude. */
static irf_status read_unit(reading *work, const char *path, irf_column *angle, irf_error *error)
{
    irf_name text = irf_hdf5_get_word(work->file, path, "units");
    text = text.text[0] ? text : irf_hdf5_get_word(work->file, path, "unit");
    if (!text.text[0] || strcmp(text.text, "1") == 0)
        return IRF_OK;
    irf_words words;
    irf_split_words(text.text, &words);
    const irf_angle_style style = irf_unit_style(&words);
    const unsigned directions = angle->role == IRF_ROLE_THETA ? IRF_NORTH_SOUTH : IRF_EAST_WEST;
    if (!style.unit || style.unit == IRF_ANGLES_UNKNOWN || style.is_sexagesimal ||
        (style.direction & ~directions))
        return irf_fail(error, IRF_INVALID,
                        "%s: %s has the units '%s', which are not those of a %s; make them radians "
                        "or degrees",
                        work->columns->source, path, text.text,
                        angle->role == IRF_ROLE_THETA ? "colatitude" : "longitude");
    angle->unit = style.unit;
    angle->direction = style.direction;
    angle->role = style.direction & IRF_NORTH_SOUTH ? IRF_ROLE_LAT : angle->role;
    return IRF_OK;
}

static irf_status read_vectors(reading *work, irf_column items[VECTOR_COUNT], irf_error *error)
{
    irf_status status = IRF_OK;
    for (size_t k = 0; k < VECTOR_COUNT && status == IRF_OK; k++) {
        const char *path = vectors[k].path;
        const bool is_angle = vectors[k].role != IRF_ROLE_WEIGHT;
        if (is_angle ? !work->request->wants_points : !irf_hdf5_has(work->file, path, NULL))
            continue;
        array source;
        if ((status = measure(work, path, true, &source, error)) != IRF_OK)
            break;
        work->is_lengthwise = source.is_lengthwise;
        work->columns->storage[k] = read_chunk(work, &source, IRF_HDF5_REAL);
        items[k] =
            (irf_column){.role = vectors[k].role, .data = work->columns->storage[k], .stride = 1};
        status = is_angle ? read_unit(work, path, &items[k], error) : IRF_OK;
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

/* We record a unit for each signal, and other programs one for the dataset. */
static irf_status label_signals(reading *work, size_t count, irf_error *error)
{
    irf_name *names = NULL, *units = NULL;
    irf_status status = irf_hdf5_get_names(work->file, count, &names, error);
    if (status == IRF_OK)
        status = irf_hdf5_get_units(work->file, count, &units, error);
    const irf_name common = irf_hdf5_get_word(work->file, "/values", "units");
    for (size_t s = 0; s < count && status == IRF_OK; s++) {
        work->columns->items[s].name = names[s];
        work->columns->items[s].value_unit = units && units[s].text[0] ? units[s] : common;
    }
    irf_release(names);
    irf_release(units);
    return status;
}

static irf_status read_kind(reading *work, irf_error *error)
{
    const char *owner = irf_hdf5_has(work->file, "/values", "spin") ? "/values" : "/";
    const double spin =
        irf_hdf5_has(work->file, owner, "spin") ? irf_hdf5_get_real(work->file, owner, "spin") : 0;
    const bool has_intensity =
        strcmp(irf_hdf5_get_word(work->file, "/", "components").text, "IQU") == 0;
    if (spin != 0 && spin != 1 && spin != 2)
        return irf_fail(error, IRF_INVALID,
                        "%s has the spin %g, but irf fits only spins 0, 1 and 2",
                        work->columns->source, spin);
    work->columns->kind = spin == 0       ? IRF_FIELD_SCALAR
                          : spin == 1     ? IRF_FIELD_VECTOR
                          : has_intensity ? IRF_FIELD_POLARISED
                                          : IRF_FIELD_SPIN_2;
    return IRF_OK;
}

static irf_status read_values(reading *work, const array *source, irf_error *error)
{
    irf_columns *columns = work->columns;
    const bool is_complex = source->shape.type == IRF_HDF5_COMPLEX;
    const size_t count = source->width, parts = is_complex ? 2 : 1;
    double *values = read_chunk(work, source, is_complex ? IRF_HDF5_COMPLEX : IRF_HDF5_REAL);
    if (!(columns->storage[VECTOR_COUNT] = values))
        return irf_hdf5_status(work->file, error);
    const size_t signal_step = source->is_lengthwise ? columns->row_count : 1;
    for (size_t s = 0; s < count; s++)
        columns->items[s] = (irf_column){.role = IRF_ROLE_VALUE,
                                         .data = values + s * signal_step * parts,
                                         .stride = (source->is_lengthwise ? 1 : count) * parts,
                                         .place = s};
    irf_status status = label_signals(work, count, error);
    /* Whoever picks the signals also says what they are. */
    if (status == IRF_OK && work->request->field)
        status = irf_select_fields(columns, count, work->request->field, error);
    else if (status == IRF_OK)
        status = read_kind(work, error);
    return status == IRF_OK && is_complex ? split_complex(columns, error) : status;
}

static irf_status refuse_layout(const reading *work, const char *needed, irf_error *error)
{
    return irf_fail(error, IRF_INVALID, "%s has no %s%s", work->columns->source, needed,
                    irf_hdf5_has(work->file, "/coefficients", NULL)
                        ? ": it holds coefficients, but samples are needed here"
                    : irf_hdf5_has(work->file, "/moments/sums", NULL)
                        ? ": it holds moments, but samples are needed here"
                        : "; samples are /theta, /phi (radians), /values and perhaps /weights");
}

static irf_status read_datasets(reading *work, irf_error *error)
{
    const irf_column_request *request = work->request;
    irf_columns *columns = work->columns;
    const char *needed = request->wants_points ? "/theta" : "/values";
    if (!irf_hdf5_has(work->file, needed, NULL))
        return refuse_layout(work, needed, error);
    const bool has_values = request->needs_values ||
                            (request->wants_values && irf_hdf5_has(work->file, "/values", NULL));
    irf_column items[VECTOR_COUNT] = {0};
    array values = {0};
    irf_status status = read_vectors(work, items, error);
    if (status == IRF_OK && has_values)
        status = measure(work, "/values", false, &values, error);
    if (status == IRF_OK)
        status = irf_check_memory(columns->source, (double)values.width * sizeof *items, error);
    if (status == IRF_OK)
        status = irf_make_columns(columns, values.width + VECTOR_COUNT, error);
    for (size_t k = 0; k < VECTOR_COUNT && status == IRF_OK; k++) {
        items[k].place = values.width + k;
        columns->items[items[k].place] = items[k];
    }
    columns->frame = irf_hdf5_get_word(work->file, "/", "frame");
    return status == IRF_OK && has_values ? read_values(work, &values, error) : status;
}

irf_status irf_read_hdf5_columns(irf_input *input, const irf_column_request *request,
                                 irf_columns *columns, irf_error *error)
{
    columns->row_noun = "index";
    reading work = {.file = irf_hdf5_open_input(input), .request = request, .columns = columns};
    irf_status status = IRF_OK;
    if (irf_input_starts_with(input, "MATLAB", 6) && !irf_hdf5_has(work.file, "/theta", NULL) &&
        !irf_hdf5_has(work.file, "/values", NULL))
        status = irf_fail(error, IRF_INVALID,
                          "%s is a MATLAB file with no variable theta or values; save theta, phi "
                          "(radians) and values with save -v7.3",
                          input->name);
    return irf_hdf5_finish(work.file, status == IRF_OK ? read_datasets(&work, error) : status,
                           error);
}
