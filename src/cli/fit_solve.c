/* The calls to the library that take `irf fit` from its samples to its results. */
#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "cli/fit_job.h"
#include "cli/progress.h"

#include <math.h>

static int follow_progress(const irf_progress *progress, void *context)
{
    cli_fit_job *job = context;
    if (progress->stage == IRF_STAGE_SOLVE && progress->signal == job->shown_signal &&
        progress->iteration > 0 && !isnan(progress->residual) &&
        job->history_count < CLI_MAX_HISTORY)
        job->history[job->history_count++] = progress->residual;
    return cli_library_progress(progress, NULL);
}

irf_status cli_allocate_fit(cli_fit_job *job, irf_error *error)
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

static irf_status make_plan(cli_fit_job *job, irf_plan **plan, irf_error *error)
{
    const int bandlimit = job->coefficients.bandlimit;
    const irf_points points = irf_sample_points(&job->samples);
    const char *name = cli_text(job->arguments, "partition", NULL);
    irf_partition *partition = NULL;
    irf_status status =
        name ? irf_partition_create(&partition, name, bandlimit, &points, error) : IRF_OK;
    irf_options with_partition = job->options;
    with_partition.partition = partition;
    with_partition.progress = follow_progress;
    with_partition.progress_context = job;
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

irf_status cli_solve_fit(cli_fit_job *job, irf_error *error)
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
