/* irf fit: coefficients from samples. */
#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "cli/console.h"
#include "cli/file_options.h"
#include "cli/fit_job.h"
#include "cli/progress.h"
#include "cli/solver_options.h"

#include <math.h>
#include <string.h>

static const char *automatic(size_t index)
{
    return index == 0 ? "auto" : NULL;
}

static const cli_option options[] = {
    {"lmax", CLI_INTEGER, "N", "fit degrees 0 to N", .most = 1e9},
    {"bandlimit", CLI_INTEGER, "L", "the same as --lmax L-1", .least = 1},
    {.group = cli_output_options},
    {"residuals", CLI_TEXT, "FILE", .help = "write data minus fit at each sample"},
    {"plot", CLI_TEXT, "FIGURE",
     .help = "draw the map, residuals, spectrum and convergence in a .png, .svg or .pdf file"},
    {"signal", CLI_INTEGER, "N", "the signal that the figure shows (default 1)", .least = 1},
    {.group = cli_convention_options},
    {.group = cli_point_options},
    {.group = cli_value_options},
    {.group = cli_input_format_options},
    {"smooth", CLI_NUMBER, "X|auto",
     "add X (l(l+1))^2 |a_lm|^2 to the weighted sum of squares; auto chooses X by generalised "
     "cross-validation",
     .choices = automatic},
    {"ridge", CLI_NUMBER, "X", .help = "add X |a_lm|^2 to it"},
    {"engine", CLI_TEXT, "NAME", "the engine", .choices = cli_engine_name},
    {"method", CLI_TEXT, "NAME", "the direct solve, or the preconditioner of conjugate gradients",
     .choices = cli_method_name},
    {"partition", CLI_TEXT, "NAME", "the blocks of a pass", .choices = cli_partition_name},
    {"passes", CLI_INTEGER, "N", "run exactly N plain IRF passes from zero, as in the paper",
     .least = 1},
    {"tol", CLI_NUMBER, "T",
     "stop when the normal equations' relative residual is below T (default 1e-12)", .least = 1e-30,
     .most = 1},
    {"max-iterations", CLI_INTEGER, "N", "give up after N iterations (default 2000)", .least = 1},
    {0},
};

static int follow_progress(const irf_progress *progress, void *context)
{
    cli_fit_job *job = context;
    if (progress->stage == IRF_STAGE_SOLVE && progress->signal == job->shown_signal &&
        progress->iteration > 0 && !isnan(progress->residual) &&
        job->history_count < CLI_MAX_HISTORY)
        job->history[job->history_count++] = progress->residual;
    return cli_library_progress(progress, NULL);
}

static void read_options(cli_fit_job *job)
{
    const cli_arguments *arguments = job->arguments;
    job->coefficients.bandlimit = cli_bandlimit(arguments);
    job->chooses_smooth = strcmp(cli_text(arguments, "smooth", ""), "auto") == 0;
    job->report = (irf_report)IRF_REPORT_INIT;
    job->options = (irf_options){
        .size = sizeof(irf_options),
        .engine = (irf_engine)cli_choice(arguments, "engine", IRF_ENGINE_AUTO),
        .method = (irf_method)cli_choice(arguments, "method", IRF_METHOD_AUTO),
        .passes = cli_integer(arguments, "passes", 0),
        .max_iterations = cli_integer(arguments, "max-iterations", 0),
        .tolerance = cli_number(arguments, "tol", 0),
        .smooth = cli_number(arguments, "smooth", 0),
        .ridge = cli_number(arguments, "ridge", 0),
        .progress = follow_progress,
        .progress_context = job,
    };
    if (job->options.passes && (job->options.method != IRF_METHOD_AUTO ||
                                cli_has(arguments, "tol") || cli_has(arguments, "max-iterations")))
        cli_warn("--method, --tol and --max-iterations do nothing with --passes");
}

