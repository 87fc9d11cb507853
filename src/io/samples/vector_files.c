/* A vector field whose two components are in two files, as reanalyses publish winds. */
#include "base/error.h"
#include "base/memory.h"
#include "io/samples/assemble.h"
#include "io/samples/request.h"

/* In radians. One file may hold in single precision what the other holds in double. */
static const double same_position = 1e-6;

static bool is_same_position(const double theta[2], const double phi[2])
{
    return fabs(theta[0] - theta[1]) <= same_position &&
           fabs(remainder(phi[0] - phi[1], 2 * M_PI)) <= same_position;
}

/* Gives NaN for a missing position, so that it is the same as no other. */
static irf_status compare_row(const irf_positions positions[2], size_t row,
                              const irf_sample_options *options, irf_error *error)
{
    double theta[2] = {NAN, NAN}, phi[2] = {NAN, NAN};
    irf_status status = IRF_OK;
    for (int k = 0; k < 2 && status == IRF_OK; k++)
        if (!irf_position_is_missing(&positions[k], row, options))
            status = irf_get_position(&positions[k], row, &theta[k], &phi[k], error);
    if (status != IRF_OK || (isnan(theta[0]) && isnan(theta[1])) || is_same_position(theta, phi))
        return status;
    return irf_refuse_row(error, positions[1].columns, row,
                          "the position is not that of the same sample in %s; the components of a "
                          "vector need the same points in the same order",
                          positions[0].columns->source);
}

static bool have_same_weights(const irf_columns files[2])
{
    const irf_column *east = irf_find_column(&files[0], IRF_ROLE_WEIGHT, IRF_ROLE_SIGMA);
    const irf_column *north = irf_find_column(&files[1], IRF_ROLE_WEIGHT, IRF_ROLE_SIGMA);
    if (!east || !north || east->role != north->role)
        return east == north;
    for (size_t row = 0; row < files[0].row_count; row++)
        if (irf_cell(east, row) != irf_cell(north, row) &&
            !(isnan(irf_cell(east, row)) && isnan(irf_cell(north, row))))
            return false;
    return true;
}

static size_t count_signals(const irf_columns *columns)
{
    size_t count = 0;
    for (size_t i = 0; i < columns->count; i++)
        count += irf_is_signal(columns->items[i].role);
    return count;
}

static irf_status compare_files(const irf_columns files[2], const irf_sample_options *options,
                                irf_error *error)
{
    const bool same_rows = files[0].row_count == files[1].row_count;
    if (!same_rows || count_signals(&files[0]) != count_signals(&files[1]))
        return irf_fail(error, IRF_INVALID,
                        "%s has %zu %s, but %s has %zu; the components of a vector must pair up",
                        files[0].source, same_rows ? count_signals(&files[0]) : files[0].row_count,
                        same_rows ? "signals" : "samples", files[1].source,
                        same_rows ? count_signals(&files[1]) : files[1].row_count);
    if (!have_same_weights(files))
        return irf_fail(
            error, IRF_INVALID,
            "%s and %s have different weights, but the components of a vector share one; "
            "put both in one file, with that weight",
            files[0].source, files[1].source);
    const irf_positions positions[] = {irf_find_positions(&files[0], options->angles),
                                       irf_find_positions(&files[1], options->angles)};
    irf_status status = IRF_OK;
    for (size_t row = 0; row < files[0].row_count && status == IRF_OK; row++)
        status = compare_row(positions, row, options, error);
    return status;
}

/* The added columns still point into the second file's storage. */
static irf_status adopt_signals(irf_columns *east, const irf_columns *north, irf_error *error)
{
    irf_column *items =
        irf_reallocate(east->items, east->count, east->count + north->count, sizeof *items);
    if (!items)
        return irf_out_of_memory(error);
    east->items = items;
    for (size_t i = 0; i < north->count; i++)
        if (irf_is_signal(north->items[i].role))
            items[east->count++] = north->items[i];
    return IRF_OK;
}

static irf_status read_components(irf_input *const inputs[2], const irf_sample_options *options,
                                  irf_columns files[2], irf_notes *notes, irf_error *error)
{
    if (!options->vector || options->points_path)
        return irf_fail(error, IRF_INVALID,
                        "the components in two files are named by --vector, and have their own "
                        "positions, without --points");
    const char *comma = strchr(options->vector, ',');
    const irf_name east = irf_span_name((irf_span){options->vector, comma});
    irf_column_request request = irf_request_samples(options, notes);
    irf_status status = IRF_OK;
    for (int k = 0; k < 2 && status == IRF_OK; k++) {
        request.field = k == 0 ? east.text : comma + 1;
        status = irf_read_all_columns(inputs[k], options->format, &request, &files[k], error);
    }
    return status;
}

irf_status irf_read_vector_from(irf_input *east, irf_input *north,
                                const irf_sample_options *options, irf_samples *samples,
                                irf_notes *notes, irf_error *error)
{
    irf_columns files[2] = {{0}};
    irf_assembly assembly = {.options = options, .notes = notes};
    *samples = (irf_samples){0};
    irf_status status = irf_check_sample_options(options, error);
    if (status == IRF_OK)
        status = read_components((irf_input *[]){east, north}, options, files, notes, error);
    if (status == IRF_OK)
        status = compare_files(files, options, error);
    if (status == IRF_OK)
        status = adopt_signals(&files[0], &files[1], error);
    if (status == IRF_OK)
        status = irf_assemble_samples(&assembly, &files[0], &files[0], samples, error);
    irf_assembly_release(&assembly);
    irf_columns_release(&files[0]);
    irf_columns_release(&files[1]);
    if (status != IRF_OK)
        irf_samples_release(samples);
    return status;
}
