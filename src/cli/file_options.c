#include "cli/file_options.h"

#include "base/error.h"
#include "cli/console.h"

#include <math.h>
#include <string.h>

const char *cli_angle_name(size_t index)
{
    return index == 0 ? "deg" : index == 1 ? "rad" : NULL;
}

const char *cli_norm_name(size_t index)
{
    return IRF_NORM_4PI + index <= IRF_NORM_ORTHO ? irf_norm_name(IRF_NORM_4PI + index) : NULL;
}

static const char *format_name(size_t index)
{
    return irf_format_at(index) ? irf_format_at(index)->name : NULL;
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

const cli_option cli_convention_options[] = {
    {"norm", CLI_TEXT, "NAME", "the normalisation of real text coefficients (default 4pi)",
     .choices = cli_norm_name},
    {"csphase", CLI_FLAG, .help = "real text coefficients include the Condon-Shortley phase"},
    {0},
};

const cli_option cli_output_options[] = {
    {"output", CLI_TEXT, "FILE", "where to write; - is standard output", .letter = 'o'},
    {"format", CLI_TEXT, "NAME", "the output's format, if its extension does not tell",
     .choices = format_name},
    {0},
};

const cli_option cli_input_format_options[] = {
    {"input-format", CLI_TEXT, "NAME", "the input's format, if its content does not tell",
     .choices = format_name},
    {0},
};

const cli_option cli_truncation_options[] = {
    {"lmax", CLI_INTEGER, "N", "keep degrees 0 to N", .most = 1e9},
    {"bandlimit", CLI_INTEGER, "L", "the same as --lmax L-1", .least = 1},
    {0},
};

bool cli_wants_radians(const cli_arguments *arguments)
{
    return strcmp(cli_text(arguments, "angles", ""), "rad") == 0;
}

int cli_bandlimit(const cli_arguments *arguments)
{
    return cli_integer(arguments, "bandlimit", cli_integer(arguments, "lmax", -1) + 1);
}

irf_convention cli_convention(const cli_arguments *arguments, const char *norm, const char *phase)
{
    irf_convention convention = {.csphase = cli_has(arguments, phase)};
    if (cli_has(arguments, norm))
        convention.norm = IRF_NORM_4PI + cli_choice(arguments, norm, 0);
    return convention;
}

irf_status cli_check_file_options(const cli_arguments *arguments, irf_error *error)
{
    if (arguments->operand && strcmp(arguments->operand, "-") == 0 &&
        strcmp(cli_text(arguments, "points", ""), "-") == 0)
        return irf_fail(error, CLI_BAD_USAGE, "only one input can be standard input");
    const char *roles[] = {cli_text(arguments, "columns", NULL),
                           cli_text(arguments, "point-columns", NULL)};
    for (size_t i = 0; i < 2; i++)
        if (roles[i] && irf_check_columns(roles[i], error) != IRF_OK)
            return CLI_BAD_USAGE;
    return cli_exclude(arguments, "lmax", "bandlimit", error);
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

static void truncate_to(irf_coefficients *coefficients, int bandlimit)
{
    const size_t kept = (size_t)bandlimit * bandlimit;
    const size_t stride = (size_t)coefficients->bandlimit * coefficients->bandlimit;
    for (size_t s = 1; s < coefficients->signal_count; s++)
        memmove(coefficients->values + s * kept, coefficients->values + s * stride,
                kept * sizeof *coefficients->values);
    coefficients->bandlimit = bandlimit;
    /* What is left is no longer that fit, but an unconverged estimate stays marked. */
    if (coefficients->fit.stop_reason == IRF_STOP_LIMIT)
        coefficients->fit.rms_residual = NAN;
    else
        coefficients->fit = (irf_fit_record){0};
}

irf_status cli_read_coefficients(const cli_arguments *arguments, irf_input *input,
                                 bool convention_is_for_output, irf_coefficients *coefficients,
                                 irf_error *error)
{
    const irf_coefficient_options options = {cli_text(arguments, "input-format", NULL),
                                             cli_convention(arguments, "norm", "csphase"),
                                             convention_is_for_output};
    irf_notes notes = {0};
    const irf_status status =
        irf_read_coefficients_from(input, &options, coefficients, &notes, error);
    cli_show_notes(&notes);
    if (status != IRF_OK)
        return status;
    const int bandlimit = cli_bandlimit(arguments);
    if (bandlimit > coefficients->bandlimit)
        cli_note("%s ends at degree %d", input->name, coefficients->bandlimit - 1);
    else if (bandlimit > 0 && bandlimit < coefficients->bandlimit)
        truncate_to(coefficients, bandlimit);
    cli_json_number("lmax", coefficients->bandlimit - 1);
    cli_json_number("bandlimit", coefficients->bandlimit);
    cli_json_number("signals", (double)coefficients->signal_count);
    cli_json_boolean("complex", coefficients->is_complex);
    return IRF_OK;
}

irf_status cli_load_coefficients(const cli_arguments *arguments, bool convention_is_for_output,
                                 irf_coefficients *coefficients, irf_error *error)
{
    irf_input input = {0};
    irf_status status = irf_input_open(&input, arguments->operand, error);
    if (status == IRF_OK)
        status =
            cli_read_coefficients(arguments, &input, convention_is_for_output, coefficients, error);
    irf_input_close(&input);
    return status;
}

irf_status cli_pick_signal(const cli_arguments *arguments, size_t signal_count, size_t *signal,
                           irf_error *error)
{
    *signal = (size_t)cli_integer(arguments, "signal", 1) - 1;
    if (*signal > 0 && *signal >= signal_count)
        return irf_fail(error, IRF_INVALID, "--signal is %zu, but %s has only %zu", *signal + 1,
                        arguments->operand, signal_count);
    if (signal_count > 1 && !cli_has(arguments, "signal"))
        cli_note("the figure shows the first of %zu signals; --signal picks another", signal_count);
    return IRF_OK;
}
