/* The calls to the library that take `irf fit` from its samples to its coefficients. */
#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "cli/fit/job.h"
#include "cli/frame/progress.h"
#include "cli/stream/fit.h"

#include <math.h>

/* The history is that of the figure's field, and of its last group. */
static int follow_progress(const irf_progress *progress, void *context)
{
    cli_fit_job *job = context;
    if (job->is_solved)
        return cli_progress("judging the fit: solve %zu, step %d", progress->signal + 1,
                            progress->iteration);
    if (progress->stage == IRF_STAGE_SOLVE && progress->signal == job->shown_field &&
        progress->iteration > 0 && !isnan(progress->residual) &&
        job->history_count < CLI_MAX_HISTORY)
        job->history[job->history_count++] = progress->residual;
    return cli_library_progress(progress, NULL);
}

static irf_status plan_group(cli_fit_job *job, cli_fit_group *group, irf_error *error)
{
    const int bandlimit = job->coefficients.bandlimit;
    const irf_points points = irf_sample_points(&job->samples);
    const char *name = cli_text(job->arguments, "partition", NULL);
    irf_options options = job->options;
    options.spin = group->signals.spin;
    options.progress = follow_progress;
    options.progress_context = job;
    irf_partition *partition = NULL;
    irf_status status = irf_check_size(
        bandlimit, job->stream ? 0 : points.count,
        group->signals.signal_count * (job->samples.is_complex ? 2 : 1), &options, error);
    if (status == IRF_OK && name)
        status =
            irf_partition_create(&partition, name, bandlimit, job->stream ? NULL : &points, error);
    options.partition = partition;
    if (status == IRF_OK)
        status = job->stream
                     ? cli_plan_from_moments(job, (size_t)(group - job->groups), &options, error)
                     : irf_plan_create(&group->plan, bandlimit, &points, &options, error);
    if (status == IRF_OK && job->prior)
        status =
            irf_plan_set_prior(group->plan, job->prior + group->signals.first * bandlimit, error);
    irf_partition_destroy(partition);
    return status;
}

irf_status cli_plan_fit(cli_fit_job *job, irf_error *error)
{
    irf_coefficients *coefficients = &job->coefficients;
    const double start = irf_seconds();
    irf_spin_group signals;
    while (irf_spin_group_at(coefficients->kind, coefficients->signal_count, job->group_count,
                             &signals)) {
        if (job->group_count == CLI_MAX_GROUPS)
            return irf_fail(
                error, IRF_INVALID,
                "%s holds several sets of I, Q and U; choose one with --field, or --slice",
                job->arguments->operand);
        cli_fit_group *group = &job->groups[job->group_count++];
        *group = (cli_fit_group){
            .signals = signals, .report = IRF_REPORT_INIT, .smooth = job->options.smooth};
        job->rms_count += signals.signal_count;
        const irf_status status = plan_group(job, group, error);
        if (status != IRF_OK)
            return status;
    }
    job->seconds = irf_seconds() - start;
    coefficients->values = irf_allocate_uncleared(
        coefficients->signal_count, irf_signal_size(coefficients) * sizeof(irf_complex));
    job->rms_residuals = irf_allocate(job->rms_count, sizeof(double));
    job->rms_is_bound = irf_allocate(job->rms_count, sizeof(int));
    return coefficients->values && job->rms_residuals && job->rms_is_bound
               ? cli_prepare_uncertainty(job, error)
               : irf_out_of_memory(error);
}

void cli_destroy_plans(cli_fit_job *job)
{
    for (size_t i = 0; i < job->group_count; i++) {
        irf_plan_destroy(job->groups[i].plan);
        job->groups[i].plan = NULL;
    }
}

static irf_status choose_smooth(const cli_fit_job *job, cli_fit_group *group, const double *values,
                                irf_error *error)
{
    const size_t count = group->signals.signal_count;
    if (job->samples.is_complex)
        return irf_choose_smooth_complex(group->plan, count, (const irf_complex *)values,
                                         &group->smooth, error);
    return irf_choose_smooth_real(group->plan, count, values, &group->smooth, error);
}

static irf_status fit_group(cli_fit_job *job, cli_fit_group *group, irf_error *error)
{
    const size_t first = group->signals.first;
    double *values = job->stream ? NULL : job->samples.values + first * job->samples.count;
    const irf_status status =
        job->chooses_smooth ? choose_smooth(job, group, values, error) : IRF_OK;
    if (status != IRF_OK)
        return status;
    const bool keeps_residuals =
        cli_has(job->arguments, "residuals") || cli_has(job->arguments, "plot");
    const irf_fit_request request = {
        .size = sizeof request,
        .signal_count = group->signals.signal_count,
        .is_complex = job->samples.is_complex,
        .values = values,
        .coefficients = job->coefficients.values + first * irf_signal_size(&job->coefficients),
        .residuals = keeps_residuals ? values : NULL,
        .rms = job->rms_residuals + job->current_group,
        .rms_is_bound = job->rms_is_bound + job->current_group,
    };
    job->history_count = 0;
    return irf_fit_signals(group->plan, &request, &group->report, error);
}

/* The names of the solver's choices are those of the later group. */
static irf_report worse_report(const irf_report *earlier, irf_report later)
{
    if (earlier->stop_reason == IRF_STOP_LIMIT)
        later.stop_reason = IRF_STOP_LIMIT;
    later.iterations = (int)fmax(earlier->iterations, later.iterations);
    later.refinements = (int)fmax(earlier->refinements, later.refinements);
    later.relative_residual = fmax(earlier->relative_residual, later.relative_residual);
    if (earlier->rms_residual > later.rms_residual)
        later.rms_is_bound = earlier->rms_is_bound;
    later.unrefined_error = fmax(earlier->unrefined_error, later.unrefined_error);
    later.rms_residual = fmax(earlier->rms_residual, later.rms_residual);
    later.condition_estimate = fmax(earlier->condition_estimate, later.condition_estimate);
    return later;
}

static void record_fit(cli_fit_job *job)
{
    const irf_report *report = &job->report;
    job->coefficients.fit = (irf_fit_record){.stop_reason = report->stop_reason,
                                             .iterations = report->iterations,
                                             .rms_residual = report->rms_residual,
                                             .condition_estimate = report->condition_estimate,
                                             .smooth = job->groups[0].smooth,
                                             .ridge = job->options.ridge,
                                             .lmin = job->options.lmin,
                                             .order_count = job->options.order_limit,
                                             .even_degrees = job->options.even_degrees};
    if (job->history_count == 0)
        job->history[job->history_count++] = report->relative_residual;
}

irf_status cli_solve_fit(cli_fit_job *job, irf_error *error)
{
    const double start = irf_seconds();
    for (size_t i = 0; i < job->group_count; i++) {
        cli_fit_group *group = &job->groups[i];
        job->current_group = i;
        const irf_status status = fit_group(job, group, error);
        job->report = i == 0 ? group->report : worse_report(&job->report, group->report);
        if (status != IRF_OK && status != IRF_NOT_CONVERGED)
            return status;
    }
    job->seconds += irf_seconds() - start;
    record_fit(job);
    job->is_solved = true;
    const irf_status status = cli_find_uncertainty(job, error);
    return status == IRF_OK && job->report.stop_reason == IRF_STOP_LIMIT ? IRF_NOT_CONVERGED
                                                                         : status;
}
