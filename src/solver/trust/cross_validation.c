#include "solver/trust/cross_validation.h"

#include "base/memory.h"
#include "sampling/moments/stand_in.h"
#include "solver/fit.h"
#include "solver/trust/freedom.h"

#include <cblas.h>
#include <math.h>

/* A score needs far fewer digits than coefficients do. This much of the step from the fit a decade
 * away leaves it right to about 1e-4. */
static const double REDUCTION = 1e-4;

/* That is about a quarter of a whole fit's iterations. So a trial that needs more than this has a
 * penalty too light for the fit to end within the default limit. */
enum { TRIAL_ITERATIONS = 500 };

enum { QUICK_FACTOR = 64 * 64 }; /* the unknowns that are factorised in a second */

static int relay_progress(const irf_progress *progress, void *context)
{
    const irf_cross_validation *series = context;
    (void)progress;
    return irf_monitor_report(&series->monitor, IRF_STAGE_SMOOTH, series->trials, NAN, NULL) !=
           IRF_OK;
}

bool irf_cross_validation_begin(irf_cross_validation *series, irf_plan *plan,
                                irf_fit_request signals)
{
    *series = (irf_cross_validation){
        .plan = plan, .fit = signals, .options = plan->options, .monitor = plan->monitor};
    plan->options.passes = 0;
    plan->options.tolerance = fmax(plan->options.tolerance, 1e-9);
    plan->options.max_iterations = (int)fmax(plan->options.max_iterations / 4.0, TRIAL_ITERATIONS);
    plan->monitor = (irf_monitor){relay_progress, series, 0};
    /* No trial is worth reading the samples again. */
    irf_stand_in *moments = irf_sampling_moments(&plan->sampling);
    if (moments) {
        series->reread = moments->reader.reread;
        moments->reader.reread = NULL;
    }
    series->fit.rms = irf_allocate(signals.signal_count, sizeof(double));
    series->fit.coefficients =
        irf_allocate(signals.signal_count, plan->basis.length * sizeof(irf_complex));
    return series->fit.rms && series->fit.coefficients;
}

void irf_cross_validation_end(irf_cross_validation *series)
{
    irf_stand_in *moments = irf_sampling_moments(&series->plan->sampling);
    if (moments)
        moments->reader.reread = series->reread;
    series->plan->options = series->options;
    series->plan->monitor = series->monitor;
    irf_release(series->fit.rms);
    irf_release(series->fit.coefficients);
}

double irf_smooth_at(const irf_plan *plan, double exponent)
{
    return pow(10, exponent) / plan->sampling.weight_scale * plan->sampling.weight_unit;
}

static bool reaches_gaps(const irf_plan *plan)
{
    const irf_preconditioner_type *type = plan->strategy.preconditioner.type;
    return type && type->reaches_gaps;
}

/* Whether the plan's penalty would take a long factorisation, or more iterations than are allowed.
 */
static bool is_too_slow(const irf_cross_validation *series)
{
    const irf_plan *plan = series->plan;
    return series->has_gaps && plan->basis.unknowns > QUICK_FACTOR &&
           irf_greatest_penalty(&plan->system.penalty, &plan->basis) < IRF_LIGHTEST_GAP_PENALTY;
}

/* M - trace H, for the penalty that the plan is ready with. */
static irf_status find_freedom(const irf_plan *plan, double *residual, irf_error *error)
{

    irf_covariance covariance = {.strategy = &plan->strategy,
                                 .condition = plan->verdict.condition,
                                 .max_iterations = plan->options.max_iterations};
    irf_freedom freedom = {0};
    /* Where weak signals converge with the rest, the tolerance need not allow for them. */
    const irf_status status =
        irf_find_freedom(&covariance, reaches_gaps(plan) ? REDUCTION : 0, &freedom, error);
    *residual = freedom.residual;
    return status == IRF_OK && covariance.stalled ? IRF_NOT_CONVERGED : status;
}

static void measure(const irf_cross_validation *series, irf_trial *trial)
{
    const size_t n = series->plan->basis.length;
    for (size_t s = 0; s < series->fit.signal_count; s++) {
        const irf_complex *above_mean = series->fit.coefficients + s * n + 1;
        trial->misfit = hypot(trial->misfit, series->fit.rms[s]);
        trial->spread =
            hypot(trial->spread, cblas_dznrm2((int)n - 1, above_mean, 1) / sqrt(4 * M_PI));
    }
}

irf_status irf_cross_validate(irf_cross_validation *series, irf_trial *trial, irf_error *error)
{
    irf_plan *plan = series->plan;
    const double decades =
        series->trials ? fabs(trial->exponent - series->last_exponent) : INFINITY;
    const double reduction = REDUCTION * pow(10, 1 - fmin(fmax(decades, 1), 4));
    irf_report report = IRF_REPORT_INIT;
    double freedom = 0;
    *trial = (irf_trial){.exponent = trial->exponent, .score = INFINITY};
    series->trials++;
    irf_status status = irf_plan_set_penalty(plan, irf_smooth_at(plan, trial->exponent),
                                             plan->options.ridge, error);
    if (status != IRF_OK || is_too_slow(series))
        return status;
    series->last_exponent = trial->exponent;
    status = irf_run_trial(plan, &series->fit, reduction, &report, error);
    series->has_gaps |= reaches_gaps(plan);
    if (status == IRF_OK)
        status = find_freedom(plan, &freedom, error);
    if (status == IRF_NOT_CONVERGED || (status == IRF_UNDETERMINED && series->trials > 1))
        return IRF_OK;
    if (status != IRF_OK)
        return status;
    measure(series, trial);
    trial->condition = report.condition_estimate;
    /* With less freedom than this, both terms of the ratio are rounding. */
    if (freedom > 1e-3)
        trial->score = trial->misfit / freedom;
    return IRF_OK;
}
