/* irf plot: a figure of samples, coefficients or an experiment's results. */
#include "base/error.h"
#include "cli/frame/console.h"
#include "cli/frame/interrupt.h"
#include "cli/options/files.h"
#include "cli/results/outputs.h"
#include "experiments/results.h"
#include "plot/sheets.h"

#include <string.h>

static const cli_option options[] = {
    {"output", CLI_TEXT, "FIGURE",
     "a .png, .svg or .pdf file (default: FILE's name with .png, in the working folder)",
     .letter = 'o'},
    {"signal", CLI_INTEGER, "N", "the signal to show (default 1)", .least = 1},
    {"keep-script", CLI_FLAG,
     .help = "also write the gnuplot script and data beside the figure, "
             "as .gp and .dat, for restyling"},
    {.group = cli_truncation_options},
    {.group = cli_convention_options},
    {.group = cli_point_options},
    {.group = cli_value_options},
    {.group = cli_field_options},
    {.group = cli_input_format_options},
    {0},
};

static void replace_extension(char result[PATH_MAX], const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    const size_t length =
        dot && dot > path && !strchr(dot, '/') ? (size_t)(dot - path) : strlen(path);
    (void)snprintf(result, PATH_MAX, "%.*s%s", (int)length, path, extension);
}

/* Options that only samples or only coefficients take settle what a bare table of numbers is. */
static irf_status identify(const cli_arguments *arguments, irf_input *input, irf_file_kind *kind,
                           irf_error *error)
{
    *kind = IRF_FILE_SAMPLES;
    if (cli_has(arguments, "columns") || cli_has(arguments, "points") ||
        cli_has(arguments, "vector") || cli_has(arguments, "extent"))
        return IRF_OK;
    if (cli_has(arguments, "norm") || cli_has(arguments, "csphase") || cli_bandlimit(arguments)) {
        *kind = IRF_FILE_COEFFICIENTS;
        return IRF_OK;
    }
    const irf_format *format = irf_find_format(cli_text(arguments, "input-format", ""));
    if (!format || (format->read_columns && format->read_coefficients))
        return irf_identify(input, kind, error);
    *kind = format->read_columns ? IRF_FILE_SAMPLES : IRF_FILE_COEFFICIENTS;
    return IRF_OK;
}

static irf_status draw_samples(const cli_arguments *arguments, irf_input *input, irf_figure *figure,
                               irf_error *error)
{
    irf_samples samples = {0};
    size_t signal = 0;
    cli_warn_unused(arguments, "lmax bandlimit norm csphase ", "for samples");
    irf_status status =
        cli_read_fields(arguments, input, 1, IRF_READ_VALUES_IF_ANY, &samples, error);
    if (status == IRF_OK)
        status = cli_pick_field(arguments, samples.kind, samples.signal_count, &signal, error);
    if (status == IRF_OK)
        status =
            irf_draw_samples(figure, cli_base_name(arguments->operand), &samples, signal, error);
    irf_samples_release(&samples);
    return status;
}

static irf_status draw_coefficients(const cli_arguments *arguments, irf_input *input,
                                    irf_figure *figure, irf_error *error)
{
    irf_coefficients coefficients = {0};
    size_t signal = 0;
    cli_warn_unused(arguments, "angles field missing ", "for coefficients");
    irf_status status = cli_forbid(arguments, "spin slice registration axes ",
                                   "is for samples, and these are coefficients", error);
    if (status == IRF_OK)
        status = cli_read_coefficients(arguments, input, false, &coefficients, error);
    cli_warn_if_polarised(arguments, &coefficients);
    if (status == IRF_OK)
        status =
            cli_pick_field(arguments, coefficients.kind, coefficients.signal_count, &signal, error);
    if (status == IRF_OK)
        status = irf_draw_coefficients(figure, cli_base_name(arguments->operand), &coefficients,
                                       signal, error);
    irf_coefficients_release(&coefficients);
    return status;
}

