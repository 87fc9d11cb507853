/* The files that `irf fit` writes. */
#include "cli/results/outputs.h"
#include "base/error.h"
#include "cli/fit/job.h"
#include "cli/frame/console.h"
#include "cli/options/files.h"
#include "cli/stream/fit.h"
#include "plot/sheets.h"

#include <string.h>

static irf_status write_figure(const cli_fit_job *job, irf_output *output, irf_error *error)
{
    const irf_report *report = &job->report;
    char method[80], penalty[80] = "", caption[256];
    cli_describe_method(job, method, sizeof method);
    if (job->groups[0].smooth > 0 || job->options.ridge > 0)
        (void)snprintf(penalty, sizeof penalty, "; smooth %.3g, ridge %.3g", job->groups[0].smooth,
                       job->options.ridge);
    (void)snprintf(caption, sizeof caption, "%zu samples used, %zu dropped%s; condition %.3g%s%s",
                   job->samples.count,
                   job->samples.dropped_missing + job->samples.dropped_zero_weight, penalty,
                   report->condition_estimate,
                   report->condition_estimate > IRF_CONDITION_WARN ? " (ILL-CONDITIONED)" : "",
                   report->stop_reason == IRF_STOP_LIMIT ? "; NOT CONVERGED" : "");
    const irf_fit_sheet sheet = {
        .heading = cli_base_name(job->arguments->operand),
        .caption = caption,
        .coefficients = &job->coefficients,
        .draws = job->shown_draws.draws ? &job->shown_draws : NULL,
        .residuals = job->samples.theta ? &job->samples : NULL,
        .field = job->shown_field,
        .rms_residuals = job->rms_residuals + job->shown_field,
        .history = job->history,
        .history_count = job->history_count,
        .method = method,
    };
    irf_figure figure = {0};
    irf_status status = irf_draw_fit(&figure, &sheet, error);
    if (status == IRF_OK)
        status = irf_figure_write(&figure, output, error);
    irf_figure_release(&figure);
    return status;
}

static irf_status write_residuals(const cli_fit_job *job, irf_output *output, irf_error *error)
{
    const irf_sample_layout layout = {.radians = cli_wants_radians(job->arguments),
                                      .residuals = true,
                                      .comment = job->report.stop_reason == IRF_STOP_LIMIT
                                                     ? "data minus fit; NOT CONVERGED"
                                                     : "data minus fit"};
    return job->stream ? cli_stream_residuals(job, &layout, output, error)
                       : irf_write_samples(output, &job->samples, &layout, error);
}

static irf_status write_coefficients(const cli_fit_job *job, irf_output *output, irf_error *error)
{
    return irf_write_coefficients(output, &job->coefficients, job->format->name,
                                  cli_convention(job->arguments, "norm", "csphase"), error);
}

typedef irf_status (*output_writer)(const cli_fit_job *job, irf_output *output, irf_error *error);

enum { FIGURE, RESIDUALS, COEFFICIENTS, OUTPUT_COUNT };

static void list_paths(const cli_arguments *arguments, const char *paths[OUTPUT_COUNT])
{
    paths[FIGURE] = cli_text(arguments, "plot", NULL);
    paths[RESIDUALS] = cli_text(arguments, "residuals", NULL);
    paths[COEFFICIENTS] = cli_text(arguments, "output", "-");
}

irf_status cli_check_fit_outputs(const cli_arguments *arguments, irf_error *error)
{
    const char *paths[OUTPUT_COUNT];
    list_paths(arguments, paths);
    if (paths[FIGURE] && irf_check_figure_name(paths[FIGURE], error) != IRF_OK)
        return CLI_BAD_USAGE;
    irf_status status = cli_check_outputs(arguments, paths, OUTPUT_COUNT, error);
    if (status == IRF_OK && paths[FIGURE])
        status = irf_check_gnuplot(error);
    return status;
}

/* Only a format's writer knows all that it needs, so it is tried, on an output that goes nowhere.
 */
