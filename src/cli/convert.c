/* irf convert: coefficients from one format or convention to another. */
#include "base/error.h"
#include "cli/frame/console.h"
#include "cli/options/coefficients.h"
#include "cli/options/files.h"
#include "cli/results/outputs.h"

#include <float.h>

static const cli_option options[] = {
    {.group = cli_output_options},
    {.group = cli_convention_options},
    {"to-norm", CLI_TEXT, "NAME", "the output's normalisation, where it differs from the input's",
     .choices = cli_norm_name},
    {"to-csphase", CLI_FLAG, .help = "likewise: the output includes the phase"},
    {"pol", CLI_FLAG, .help = "three scalar signals are T, E and B"},
    {"signal", CLI_INTEGER, "N", "keep only this signal, or this spin field", .least = 1},
    {"epoch", CLI_NUMBER, "YEAR", "record the epoch of a model", .least = -1e10},
    {"gravity-constant", CLI_NUMBER, "GM", "record GM, in m^3/s^2; it is not applied",
     .least = DBL_MIN},
    {"reference-radius", CLI_NUMBER, "R", "record the radius, in m; it is not applied",
     .least = DBL_MIN},
    {.group = cli_truncation_options},
    {.group = cli_input_format_options},
    {0},
};

static bool names_output_convention(const cli_arguments *arguments)
{
    return cli_has(arguments, "to-norm") || cli_has(arguments, "to-csphase");
}

static irf_status amend_header(const cli_arguments *arguments, irf_coefficients *coefficients,
                               irf_error *error)
{
    coefficients->model.epoch = cli_number(arguments, "epoch", coefficients->model.epoch);
    coefficients->radius = cli_number(arguments, "reference-radius", coefficients->radius);
    coefficients->gravity_constant =
        cli_number(arguments, "gravity-constant", coefficients->gravity_constant);
    if (cli_has(arguments, "epoch") && coefficients->signal_count > 1 &&
        coefficients->model.spline_order > 0)
        return irf_fail(error, IRF_INVALID,
                        "the signals of %s have their own epochs; choose one with --signal, or "
                        "leave out --epoch",
                        arguments->operand);
    return IRF_OK;
}

static void show_losses(const char *path, const irf_format *format,
                        const irf_coefficients *coefficients)
{
    irf_notes notes = {0};
    irf_note_losses(cli_output_name(path), format, coefficients, &notes);
    if (coefficients->looks_polarised)
        irf_add_note(&notes, "the three signals are kept as scalars; if they are T, E and B, give "
                             "--pol");
    cli_show_notes(&notes);
}

static irf_status save(const cli_arguments *arguments, const irf_coefficients *coefficients,
                       const irf_format *format, irf_error *error)
{
    const char *path = cli_text(arguments, "output", "-");
    const bool is_named = names_output_convention(arguments);
    const irf_convention convention = is_named ? cli_convention(arguments, "to-norm", "to-csphase")
                                               : cli_convention(arguments, "norm", "csphase");
    const char *described = cli_describe_convention(format, coefficients->is_complex, convention,
                                                    is_named ? "--to-norm and --to-csphase" : NULL);
    irf_output output;
    irf_status status = cli_open_output(&output, path, error);
    if (status == IRF_OK)
        status = irf_write_coefficients(&output, coefficients, format->name, convention, error);
    status = cli_finish_outputs(&output, 1, status, error);
    cli_json_text("output", path);
    if (status != IRF_OK)
        return status;
    show_losses(path, format, coefficients);
    cli_say("Wrote degrees 0 to %d to %s (%s)", coefficients->bandlimit - 1, cli_output_name(path),
            described);
    return IRF_OK;
}

static irf_status run(const cli_arguments *arguments, irf_error *error)
{
    const char *path = cli_text(arguments, "output", "-");
    const irf_format *format = NULL;
    irf_coefficients coefficients = {0};
    irf_status status = cli_require(arguments, "output", error);
    if (status == IRF_OK)
        status = cli_check_file_options(arguments, error);
    if (status == IRF_OK)
        status = cli_check_outputs(arguments, &path, 1, error);
    if (status == IRF_OK)
        status = irf_output_format(path, cli_text(arguments, "format", NULL), IRF_FILE_COEFFICIENTS,
                                   false, &format, error);
    if (status == IRF_OK)
        status = cli_load_field(arguments,
                                format->takes_convention && !names_output_convention(arguments),
                                &coefficients, error);
    if (status == IRF_OK)
        status = amend_header(arguments, &coefficients, error);
    if (status == IRF_OK)
        status = save(arguments, &coefficients, format, error);
    irf_coefficients_release(&coefficients);
    return status;
}

const cli_command cli_convert_command = {
    .name = "convert",
    .summary = "change the format or convention of coefficients",
    .usage = "COEFFICIENTS -o FILE [options]",
    .description =
        "Reads and writes SHTOOLS text and netCDF, ICGEM, PDS, geomagnetic .shc, healpy alm FITS "
        "and HDF5, and reads WMM.COF, GRACE and bshc. Standard errors, the spin and a model's "
        "header are kept where the output can hold them.\n"
        "--norm and --csphase describe real text on both sides: an input that does not state its "
        "convention, and the output. Where the two differ, describe the output with --to-norm "
        "and --to-csphase.",
    .examples = "irf convert heights.sh -o heights.h5\n"
                "irf convert magnetic.sh --norm schmidt --to-norm 4pi -o magnetic-4pi.sh",
    .operand = "COEFFICIENTS",
    .options = options,
    .run = run,
};
