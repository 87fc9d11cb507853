/* NumPy's .npy files, as numpy.lib.format describes them: a signature, a version, the length of a
 * header that is a Python dictionary, and then the array. */
#include "io/formats.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/matrix/placement.h"

#include <math.h>
#include <stdint.h>

enum { SIGNATURE_SIZE = 6, MOST_DIMENSIONS = 3 };

typedef struct npy_array {
    char type; /* f, i, u or b; a complex number is two of f */
    bool big_endian, fortran_order;
    size_t part_size, parts;                     /* in bytes; 2 if complex */
    size_t rank, counts[MOST_DIMENSIONS], total; /* the counts end at the last, after ones */
    const unsigned char *data;
} npy_array;

static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    (void)error;
    *found = irf_input_starts_with(input, "\x93NUMPY", SIGNATURE_SIZE);
    return IRF_OK;
}

static uint64_t unsigned_at(const unsigned char *bytes, size_t size, bool big_endian)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes[big_endian ? i : size - 1 - i];
    return value;
}

/* What follows the key and its colon; empty if it is not there. */
static irf_span entry(irf_span header, const char *key)
{
    const char *found = memmem(header.start, irf_span_size(header), key, strlen(key));
    const char *colon = found ? memchr(found, ':', (size_t)(header.end - found)) : NULL;
    return irf_trim((irf_span){colon ? colon + 1 : header.end, header.end});
}

/* Stays below 2^53, and so cannot overflow. */
static bool take_count(irf_span *text, size_t *count)
{
    const char *first = text->start;
    for (*count = 0;
         text->start < text->end && irf_is_digit(*text->start) && text->start - first < 15;
         text->start++)
        *count = 10 * *count + (size_t)(*text->start - '0');
    return text->start > first;
}

static bool parse_type(irf_span text, npy_array *array)
{
    if (irf_span_size(text) < 5 || (*text.start != '\'' && *text.start != '"'))
        return false;
    array->big_endian = text.start[1] == '>';
    array->parts = text.start[2] == 'c' ? 2 : 1;
    array->type = (char)(array->parts == 2 ? 'f' : text.start[2]);
    text.start += 3;
    size_t size;
    if (!take_count(&text, &size) || size % array->parts != 0)
        return false;
    size = array->part_size = size / array->parts;
    const bool is_wide = size == 2 || size == 4 || size == 8;
    return array->type == 'f' ? is_wide
                              : array->type && strchr("iub", array->type) && (is_wide || size == 1);
}

static bool parse_shape(irf_span text, npy_array *array)
{
    size_t *counts = array->counts, count;
    counts[0] = counts[1] = counts[2] = 1;
    if (!irf_skip_prefix(&text, "("))
        return false;
    for (text = irf_trim(text); take_count(&text, &count); text = irf_trim(text)) {
        if (array->rank++ == MOST_DIMENSIONS || count == 0)
            return false;
        memmove(counts, counts + 1, (MOST_DIMENSIONS - 1) * sizeof *counts);
        counts[MOST_DIMENSIONS - 1] = count;
        (void)irf_skip_prefix(&text, "L");
        (void)irf_skip_prefix(&text, ",");
    }
    return array->rank > 0 && irf_skip_prefix(&text, ")");
}

static irf_status read_header(const irf_input *input, npy_array *array, irf_error *error)
{
    const unsigned char *bytes = input->bytes;
    if (!irf_input_starts_with(input, "\x93NUMPY", SIGNATURE_SIZE) || input->size < 12 ||
        bytes[6] < 1 || bytes[6] > 3)
        return irf_fail(error, IRF_INVALID, "%s is not a NumPy array of version 1, 2 or 3",
                        input->name);
    const size_t start = bytes[6] == 1 ? 10 : 12,
                 end = start + unsigned_at(bytes + 8, start - 8, false);
    if (end > input->size)
        return irf_fail(error, IRF_INVALID, "%s is truncated within its header", input->name);
    const irf_span header = {(const char *)bytes + start, (const char *)bytes + end};
    irf_span order = entry(header, "fortran_order");
    array->fortran_order = irf_skip_prefix(&order, "True");
    if (!parse_type(entry(header, "descr"), array) ||
        !(array->fortran_order || irf_skip_prefix(&order, "False")))
        return irf_fail(
            error, IRF_INVALID,
            "%s is not an array of plain numbers; save one of floats, such as array.astype(float)",
            input->name);
    if (!parse_shape(entry(header, "shape"), array))
        return irf_fail(error, IRF_INVALID,
                        "%s must have from one to three dimensions, none of them empty",
                        input->name);
    const size_t *counts = array->counts;
    const double needed = (double)counts[0] * (double)counts[1] * (double)counts[2] *
                          (double)(array->parts * array->part_size);
    if (needed > (double)(input->size - end))
        return irf_fail(error, IRF_INVALID,
                        "%s is truncated: its array needs %.0f bytes, and it has %zu", input->name,
                        needed, input->size - end);
    if (needed < (double)(input->size - end))
        return irf_fail(error, IRF_INVALID,
                        "%s goes on after its array; save each array in a file of its own",
                        input->name);
    array->total = counts[0] * counts[1] * counts[2];
    array->data = bytes + end;
    return IRF_OK;
}

