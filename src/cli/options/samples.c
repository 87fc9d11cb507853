#include "cli/options/samples.h"

#include "cli/frame/console.h"

#include <math.h>
#include <string.h>

const char *cli_angle_name(size_t index)
{
    return index == 0 ? "deg" : index == 1 ? "rad" : NULL;
}

const cli_option cli_point_options[] = {
    {"columns", CLI_TEXT, "ROLES",
     .help =
         "each column's role, in order, where no header names them: lon, lat, colat, ra, dec "
         "(degrees); theta, phi (radians); x, y, z; value (repeat it for more signals); re, "
         "im; east, north; i, q, u; weight; sigma; _ to skip. An angle may end in _west, _south or "
         "a "
         "unit (_deg, _rad, _hours, _arcmin, _arcsec, _gon), and may have columns of its minutes, "
         "seconds and hemisphere: lon_min, lon_sec, ew; lat_min, lat_sec, ns"},
    {"angles", CLI_TEXT, "UNIT", "the unit of a table's angles", .choices = cli_angle_name},
    {0},
};

static const char *registration_name(size_t index)
{
    return index == 0 ? "nodes" : index == 1 ? "cells" : NULL;
}

const cli_option cli_value_options[] = {
    {"points", CLI_TEXT, "FILE", .help = "take the positions from this file, row for row"},
    {"point-columns", CLI_TEXT, "ROLES", .help = "the --columns of that file"},
    {"field", CLI_TEXT, "LIST",
     .help = "the columns or netCDF variables to take as signals: names, or numbers from 1"},
    {"missing", CLI_NUMBER, "V",
     "one more value that marks a missing sample, as NaN, empty cells and UNSEEN always do; "
     "may be repeated",
     .least = -INFINITY, .repeats = true},
    {"slice", CLI_TEXT, "LIST",
     .help = "of a netCDF variable, keep part of its further dimensions: level=500 by coordinate, "
             "time@1 or time@1:3 by place from 1; commas between"},
    {"extent", CLI_TEXT, "LON,LON,LAT,LAT",
     .help = "of a matrix with no coordinates, in text or .npy: its first and last longitude and "
             "its first and "
             "last latitude, in the file's order; or dh or glq, for a grid of pyshtools"},
    {"registration", CLI_TEXT, "KIND",
     "whether --extent gives the outermost values' own places or the outer edges of their cells",
     .choices = registration_name},
    {"axes", CLI_TEXT, "ROLES",
     .help =
         "of a matrix: the angle that changes from row to row, and the one that changes along a "
         "row, as in lon,lat or colat,lon (default with --extent: lat,lon)"},
    {0},
};

const cli_option cli_field_options[] = {
    {"vector", CLI_TEXT, "EAST,NORTH",
     .help =
         "take these two columns or variables as a vector field; each may be in a file of its own"},
    {"spin", CLI_INTEGER, "1|2",
     "the signals are pairs along (theta, phi): a vector field, or Q and U", .least = 1},
    {"pol", CLI_FLAG, .help = "the signals are I, Q and U, in healpy's convention"},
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

irf_status cli_get_sample_options(const cli_arguments *arguments, irf_sample_content content,
                                  cli_sample_options *given, irf_error *error)
{
    irf_sample_options *options = &given->options;
    *options = point_options(arguments, content);
    options->format = cli_text(arguments, "input-format", NULL);
    options->points_path = cli_text(arguments, "points", NULL);
    options->point_columns = cli_text(arguments, "point-columns", NULL);
    options->field = cli_text(arguments, "field", NULL);
    options->missing = given->missing;
    options->missing_count = cli_numbers(arguments, "missing", given->missing);
    options->slice = cli_text(arguments, "slice", NULL);
    options->extent = cli_text(arguments, "extent", NULL);
    options->registration = cli_text(arguments, "registration", NULL);
    options->axes = cli_text(arguments, "axes", NULL);
    options->vector = cli_text(arguments, "vector", NULL);
    options->spin = cli_integer(arguments, "spin", 0);
    options->pol = cli_has(arguments, "pol");
    return irf_check_sample_options(options, error) == IRF_OK ? IRF_OK : CLI_BAD_USAGE;
}

/* `north` is NULL unless it has the second component of --vector. */
static irf_status read_and_tell(const irf_sample_options *options, irf_input *input,
                                irf_input *north, irf_samples *samples, irf_error *error)
{
    irf_notes notes = {0};
    const irf_status status =
        north ? irf_read_vector_from(input, north, options, samples, &notes, error)
              : irf_read_samples_from(input, options, samples, &notes, error);
    cli_show_notes(&notes);
    return status;
}

irf_status cli_read_samples(const cli_arguments *arguments, irf_input *input,
                            irf_sample_content content, irf_samples *samples, irf_error *error)
{
    cli_sample_options given;
    const irf_status status = cli_get_sample_options(arguments, content, &given, error);
    given.options.scalars_only = true;
    return status == IRF_OK ? read_and_tell(&given.options, input, NULL, samples, error) : status;
}

irf_status cli_read_fields(const cli_arguments *arguments, irf_input *inputs, size_t count,
                           irf_sample_content content, irf_samples *samples, irf_error *error)
{
    cli_sample_options given;
    const irf_status status = cli_get_sample_options(arguments, content, &given, error);
    return status == IRF_OK ? read_and_tell(&given.options, inputs, count == 2 ? inputs + 1 : NULL,
                                            samples, error)
                            : status;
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