static irf_status draw_results(const cli_arguments *arguments, const irf_input *input,
                               const char *path, irf_error *error)
{
    if (cli_has(arguments, "keep-script"))
        cli_warn("--keep-script does not apply to results; an experiment keeps its own");
    cli_warn_unused(arguments, "signal angles field missing ", "for results");
    if (cli_forbid(arguments, "pol spin slice registration axes ", "does not apply to results",
                   error))
        return CLI_BAD_USAGE;
    if (!input->is_file)
        return irf_fail(error, IRF_INVALID, "give results as a file, not a pipe");
    cli_stop_at_once(false);
    return irf_plot_result_file(arguments->operand, path, error);
}

/* `paths` are the image's, then the script's and the data's or NULL. */
static irf_status save(irf_figure *figure, const char *const paths[3], irf_error *error)
{
    irf_output outputs[3] = {0};
    irf_status status = IRF_OK;
    for (size_t i = 0; i < 3 && paths[i] && status == IRF_OK; i++)
        status = cli_open_output(&outputs[i], paths[i], error);
    if (status == IRF_OK && paths[1])
        status = irf_figure_write_sources(figure, paths[0], &outputs[1], &outputs[2], error);
    if (status == IRF_OK)
        status = irf_figure_write(figure, &outputs[0], error);
    return cli_finish_outputs(outputs, 3, status, error);
}

static irf_status plot(const cli_arguments *arguments, const char *const paths[3], irf_error *error)
{
    static const char *const kinds[] = {"samples", "coefficients", "results"};
    irf_input input = {0};
    irf_figure figure = {0};
    irf_file_kind kind = IRF_FILE_SAMPLES;
    irf_status status = irf_input_open(&input, arguments->operand, error);
    if (status == IRF_OK)
        status = identify(arguments, &input, &kind, error);
    if (status == IRF_OK && kind == IRF_FILE_RESULTS) {
        status = draw_results(arguments, &input, paths[0], error);
    } else if (status == IRF_OK) {
        status = kind == IRF_FILE_SAMPLES ? draw_samples(arguments, &input, &figure, error)
                                          : draw_coefficients(arguments, &input, &figure, error);
        if (status == IRF_OK)
            status = save(&figure, paths, error);
    }
    if (status == IRF_OK) {
        cli_say("Drew the %s in %s", kinds[kind], cli_output_name(paths[0]));
        cli_json_text("content", kinds[kind]);
        cli_json_text("output", paths[0]);
    }
    irf_figure_release(&figure);
    irf_input_close(&input);
    return status;
}

static irf_status run(const cli_arguments *arguments, irf_error *error)
{
    char image[PATH_MAX], script[PATH_MAX], data[PATH_MAX];
    const bool is_piped = strcmp(arguments->operand, "-") == 0;
    replace_extension(image, is_piped ? "plot" : cli_base_name(arguments->operand), ".png");
    const char *path = cli_text(arguments, "output", image);
    replace_extension(script, path, ".gp");
    replace_extension(data, path, ".dat");
    const bool keeps = cli_has(arguments, "keep-script");
    const char *const paths[] = {path, keeps ? script : NULL, keeps ? data : NULL};

    if (irf_check_figure_name(path, error) != IRF_OK)
        return CLI_BAD_USAGE;
    if (keeps && strcmp(path, "-") == 0)
        return irf_fail(error, CLI_BAD_USAGE, "--keep-script needs the figure to be a file");
    irf_status status = cli_check_file_options(arguments, error);
    if (status == IRF_OK)
        status = cli_check_outputs(arguments, paths, 3, error);
    if (status == IRF_OK)
        status = irf_check_gnuplot(error);
    return status == IRF_OK ? plot(arguments, paths, error) : status;
}

const cli_command cli_plot_command = {
    .name = "plot",
    .summary = "draw samples, coefficients or results",
    .usage = "FILE [-o FIGURE] [options]",
    .description = "Draws samples as a map, coefficients as a map with their power by degree and "
                   "any errors, and "
                   "an experiment's results as its figure. A vector field is arrows over its "
                   "speed. Maps are in Mollweide's projection, "
                   "with longitude 0 in the middle and east to the right. Needs gnuplot.",
    .examples = "irf plot heights.csv -o samples.png\n"
                "irf plot heights.sh -o model.pdf --keep-script",
    .operand = "FILE",
    .options = options,
    .run = run,
};
