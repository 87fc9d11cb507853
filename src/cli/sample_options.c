#include "cli/sample_options.h"

#include "cli/console.h"

#include <math.h>
#include <string.h>

const char *cli_angle_name(size_t index)
{
    return index == 0 ? "deg" : index == 1 ? "rad" : NULL;
}

const cli_option cli_point_options[] = {
    {"columns", CLI_TEXT, "ROLES",
     .help = "each column's role, in order, where no header names them: lon, lat, colat "
             "(degrees); theta, phi (radians); x, y, z; value (repeat it for more signals); re, "
             "im; weight; sigma; _ to skip"},
    {"angles", CLI_TEXT, "UNIT", "the unit of a table's angles", .choices = cli_angle_name},
    {0},
};

const cli_option cli_value_options[] = {
    {"points", CLI_TEXT, "FILE", .help = "take the positions from this file, row for row"},
    {"point-columns", CLI_TEXT, "ROLES", .help = "the --columns of that file"},
    {"field", CLI_TEXT, "LIST",
     .help = "the columns of a FITS map or a table to take as signals: names, or numbers from 1"},
    {"missing", CLI_NUMBER, "V",
     "one more value that marks a missing sample, as NaN, empty cells and UNSEEN always do; "
     "may be repeated",
     .least = -INFINITY, .repeats = true},
    {0},
};

bool cli_wants_radians(const cli_arguments *arguments)
{
    return strcmp(cli_text(arguments, "angles", ""), "rad") == 0;
}

static irf_sample_options point_options(const cli_arguments *arguments, irf_sample_content content)
{
    irf_sample_options options = {.content = content,
                                  .columns = cli_text(arguments, "columns", NULL)};
    if (cli_has(arguments, "angles"))
        options.angles = cli_wants_radians(arguments) ? IRF_ANGLES_RADIANS : IRF_ANGLES_DEGREES;
    return options;
}

irf_status cli_read_samples(const cli_arguments *arguments, irf_input *input,
                            irf_sample_content content, irf_samples *samples, irf_error *error)
{
    double missing[CLI_MAX_GIVEN];
    irf_sample_options options = point_options(arguments, content);
    options.format = cli_text(arguments, "input-format", NULL);
    options.points_path = cli_text(arguments, "points", NULL);
    options.point_columns = cli_text(arguments, "point-columns", NULL);
    options.field = cli_text(arguments, "field", NULL);
    options.missing = missing;
    options.missing_count = cli_numbers(arguments, "missing", missing);
    irf_notes notes = {0};
    const irf_status status = irf_read_samples_from(input, &options, samples, &notes, error);
    cli_show_notes(&notes);
    return status;
}

irf_status cli_read_points(const cli_arguments *arguments, irf_samples *samples, irf_error *error)
{
    const char *path = cli_text(arguments, "points", "-");
    const irf_sample_options options = point_options(arguments, IRF_READ_POINTS);
    irf_notes notes = {0};
    const irf_status status = irf_read_samples(path, &options, samples, &notes, error);
    cli_show_notes(&notes);
    if (samples->dropped_missing > 0)
        cli_warn("%s: rows with no position are left out: %zu", path, samples->dropped_missing);
    return status;
}
