#include "io/samples/samples.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/formats.h"
#include "io/samples/assemble.h"
#include "io/samples/columns.h"
#include "io/samples/roles.h"

#include <string.h>

static irf_status check_content(const irf_columns *columns, const irf_column_request *request,
                                irf_error *error)
{
    if (request->wants_points && !irf_find_column(columns, IRF_ROLE_LON, IRF_ROLE_Z))
        return irf_fail(error, IRF_INVALID,
                        "%s gives no positions; name them in %s, as in lon,lat,value, or take them "
                        "from another file with --points",
                        columns->source, request->flag);
    if (request->needs_values && !irf_find_column(columns, IRF_ROLE_VALUE, IRF_ROLE_IM))
        return irf_fail(error, IRF_INVALID,
                        "%s gives positions but no values; if one of its columns holds them, say "
                        "which, as in --columns lon,lat,value",
                        columns->source);
    return IRF_OK;
}

static irf_status read_columns(irf_input *input, const char *format_name,
                               const irf_column_request *request, irf_columns *columns,
                               irf_error *error)
{
    const irf_format *format;
    columns->source = input->name;
    irf_status status = request->columns ? irf_check_columns(request->columns, error) : IRF_OK;
    if (status == IRF_OK)
        status = irf_input_format(input, format_name, IRF_FILE_SAMPLES, &format, error);
    if (status != IRF_OK)
        return status;
    if (request->columns && format != &irf_format_table)
        irf_add_warning(request->notes, "%s is not a text table, so %s is ignored%s", input->name,
                        request->flag,
                        request->wants_values ? "; --field chooses its signals" : "");
    status = format->read_columns(input, request, columns, error);
    return status == IRF_OK ? check_content(columns, request, error) : status;
}

static irf_status read_points(const irf_sample_options *options, const char *roles,
                              const irf_columns *values, irf_columns *points, irf_notes *notes,
                              irf_error *error)
{
    const irf_column_request request = {.wants_points = true,
                                        .columns = roles,
                                        .flag = "--point-columns",
                                        .angles = options->angles,
                                        .notes = notes};
    irf_input input;
    irf_status status = irf_input_open(&input, options->points_path, error);
    if (status == IRF_OK)
        status = read_columns(&input, NULL, &request, points, error);
    irf_input_close(&input);
    if (status == IRF_OK && points->row_count != values->row_count)
        return irf_fail(error, IRF_INVALID,
                        "%s has %zu samples, but %s has %zu points; they must match row for row",
                        values->source, values->row_count, points->source, points->row_count);
    return status;
}

irf_status irf_read_samples_from(irf_input *input, const irf_sample_options *options,
                                 irf_samples *samples, irf_notes *notes, irf_error *error)
{
    static const irf_sample_options defaults = {0};
    options = options ? options : &defaults;
    *samples = (irf_samples){0};
    irf_column_request request = {.wants_points = !options->points_path,
                                  .wants_values = options->content != IRF_READ_POINTS,
                                  .needs_values = options->content == IRF_READ_VALUES,
                                  .columns = options->columns,
                                  .flag = "--columns",
                                  .field =
                                      options->content == IRF_READ_POINTS ? NULL : options->field,
                                  .angles = options->angles,
                                  .notes = notes};
    const char *point_roles = options->point_columns;
    if (options->points_path && request.columns && !point_roles &&
        irf_count_listed(request.columns, IRF_ROLE_LON, IRF_ROLE_Z) &&
        !irf_count_listed(request.columns, IRF_ROLE_VALUE, IRF_ROLE_IM)) {
        point_roles = request.columns;
        request.columns = NULL;
    }
    irf_columns values = {0}, second = {0}, *points = options->points_path ? &second : &values;
    irf_status status = read_columns(input, options->format, &request, &values, error);
    if (status == IRF_OK && options->points_path)
        status = read_points(options, point_roles, &values, points, notes, error);
    if (status == IRF_OK)
        status = irf_assemble_samples(points, &values, options, samples, notes, error);
    samples->mesh = points->mesh;
    points->mesh = (irf_mesh){0};
    irf_columns_release(&values);
    irf_columns_release(&second);
    if (status != IRF_OK)
        irf_samples_release(samples);
    return status;
}

irf_status irf_read_samples(const char *path, const irf_sample_options *options,
                            irf_samples *samples, irf_notes *notes, irf_error *error)
{
    *samples = (irf_samples){0};
    if (options && options->points_path && strcmp(path, "-") == 0 &&
        strcmp(options->points_path, "-") == 0)
        return irf_fail(
            error, IRF_INVALID,
            "the samples and --points cannot both be standard input; put one in a file");
    irf_input input;
    irf_status status = irf_input_open(&input, path, error);
    if (status == IRF_OK)
        status = irf_read_samples_from(&input, options, samples, notes, error);
    irf_input_close(&input);
    return status;
}

void irf_samples_release(irf_samples *samples)
{
    irf_release(samples->theta);
    irf_release(samples->phi);
    irf_release(samples->weights);
    irf_release(samples->values);
    irf_release(samples->names);
    irf_release(samples->units);
    irf_release(samples->rows);
    irf_release(samples->mesh.bytes);
    *samples = (irf_samples){0};
}

irf_status irf_write_samples(irf_output *output, const irf_samples *samples,
                             const irf_sample_layout *layout, irf_error *error)
{
    static const irf_sample_layout defaults = {0};
    layout = layout ? layout : &defaults;
    const irf_format *format;
    const irf_status status = irf_output_format(output->path, layout->format, IRF_FILE_SAMPLES,
                                                samples->is_complex, &format, error);
    return status == IRF_OK ? format->write_samples(output, samples, layout, error) : status;
}
