#include "cli/results/outputs.h"

#include "cli/frame/console.h"
#include "cli/frame/interrupt.h"
#include "cli/frame/progress.h"
#include "cli/options/files.h"
#include "io/coefficients/coefficients.h"
#include "io/containers/hdf5_file.h"

#include <string.h>

static irf_status spare_inputs(const char *const *paths, size_t count, const char *const *inputs,
                               size_t input_count, irf_error *error)
{
    irf_status status = irf_check_outputs(paths, count, inputs, input_count, error);
    for (size_t i = 0; i < input_count && status == IRF_OK; i++)
        if (inputs[i])
            status = irf_hdf5_check_outputs(inputs[i], paths, count, error);
    return status;
}

irf_status cli_check_outputs(const cli_arguments *arguments, const char *const *paths, size_t count,
                             irf_error *error)
{
    const char *named[] = {cli_text(arguments, "points", NULL), cli_text(arguments, "prior", NULL)};
    cli_stop_at_once(false);
    irf_status status = spare_inputs(paths, count, named, 2, error);
    if (status == IRF_OK && !arguments->command->operand_names)
        status = spare_inputs(paths, count, (const char *const *)arguments->operands,
                              arguments->operand_count, error);
    cli_stop_at_once(true);
    return status;
}

irf_status cli_open_output(irf_output *output, const char *path, irf_error *error)
{
    cli_progress_clear();
    if (strcmp(path, "-") != 0)
        cli_stop_at_once(false);
    return irf_output_open(output, path, error);
}

irf_status cli_finish_outputs(irf_output *outputs, size_t count, irf_status status,
                              irf_error *error)
{
    return irf_output_finish_all(outputs, count, cli_interrupted() ? IRF_CANCELLED : status, error);
}

irf_status cli_save_samples(const cli_arguments *arguments, const irf_samples *samples,
                            const char *comment, irf_error *error)
{
    const char *path = cli_text(arguments, "output", "-");
    const irf_sample_layout layout = {.format = cli_text(arguments, "format", NULL),
                                      .radians = cli_wants_radians(arguments),
                                      .comment = comment};
    irf_output output;
    irf_status status = cli_open_output(&output, path, error);
    if (status == IRF_OK)
        status = irf_write_samples(&output, samples, &layout, error);
    cli_json_number("samples", (double)samples->count);
    cli_json_text("output", path);
    return cli_finish_outputs(&output, 1, status, error);
}

const char *cli_describe_convention(const irf_format *format, bool is_complex,
                                    irf_convention convention, const char *flags)
{
    static char text[128];
    const irf_convention asked = convention;
    const bool is_real = irf_writes_real_terms(format, is_complex, &convention);
    if (flags && !is_real)
        cli_warn("%s apply only to real text; this output is orthonormal, with the "
                 "Condon-Shortley phase",
                 flags);
    else if (flags && (asked.norm != convention.norm || asked.csphase != convention.csphase))
        cli_warn("%s do not apply: the format %s is always %s, with no Condon-Shortley phase",
                 flags, format->name, irf_norm_name(convention.norm));
    cli_json_text("format", format->name);
    cli_json_text("norm", irf_norm_name(convention.norm));
    cli_json_boolean("csphase", convention.csphase);
    (void)snprintf(text, sizeof text, "%s; %s, %s, %s Condon-Shortley phase", format->name,
                   is_real ? "real" : "complex", irf_norm_name(convention.norm),
                   convention.csphase ? "with the" : "no");
    return text;
}

const char *cli_output_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard output" : path;
}

const char *cli_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : strcmp(path, "-") == 0 ? "standard input" : path;
}
