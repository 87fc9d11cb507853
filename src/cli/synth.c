/* irf synth: the values of coefficients at points or on a grid. */
#include "base/error.h"
#include "cli/frame/console.h"
#include "cli/options/derivatives.h"
#include "cli/options/files.h"
#include "cli/results/deviations.h"
#include "cli/results/field_words.h"
#include "cli/results/new_samples.h"
#include "cli/results/outputs.h"
#include "io/fields.h"

#include <math.h>
#include <string.h>

static const cli_option options[] = {
    {"points", CLI_TEXT, "FILE",
     .help = "any file of samples or points; a surface keeps its faces"},
    {"grid", CLI_NUMBER, "DEGREES",
     "the centres of cells of this size, from north to south and eastward from longitude 0",
     .least = 1e-4, .most = 180},
    {"nodes", CLI_FLAG, .help = "the grid's corners instead, with both poles and both 0 and 360"},
    {"pol", CLI_FLAG, .help = "the file's three signals are T, E and B: write I, Q and U"},
    {"errors", CLI_FLAG,
     .help =
         "write the standard deviation at each point instead, from the draws of irf fit --draws"},
    {.group = cli_derivative_options},
    {.group = cli_output_options},
    {.group = cli_truncation_options},
    {.group = cli_convention_options},
    {.group = cli_point_options},
    {.group = cli_input_format_options},
    {0},
};

static irf_status make_grid(double step, bool at_nodes, irf_samples *samples, irf_error *error)
{
    const size_t cells = (size_t)round(180 / step);
    if (fabs((double)cells * step - 180) > 1e-6)
        cli_warn("%g degrees does not divide 180; the grid's step is %.8g", step,
                 180 / (double)cells);
    const size_t rows = cells + at_nodes, columns = 2 * cells + at_nodes;
    const double offset = at_nodes ? 0 : 0.5;
    const irf_status status = cli_allocate_points(samples, (double)rows * (double)columns, error);
    for (size_t p = 0; status == IRF_OK && p < samples->count; p++) {
        const size_t row = p / columns, column = p % columns;
        samples->theta[p] = ((double)row + offset) / (double)cells * M_PI;
        samples->phi[p] = ((double)column + offset) / (double)cells * M_PI;
    }
    return status;
}

static irf_status synthesize(const irf_coefficients *coefficients, irf_samples *samples,
                             irf_error *error)
{
    const irf_points points = {samples->count, samples->theta, samples->phi, NULL};
    samples->kind = coefficients->kind;
    const irf_status status =
        cli_allocate_values(samples, coefficients->signal_count, coefficients->is_complex, error);
    return status == IRF_OK ? irf_evaluate_fields(coefficients, &points, samples->values, error)
                            : status;
}

static irf_status save(const cli_arguments *arguments, const irf_coefficients *coefficients,
                       irf_samples samples, irf_error *error)
{
    if (*samples.frame.text && *coefficients->frame.text &&
        strcmp(samples.frame.text, coefficients->frame.text) != 0)
        cli_warn(
            "the points are in the frame %s, but the values are in the coefficients' frame %s: "
            "irf rotates nothing",
            samples.frame.text, coefficients->frame.text);
    if (*coefficients->frame.text)
        samples.frame = coefficients->frame;
    samples.names = coefficients->names;
    samples.units = coefficients->units;
    samples.weights = NULL; /* they belong to the measurements, not to these values */
    const irf_status status = cli_save_samples(arguments, &samples, NULL, error);
    if (status == IRF_OK)
        cli_say("Wrote %s%s to degree %d at %zu point%s to %s",
                cli_has(arguments, "errors") ? "the standard deviation of " : "",
                cli_count_fields(coefficients->kind, samples.signal_count, samples.is_complex),
                coefficients->bandlimit - 1, samples.count, cli_plural(samples.count),
                cli_output_name(cli_text(arguments, "output", "-")));
    cli_json_field_kind(coefficients->kind);
    return status;
}

static irf_status check_options(const cli_arguments *arguments, irf_error *error)
{
    const char *path = cli_text(arguments, "output", "-");
    if (!cli_has(arguments, "points"))
        cli_warn_unused(arguments, "columns ", "without --points");
    irf_status status = cli_require_one(arguments, "points", "grid", error);
    if (status == IRF_OK)
        status = cli_exclude(arguments, "points", "nodes", error);
    if (status == IRF_OK)
        status = cli_check_derivative_options(arguments, error);
    if (status == IRF_OK)
        status = cli_check_file_options(arguments, error);
    return status == IRF_OK ? cli_check_outputs(arguments, &path, 1, error) : status;
}

static irf_status run(const cli_arguments *arguments, irf_error *error)
{
    const irf_format *format = NULL;
    irf_coefficients coefficients = {0};
    irf_samples samples = {0};
    irf_status status = check_options(arguments, error);
    if (status == IRF_OK)
        status = cli_load_coefficients(arguments, false, &coefficients, error);
    cli_warn_if_polarised(arguments, &coefficients);
    if (status == IRF_OK && cli_has(arguments, "errors") && !coefficients.draws)
        status =
            irf_fail(error, IRF_INVALID,
                     "--errors needs draws, and %s has none%s; fit with --draws 200 -o FILE.h5",
                     arguments->operand,
                     coefficients.sigma
                         ? ": its standard errors do not say how the coefficients vary together"
                         : "");
    if (status == IRF_OK)
        status = cli_apply_derivative(arguments, &coefficients, error);
    if (status == IRF_OK)
        status = irf_output_format(cli_text(arguments, "output", "-"),
                                   cli_text(arguments, "format", NULL), IRF_FILE_SAMPLES,
                                   coefficients.is_complex, &format, error);
    if (status == IRF_OK && cli_has(arguments, "points"))
        status = cli_read_points(arguments, &samples, error);
    else if (status == IRF_OK)
        status = make_grid(cli_number(arguments, "grid", 1), cli_has(arguments, "nodes"), &samples,
                           error);
    if (status == IRF_OK)
        status = cli_has(arguments, "errors")
                     ? cli_synthesize_deviations(&coefficients, &samples, error)
                     : synthesize(&coefficients, &samples, error);
    if (status == IRF_OK)
        status = save(arguments, &coefficients, samples, error);
    irf_samples_release(&samples);
    irf_coefficients_release(&coefficients);
    return status;
}

const cli_command cli_synth_command = {
    .name = "synth",
    .summary = "evaluate coefficients at points or on a grid",
    .usage = "COEFFICIENTS (--points FILE | --grid DEGREES) [-o FILE] [options]",
    .description = "Evaluates every signal of a coefficient file. A file that irf wrote carries "
                   "its convention; give --norm and --csphase for other SHTOOLS text. --columns "
                   "and --angles describe the file of points.",
    .examples = "irf synth heights.sh --grid 2 -o map.csv\n"
                "irf synth wind.h5 --vorticity --radius 6371e3 --grid 1 -o vorticity.nc\n"
                "irf synth cortex.h5 --points lh.sphere -o lh.smooth --format freesurfer",
    .operand = "COEFFICIENTS",
    .options = options,
    .run = run,
};
