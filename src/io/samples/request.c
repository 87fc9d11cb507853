#include "io/samples/request.h"

#include "base/error.h"
#include "io/samples/matrix/placement.h"
#include "io/samples/matrix/text.h"
#include "io/samples/roles.h"

static irf_status check_field_options(const irf_sample_options *options, irf_error *error)
{
    const char *vector = options->vector, *comma = vector ? strchr(vector, ',') : NULL;
    if (options->spin < 0 || options->spin > 2)
        return irf_fail(
            error, IRF_INVALID,
            "--spin is %d, but irf fits spin 1 (vectors) and spin 2 (Q and U), and no higher",
            options->spin);
    if (vector && (!comma || comma == vector || !comma[1] || strchr(comma + 1, ',')))
        return irf_fail(error, IRF_INVALID,
                        "--vector needs an eastward component and its northward partner, as in "
                        "--vector u,v");
    if ((vector && (options->pol || options->spin == 2)) || (options->pol && options->spin))
        return irf_fail(error, IRF_INVALID, "give only one of --vector, --spin and --pol");
    if (vector && options->field)
        return irf_fail(error, IRF_INVALID,
                        "--vector chooses the signals, so --field cannot go with it");
    return IRF_OK;
}

irf_status irf_check_sample_options(const irf_sample_options *options, irf_error *error)
{
    irf_status status = options->columns ? irf_check_columns(options->columns, error) : IRF_OK;
    if (status == IRF_OK && options->point_columns)
        status = irf_check_columns(options->point_columns, error);
    if (status == IRF_OK)
        status = irf_check_placement(options, error);
    return status == IRF_OK ? check_field_options(options, error) : status;
}

/* With --points, a --columns that names positions and no value is meant for that file. */
static bool columns_are_the_points(const irf_sample_options *options)
{
    return options->points_path && options->columns && !options->point_columns &&
           irf_count_listed(options->columns, IRF_ROLE_LON, IRF_ROLE_Z) &&
           !irf_count_listed(options->columns, IRF_ROLE_VALUE, IRF_ROLE_IM);
}

irf_column_request irf_request_samples(const irf_sample_options *options, irf_notes *notes)
{
    const bool wants_values = options->content != IRF_READ_POINTS;
    return (irf_column_request){.wants_points = !options->points_path,
                                .wants_values = wants_values,
                                .needs_values = options->content == IRF_READ_VALUES,
                                .columns =
                                    columns_are_the_points(options) ? NULL : options->columns,
                                .flag = "--columns",
                                .field = !wants_values     ? NULL
                                         : options->vector ? options->vector
                                                           : options->field,
                                .slice = options->slice,
                                .is_vector = options->vector != NULL,
                                .spin = options->spin,
                                .pol = options->pol,
                                .angles = options->angles,
                                .extent = options->extent,
                                .registration = options->registration,
                                .axes = options->axes,
                                .notes = notes};
}

irf_column_request irf_request_points(const irf_sample_options *options, irf_notes *notes)
{
    return (irf_column_request){.wants_points = true,
                                .columns = columns_are_the_points(options) ? options->columns
                                                                           : options->point_columns,
                                .flag = "--point-columns",
                                .angles = options->angles,
                                .notes = notes};
}

static irf_status check_options_apply(const char *source, const irf_format *format,
                                      const irf_column_request *request, irf_error *error)
{
    const bool is_array = format == &irf_format_npy, is_matrix = format == &irf_format_matrix;
    if ((request->extent || request->axes) && !is_array && !is_matrix)
        return irf_fail(error, IRF_INVALID,
                        "%s is read as %s and not as a matrix, so %s does not apply", source,
                        format->name, request->extent ? "--extent" : "--axes");
    if (request->slice && strcmp(format->name, "netcdf") != 0)
        return irf_fail(error, IRF_INVALID,
                        "%s is not netCDF, so --slice does not apply; --field chooses its signals",
                        source);
    if (request->columns && is_matrix)
        return irf_fail(error, IRF_INVALID,
                        "%s is a matrix, whose columns have no roles; leave out %s, or give "
                        "--input-format table if it has a row for each sample",
                        source, request->flag);
    if (request->columns && format != &irf_format_table && !is_array)
        irf_add_warning(request->notes, "%s is not a text table, so %s is ignored%s", source,
                        request->flag,
                        request->wants_values ? "; --field chooses its signals" : "");
    return IRF_OK;
}

irf_status irf_choose_sample_format(irf_input *input, const char *name,
                                    const irf_column_request *request, const irf_format **format,
                                    irf_error *error)
{
    irf_status status = irf_input_format(input, name, IRF_FILE_SAMPLES, format, error);
    bool is_matrix = false;
    if (status == IRF_OK && !name && *format == &irf_format_table)
        status = irf_is_text_matrix(input, request, &is_matrix, error);
    if (is_matrix)
        *format = &irf_format_matrix;
    return status == IRF_OK ? check_options_apply(input->name, *format, request, error) : status;
}

irf_status irf_read_columns(irf_input *input, const irf_format *format,
                            const irf_column_request *request, irf_columns *columns,
                            irf_error *error)
{
    columns->source = input->name;
    columns->first_row = request->first_row;
    const irf_status status = format->read_columns(input, request, columns, error);
    if (status != IRF_OK)
        return status;
    if (request->wants_points && !irf_find_column(columns, IRF_ROLE_LON, IRF_ROLE_Z))
        return irf_fail(
            error, IRF_INVALID,
            "%s gives no positions; name their columns in %s, or take them from another "
            "file with --points",
            columns->source, request->flag);
    if (request->needs_values && !irf_find_column(columns, IRF_ROLE_VALUE, IRF_ROLE_IM))
        return irf_fail(error, IRF_INVALID,
                        "%s gives positions but no values; if one of its columns holds them, name "
                        "it with --field",
                        columns->source);
    return IRF_OK;
}

irf_status irf_read_all_columns(irf_input *input, const char *name,
                                const irf_column_request *request, irf_columns *columns,
                                irf_error *error)
{
    const irf_format *format;
    const irf_status status = irf_choose_sample_format(input, name, request, &format, error);
    return status == IRF_OK ? irf_read_columns(input, format, request, columns, error) : status;
}
