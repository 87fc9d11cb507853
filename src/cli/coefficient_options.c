#include "cli/coefficient_options.h"

#include "cli/console.h"
#include "cli/file_options.h"

#include <math.h>
#include <string.h>

const char *cli_norm_name(size_t index)
{
    return IRF_NORM_4PI + index <= IRF_NORM_ORTHO ? irf_norm_name(IRF_NORM_4PI + index) : NULL;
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
        convention.norm = IRF_NORM_4PI + cli_choice(arguments, norm, 0);
    return convention;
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
