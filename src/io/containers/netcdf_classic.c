#include "io/containers/netcdf_classic.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdint.h>

enum { DIMENSIONS = 10, VARIABLES = 11, ATTRIBUTES = 12, MAX_NAME = 256, MAX_RANK = 1024 };

/* Sizes are doubles, so that a product that is too large cannot wrap round. */
typedef struct header {
    const irf_input *input;
    size_t at, count_size, offset_size;
    bool is_broken;
    size_t dimension_count;
    double *lengths; /* 0 for the dimension of records */
    double fixed_end, first_record_end;
    size_t record_variables;
    double record_size, last_record_part; /* padded to whole words, and not padded */
} header;

bool irf_is_classic_netcdf(const irf_input *input)
{
    return irf_input_starts_with(input, "CDF\x01", 4) ||
           irf_input_starts_with(input, "CDF\x02", 4) || irf_input_starts_with(input, "CDF\x05", 4);
}

static double padded(double size)
{
    return 4 * ceil(size / 4);
}

static void skip(header *file, double size)
{
    file->is_broken |= size > (double)(file->input->size - file->at);
    if (!file->is_broken)
        file->at += (size_t)size;
}

/* Big-endian, and no more than `most`; 0 once the header is broken. */
static double take(header *file, size_t size, double most)
{
    skip(file, (double)size);
    uint64_t number = 0;
    for (size_t i = 0; i < size && !file->is_broken; i++)
        number = number << 8 | file->input->bytes[file->at - size + i];
    file->is_broken |= (double)number > most;
    return file->is_broken ? 0 : (double)number;
}

static void skip_name(header *file)
{
    skip(file, padded(take(file, file->count_size, MAX_NAME)));
}

/* Returns the number of its entries, none of which is shorter than 8 bytes. */
static size_t start_list(header *file, int tag)
{
    const double found = take(file, 4, tag);
    return (size_t)take(file, file->count_size, found == tag ? (double)file->input->size / 8 : 0);
}

static double take_item_size(header *file)
{
    static const double sizes[] = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    const double size = sizes[(size_t)take(file, 4, file->count_size == 8 ? 11 : 6)];
    file->is_broken |= size == 0;
    return size;
}

static void skip_attributes(header *file)
{
    for (size_t left = start_list(file, ATTRIBUTES); left > 0 && !file->is_broken; left--) {
        skip_name(file);
        const double item_size = take_item_size(file);
        skip(file, padded(item_size * take(file, file->count_size, INFINITY)));
    }
}

static void measure_variable(header *file)
{
    skip_name(file);
    double size = 1;
    bool has_records = false;
    for (size_t rank = (size_t)take(file, file->count_size, MAX_RANK); rank > 0; rank--) {
        const size_t dimension =
            (size_t)take(file, file->count_size, (double)file->dimension_count - 1);
        const double length = file->is_broken ? 1 : file->lengths[dimension];
        has_records |= length == 0;
        size *= fmax(length, 1);
    }
    skip_attributes(file);
    size *= take_item_size(file);
    skip(file, (double)file->count_size);
    const double end = take(file, file->offset_size, INFINITY) + size;
    if (!has_records) {
        file->fixed_end = fmax(file->fixed_end, end);
        return;
    }
    file->first_record_end = fmax(file->first_record_end, end);
    file->record_variables++;
    file->record_size += padded(size);
    file->last_record_part = size;
}

/* Records are not padded where they hold only one variable. */
static double data_end(const header *file, double records)
{
    const double step = file->record_variables == 1 ? file->last_record_part : file->record_size;
    const double later_records = records > 1 ? (records - 1) * step : 0;
    return fmax(file->fixed_end, records > 0 ? file->first_record_end + later_records : 0);
}

irf_status irf_check_classic_netcdf(const irf_input *input, size_t *header_size, irf_error *error)
{
    const int version = input->bytes[3];
    header file = {.input = input,
                   .at = 4,
                   .count_size = version == 5 ? 8 : 4,
                   .offset_size = version == 1 ? 4 : 8};
    const double records = take(&file, file.count_size, INFINITY);
    file.dimension_count = start_list(&file, DIMENSIONS);
    if (!(file.lengths = irf_allocate(file.dimension_count, sizeof *file.lengths)))
        return irf_out_of_memory(error);
    for (size_t i = 0; i < file.dimension_count && !file.is_broken; i++) {
        skip_name(&file);
        file.lengths[i] = take(&file, file.count_size, (double)(INT64_MAX / 2));
    }
    skip_attributes(&file);
    for (size_t left = start_list(&file, VARIABLES); left > 0 && !file.is_broken; left--)
        measure_variable(&file);
    irf_release(file.lengths);
    *header_size = file.at;
    if (file.is_broken)
        return irf_fail(error, IRF_INVALID,
                        "%s is truncated or damaged within its netCDF header; fetch it again",
                        input->name);
    if (data_end(&file, records) > (double)input->size)
        return irf_fail(error, IRF_INVALID,
                        "%s is truncated: its header calls for %.15g bytes, and it has %zu; fetch "
                        "it again",
                        input->name, data_end(&file, records), input->size);
    return IRF_OK;
}
