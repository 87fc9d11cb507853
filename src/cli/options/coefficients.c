#include "cli/options/coefficients.h"

#include "base/error.h"
#include "cli/frame/console.h"
#include "cli/options/files.h"

const char *cli_norm_name(size_t index)
{
    return irf_norm_spelling(index);
}

const cli_option cli_convention_options[] = {
    {"norm", CLI_TEXT, "NAME", "the normalisation of real text coefficients (default 4pi)",
     .choices = cli_norm_name},
    {"csphase", CLI_FLAG, .help = "real text coefficients include the Condon-Shortley phase"},
    {0},
};

irf_convention cli_convention(const cli_arguments *arguments, const char *norm, const char *phase)
{
    irf_convention convention = {.csphase = cli_has(arguments, phase)};
    if (cli_has(arguments, norm))
        (void)irf_parse_norm(cli_text(arguments, norm, ""), &convention.norm);
    return convention;
}

static irf_status read_truncated(const cli_arguments *arguments, irf_input *input,
                                 bool convention_is_for_output, irf_coefficients *coefficients,
                                 irf_error *error)
{
    const irf_coefficient_options options = {cli_text(arguments, "input-format", NULL),
                                             cli_convention(arguments, "norm", "csphase"),
                                             convention_is_for_output, cli_has(arguments, "pol")};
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
        irf_truncate_coefficients(coefficients, bandlimit);
    return IRF_OK;
}

static irf_status report(irf_status status, const irf_coefficients *coefficients)
{
    if (status != IRF_OK)
        return status;
    cli_json_number("lmax", coefficients->bandlimit - 1);
    cli_json_number("bandlimit", coefficients->bandlimit);
    cli_json_number("signals", (double)coefficients->signal_count);
    cli_json_boolean("complex", coefficients->is_complex);
    return IRF_OK;
}

irf_status cli_read_coefficients(const cli_arguments *arguments, irf_input *input,
                                 bool convention_is_for_output, irf_coefficients *coefficients,
                                 irf_error *error)
{
    return report(read_truncated(arguments, input, convention_is_for_output, coefficients, error),
                  coefficients);
}

static irf_status load(const cli_arguments *arguments, bool convention_is_for_output,
                       irf_coefficients *coefficients, irf_error *error)
{
    irf_input input = {0};
    irf_status status = irf_input_open(&input, arguments->operand, error);
    if (status == IRF_OK)
        status = read_truncated(arguments, &input, convention_is_for_output, coefficients, error);
    irf_input_close(&input);
    return status;
}

irf_status cli_load_coefficients(const cli_arguments *arguments, bool convention_is_for_output,
                                 irf_coefficients *coefficients, irf_error *error)
{
    return report(load(arguments, convention_is_for_output, coefficients, error), coefficients);
}

irf_status cli_load_field(const cli_arguments *arguments, bool convention_is_for_output,
                          irf_coefficients *coefficients, irf_error *error)
{
    const irf_status status = load(arguments, convention_is_for_output, coefficients, error);
    const size_t count = coefficients->signal_count / irf_component_count(coefficients->kind);
    const size_t field = (size_t)cli_integer(arguments, "signal", 0);
    if (status == IRF_OK && field > count)
        return irf_fail(error, IRF_INVALID, "--signal is %zu, but %s has only %zu", field,
                        arguments->operand, count);
    if (status == IRF_OK && field > 0)
        irf_keep_field(coefficients, field - 1);
    return report(status, coefficients);
}