static double from_half(uint64_t bits)
{
    const int exponent = (int)(bits >> 10 & 31);
    const double fraction = (double)(bits & 1023);
    const double size = exponent == 31  ? (fraction > 0 ? NAN : INFINITY)
                        : exponent == 0 ? ldexp(fraction, -24)
                                        : ldexp(1024 + fraction, exponent - 25);
    return bits >> 15 ? -size : size;
}

static double number_at(const npy_array *array, size_t index)
{
    const size_t size = array->part_size;
    const uint64_t bits = unsigned_at(array->data + index * size, size, array->big_endian);
    const uint64_t sign = (uint64_t)1 << (8 * size - 1);
    if (array->type != 'f')
        return array->type == 'i' ? (double)(int64_t)((bits ^ sign) - sign) : (double)bits;
    const union {
        uint64_t bits;
        double value;
    } wide = {bits};
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    return size == 8 ? wide.value : size == 4 ? narrow.value : from_half(bits);
}

/* As doubles, with the last dimension running fastest. */
static void convert(const npy_array *array, double *numbers)
{
    const size_t *counts = array->counts;
    for (size_t i = 0, index = 0; i < counts[0]; i++)
        for (size_t j = 0; j < counts[1]; j++)
            for (size_t k = 0; k < counts[2]; k++, index++) {
                const size_t stored =
                    array->fortran_order ? (k * counts[1] + j) * counts[0] + i : index;
                for (size_t part = 0; part < array->parts; part++)
                    *numbers++ = number_at(array, stored * array->parts + part);
            }
}

/* Makes `count` signals, `step` numbers apart, whose samples are `stride` apart, and leaves `extra`
 * columns after them. */
static irf_status make_signals(const npy_array *array, size_t count, size_t step, size_t stride,
                               size_t extra, irf_columns *columns, irf_error *error)
{
    const size_t parts = array->parts;
    columns->row_count = array->total / count;
    irf_status status = irf_check_memory(
        columns->source, (double)(count * parts * sizeof(irf_column)) / sizeof(double), error);
    if (status == IRF_OK)
        status = irf_make_columns(columns, count * parts + extra, error);
    for (size_t i = 0; i < count * parts && status == IRF_OK; i++)
        columns->items[i] =
            (irf_column){.role = parts == 1 ? IRF_ROLE_VALUE
                                 : i % 2    ? IRF_ROLE_IM
                                            : IRF_ROLE_RE,
                         .data = columns->storage[0] + i / parts * step * parts + i % parts,
                         .stride = stride * parts,
                         .place = i / parts};
    return status;
}

static irf_status read_as_rows(const npy_array *array, const irf_column_request *request,
                               irf_columns *columns, irf_error *error)
{
    const size_t width = array->rank == 1 ? 1 : array->counts[2];
    if (array->rank > 2 ||
        (request->columns && (array->parts == 2 || request->extent || request->axes)))
        return irf_fail(error, IRF_INVALID,
                        "%s and --points take an array with a row for each sample, which for %s is "
                        "real and has no --extent or --axes; %s is not one",
                        request->flag, request->flag, columns->source);
    const irf_status status = make_signals(array, width, 1, width, 0, columns, error);
    columns->row_noun = "row";
    if (status != IRF_OK || !request->columns)
        return status;
    for (size_t i = 0; i < columns->count; i++)
        columns->items[i].role = IRF_ROLE_NONE;
    return irf_apply_listed_roles(columns, request, error);
}

static irf_status read_as_grid(const npy_array *array, const irf_column_request *request,
                               irf_columns *columns, irf_error *error)
{
    const size_t *counts = array->counts;
    if (array->rank == 1 || (!request->extent && array->rank == 2 && counts[1] > 4 * counts[2]))
        return irf_fail(
            error, IRF_INVALID,
            "%s does not say what its numbers are. If it has a row for each sample, give "
            "each column's role with %s, or the positions with --points; if it is a grid, give "
            "--extent",
            columns->source, request->flag);
    const irf_matrix_shape shape = {.counts = {counts[1], counts[2]}};
    const irf_status status =
        make_signals(array, counts[0], counts[1] * counts[2], 1, 2, columns, error);
    columns->row_noun = "cell";
    return status == IRF_OK ? irf_place_matrix(&shape, request, columns, error) : status;
}

static irf_status read_columns(irf_input *input, const irf_column_request *request,
                               irf_columns *columns, irf_error *error)
{
    npy_array array = {0};
    irf_status status = irf_input_load(input, error);
    if (status == IRF_OK)
        status = read_header(input, &array, error);
    if (status == IRF_OK)
        status = irf_check_memory(input->name, (double)(array.total * array.parts), error);
    if (status != IRF_OK)
        return status;
    if (request->field && array.parts == 2)
        return irf_fail(error, IRF_INVALID,
                        "%s is complex, but --field and --vector choose real signals", input->name);
    if (!(columns->storage[0] = irf_allocate_uncleared(array.total, array.parts * sizeof(double))))
        return irf_out_of_memory(error);
    convert(&array, columns->storage[0]);
    const bool has_rows = request->columns || !request->wants_points;
    status = (has_rows ? read_as_rows : read_as_grid)(&array, request, columns, error);
    return status == IRF_OK && request->field
               ? irf_select_fields(columns, columns->count - (has_rows ? 0 : 2), request->field,
                                   error)
               : status;
}

const irf_format irf_format_npy = {
    .name = "npy",
    .extensions = "",
    .summary = "samples as a NumPy array",
    .recognise = recognise,
    .read_columns = read_columns,
};