static irf_status rehearse_residuals(const cli_fit_job *job, const char *path, irf_error *error)
{
    irf_output nowhere;
    irf_status status = irf_output_open(&nowhere, "/dev/null", error);
    (void)snprintf(nowhere.path, sizeof nowhere.path, "%s", path);
    if (status == IRF_OK)
        status = write_residuals(job, &nowhere, error);
    irf_output_discard(&nowhere);
    return status;
}

static irf_status check_room_for_errors(const cli_fit_job *job, const char *path, irf_error *error)
{
    const irf_coefficient_limits *limits = job->format->limits;
    if (cli_has(job->arguments, "draws") && job->format != &irf_format_hdf5)
        return irf_fail(error, CLI_BAD_USAGE, "%s has no place for --draws; give -o FILE.h5",
                        cli_output_name(path));
    if (cli_has(job->arguments, "errors") && limits && limits->drops_sigma)
        return irf_fail(error, CLI_BAD_USAGE, "%s has no place for --errors; use .h5 or .txt",
                        cli_output_name(path));
    return IRF_OK;
}

irf_status cli_choose_fit_formats(cli_fit_job *job, irf_error *error)
{
    const char *paths[OUTPUT_COUNT];
    list_paths(job->arguments, paths);
    const bool is_complex = job->samples.is_complex;
    irf_status status =
        irf_output_format(paths[COEFFICIENTS], cli_text(job->arguments, "format", NULL),
                          IRF_FILE_COEFFICIENTS, is_complex, &job->format, error);
    if (status == IRF_OK)
        status =
            irf_check_coefficient_output(paths[COEFFICIENTS], job->format, &job->coefficients,
                                         cli_convention(job->arguments, "norm", "csphase"), error);
    if (status == IRF_OK)
        status = check_room_for_errors(job, paths[COEFFICIENTS], error);
    const irf_format *format = NULL;
    if (status == IRF_OK && paths[RESIDUALS])
        status =
            irf_output_format(paths[RESIDUALS], NULL, IRF_FILE_SAMPLES, is_complex, &format, error);
    /* The formats that take complex values take any samples. */
    if (status == IRF_OK && format && format->real_only)
        status = rehearse_residuals(job, paths[RESIDUALS], error);
    return status;
}

static void report_outputs(const cli_fit_job *job, const char *const paths[OUTPUT_COUNT])
{
    const cli_arguments *arguments = job->arguments;
    const bool has_flags = cli_has(arguments, "norm") || cli_has(arguments, "csphase");
    const char *convention = cli_describe_convention(job->format, job->coefficients.is_complex,
                                                     cli_convention(arguments, "norm", "csphase"),
                                                     has_flags ? "--norm and --csphase" : NULL);
    irf_notes notes = {0};
    irf_note_losses(paths[COEFFICIENTS], job->format, &job->coefficients, &notes);
    cli_show_notes(&notes);
    cli_say("coefficients  %s (%s)", cli_output_name(paths[COEFFICIENTS]), convention);
    if (paths[RESIDUALS])
        cli_say("residuals     %s", cli_output_name(paths[RESIDUALS]));
    if (paths[FIGURE])
        cli_say("figure        %s", cli_output_name(paths[FIGURE]));
    cli_json_text("output", paths[COEFFICIENTS]);
}

irf_status cli_save_fit(const cli_fit_job *job, irf_error *error)
{
    static const output_writer writers[OUTPUT_COUNT] = {write_figure, write_residuals,
                                                        write_coefficients};
    const char *paths[OUTPUT_COUNT];
    list_paths(job->arguments, paths);
    irf_output outputs[OUTPUT_COUNT] = {0};
    irf_status status = IRF_OK;
    /* Standard output goes last, since it cannot be taken back. */
    for (int is_standard = 0; is_standard < 2; is_standard++)
        for (size_t i = 0; i < OUTPUT_COUNT && status == IRF_OK; i++) {
            if (!paths[i] || (strcmp(paths[i], "-") == 0) != is_standard)
                continue;
            status = cli_open_output(&outputs[i], paths[i], error);
            if (status == IRF_OK)
                status = writers[i](job, &outputs[i], error);
        }
    status = cli_finish_outputs(outputs, OUTPUT_COUNT, status, error);
    if (status == IRF_OK)
        report_outputs(job, paths);
    return status;
}