static irf_status read_samples(cli_fit_job *job, irf_error *error)
{
    const cli_arguments *arguments = job->arguments;
    const irf_samples *samples = &job->samples;
    irf_input input = {0};
    irf_status status = irf_input_open(&input, arguments->operand, error);
    if (status == IRF_OK)
        status = cli_read_samples(arguments, &input, IRF_READ_VALUES, &job->samples, error);
    irf_input_close(&input);
    if (status == IRF_OK)
        status = cli_choose_fit_formats(job, error);
    if (status == IRF_OK && cli_has(arguments, "plot"))
        status = cli_pick_signal(arguments, samples->signal_count, &job->shown_signal, error);
    return status;
}

static irf_status allocate_results(cli_fit_job *job, irf_error *error)
{
    const irf_samples *samples = &job->samples;
    irf_coefficients *coefficients = &job->coefficients;
    const size_t bandlimit = (size_t)coefficients->bandlimit;
    const irf_status status =
        irf_check_size(coefficients->bandlimit, samples->count,
                       samples->signal_count * (samples->is_complex ? 2 : 1), &job->options, error);
    if (status != IRF_OK)
        return status;
    coefficients->signal_count = samples->signal_count;
    coefficients->is_complex = samples->is_complex;
    coefficients->names = samples->names;
    coefficients->values =
        irf_allocate_uncleared(samples->signal_count, bandlimit * bandlimit * sizeof(irf_complex));
    job->rms_residuals = irf_allocate(samples->signal_count, sizeof(double));
    return coefficients->values && job->rms_residuals ? IRF_OK : irf_out_of_memory(error);
}

static irf_status make_plan(const cli_fit_job *job, irf_plan **plan, irf_error *error)
{
    const int bandlimit = job->coefficients.bandlimit;
    const irf_points points = irf_sample_points(&job->samples);
    const char *name = cli_text(job->arguments, "partition", NULL);
    irf_partition *partition = NULL;
    irf_status status =
        name ? irf_partition_create(&partition, name, bandlimit, &points, error) : IRF_OK;
    irf_options with_partition = job->options;
    with_partition.partition = partition;
    if (status == IRF_OK)
        status = irf_plan_create(plan, bandlimit, &points, &with_partition, error);
    irf_partition_destroy(partition);
    return status;
}

static irf_status choose_smooth(cli_fit_job *job, irf_plan *plan, irf_error *error)
{
    const irf_samples *samples = &job->samples;
    double *smooth = &job->options.smooth;
    if (samples->is_complex)
        return irf_choose_smooth_complex(plan, samples->signal_count,
                                         (const irf_complex *)samples->values, smooth, error);
    return irf_choose_smooth_real(plan, samples->signal_count, samples->values, smooth, error);
}

/* Scaled, since the squares of residuals or the sum of weights may overflow. */
static double weighted_rms(const irf_samples *residuals, size_t signal)
{
    const size_t parts = residuals->is_complex ? 2 : 1, count = residuals->count * parts;
    const double *values = residuals->values + signal * count, *weights = residuals->weights;
    double largest = 0, heaviest = 0, squares = 0, total = 0;
    for (size_t i = 0; i < count; i++) {
        largest = fmax(largest, fabs(values[i]));
        heaviest = fmax(heaviest, weights ? weights[i / parts] : 1);
    }
    for (size_t i = 0; i < count && largest > 0; i++) {
        const double weight = weights ? weights[i / parts] / heaviest : 1;
        squares += weight * (values[i] / largest) * (values[i] / largest);
        total += weight / (double)parts;
    }
    return largest > 0 ? largest * sqrt(squares / total) : 0;
}

static irf_status fit_signals(cli_fit_job *job, irf_plan *plan, irf_error *error)
{
    const irf_samples *samples = &job->samples;
    const size_t signals = samples->signal_count;
    const bool needs_residuals =
        signals > 1 || cli_has(job->arguments, "residuals") || cli_has(job->arguments, "plot");
    double *residuals = needs_residuals ? samples->values : NULL;
    irf_complex *coefficients = job->coefficients.values;
    irf_report *report = &job->report;
    job->history_count = 0;
    const irf_status status =
        samples->is_complex
            ? irf_fit_complex(plan, signals, (const irf_complex *)samples->values, coefficients,
                              (irf_complex *)residuals, report, error)
            : irf_fit_real(plan, signals, samples->values, coefficients, residuals, report, error);
    if (status != IRF_OK && status != IRF_NOT_CONVERGED)
        return status;
    for (size_t s = 0; s < signals; s++)
        job->rms_residuals[s] = signals > 1 ? weighted_rms(samples, s) : report->rms_residual;
    if (job->history_count == 0)
        job->history[job->history_count++] = report->relative_residual;
    job->coefficients.fit = (irf_fit_record){.stop_reason = report->stop_reason,
                                             .iterations = report->iterations,
                                             .rms_residual = report->rms_residual,
                                             .condition_estimate = report->condition_estimate,
                                             .smooth = job->options.smooth,
                                             .ridge = job->options.ridge};
    return status;
}

static irf_status solve(cli_fit_job *job, irf_error *error)
{
    const double start = irf_seconds();
    irf_plan *plan = NULL;
    irf_status status = make_plan(job, &plan, error);
    if (status == IRF_OK && job->chooses_smooth)
        status = choose_smooth(job, plan, error);
    if (status == IRF_OK)
        status = fit_signals(job, plan, error);
    irf_plan_destroy(plan);
    job->seconds = irf_seconds() - start;
    return status;
}

static irf_status solve_and_save(cli_fit_job *job, irf_error *error)
{
    cli_report_problem(job);
    const irf_status outcome = solve(job, error);
    if (outcome == IRF_UNDETERMINED)
        cli_explain_refusal(job, error);
    if (outcome != IRF_OK && outcome != IRF_NOT_CONVERGED)
        return outcome;
    cli_report_fit(job);
    const irf_status status = cli_save_fit(job, error);
    if (status != IRF_OK || outcome == IRF_OK)
        return status;
    return irf_fail(error, outcome,
                    "not converged after %d iterations; the estimate is written, and marked so. "
                    "Raise --max-iterations, lower --lmax or add --smooth",
                    job->report.iterations);
}

static irf_status run(const cli_arguments *arguments, irf_error *error)
{
    cli_fit_job job = {.arguments = arguments};
    read_options(&job);
    irf_status status = cli_require_one(arguments, "lmax", "bandlimit", error);
    if (status == IRF_OK)
        status = cli_check_file_options(arguments, error);
    if (status == IRF_OK)
        status = cli_check_fit_outputs(arguments, error);
    /* A band-limit that is too large for any file need not wait for this one to load. */
    if (status == IRF_OK)
        status = irf_check_size(job.coefficients.bandlimit, 1, 1, &job.options, error);
    if (status == IRF_OK)
        status = read_samples(&job, error);
    if (status == IRF_OK)
        status = allocate_results(&job, error);
    if (status == IRF_OK)
        status = solve_and_save(&job, error);
    irf_release(job.rms_residuals);
    irf_release(job.coefficients.values);
    irf_samples_release(&job.samples);
    return status;
}

const cli_command cli_fit_command = {
    .name = "fit",
    .summary = "find coefficients from samples",
    .usage = "FILE (--lmax N | --bandlimit L) [-o FILE] [options]",
    .description =
        "Fits spherical harmonics by weighted least squares to a table, an HDF5 file, a HEALPix "
        "FITS map or a FreeSurfer surface. It chooses how to solve from the points, and the "
        "summary says what it chose.\n"
        "Every fit estimates its condition number. Above 1e3 it warns. Above 1e7 the samples do "
        "not determine the coefficients, and it refuses: lower --lmax, or use --smooth.",
    .examples = "irf fit heights.csv --lmax 12 -o heights.sh --plot heights.png\n"
                "irf fit survey.txt --columns lon,lat,value,sigma --lmax 30 --smooth auto\n"
                "irf fit lh.pial --points lh.sphere --lmax 30 -o cortex.h5",
    .operand = "FILE",
    .options = options,
    .run = run,
};
