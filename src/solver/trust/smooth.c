/* Generalised cross-validation: the penalty that minimises RMS residual / (M - trace H), where H
 * takes the samples to their fitted values.
 * G. H. Golub, M. Heath and G. Wahba, "Generalized cross-validation as a method for choosing a good
 * ridge parameter", Technometrics 21, 1979. */
#include "base/error.h"
#include "base/memory.h"
#include "base/work.h"
#include "sampling/moments/stand_in.h"
#include "solver/fit.h"
#include "solver/trust/freedom.h"

#include <math.h>

enum { RISES = 3, HALVINGS = 4, HEAVIEST = 2 };

typedef struct search {
    irf_plan *plan;
    irf_fit_request fit;
    irf_monitor monitor; /* the caller's; the fits inside report to relay_progress */
    int trials;
    double best_exponent, best_score, best_condition;
} search;

static int relay_progress(const irf_progress *progress, void *context)
{
    const search *s = context;
    (void)progress;
    return irf_monitor_report(&s->monitor, IRF_STAGE_SMOOTH, s->trials, NAN, NULL) != IRF_OK;
}

/* M - trace H, for the penalty that the plan is ready with. */
static irf_status find_freedom(const irf_plan *plan, double *residual, irf_error *error)
{
    irf_covariance covariance = {&plan->strategy, plan->verdict.condition,
                                 plan->options.max_iterations, false};
    irf_freedom freedom = {0};
    const irf_status status = irf_find_freedom(&covariance, 0, &freedom, error);
    *residual = freedom.residual;
    return status == IRF_OK && covariance.stalled ? IRF_NOT_CONVERGED : status;
}

/* The caller's `smooth` that puts 10^exponent on the scale where a degree's data weigh 1. */
static double smooth_at(const irf_plan *plan, double exponent)
{
    return pow(10, exponent) / plan->sampling.weight_scale * plan->sampling.weight_unit;
}

/* The score is infinite where the penalty is too light for a fit that can be trusted. */
static irf_status try_exponent(search *s, double exponent, double *score, irf_error *error)
{
    irf_plan *plan = s->plan;
    irf_report report = IRF_REPORT_INIT;
    double freedom = 0, rms = 0;
    *score = INFINITY;
    s->trials++;
    irf_status status =
        irf_plan_set_penalty(plan, smooth_at(plan, exponent), plan->options.ridge, error);
    if (status == IRF_OK)
        status = irf_run_fit(plan, &s->fit, false, &report, error);
    if (status == IRF_OK)
        status = find_freedom(plan, &freedom, error);
    if (s->trials > 1 && (status == IRF_UNDETERMINED || status == IRF_NOT_CONVERGED))
        return IRF_OK;
    if (status != IRF_OK)
        return status == IRF_NOT_CONVERGED ? IRF_OK : status;
    for (size_t i = 0; i < s->fit.signal_count; i++)
        rms = hypot(rms, s->fit.rms[i]);
    /* With less freedom than this, both terms of the ratio are rounding. */
    if (freedom > 1e-3)
        *score = rms / freedom;
    if (isfinite(*score) && *score <= s->best_score) {
        s->best_score = *score;
        s->best_exponent = exponent;
        s->best_condition = report.condition_estimate;
    }
    return IRF_OK;
}

/* By decades, from a penalty that flattens degree 1 to one that the highest degree cannot feel. */
static irf_status scan(search *s, irf_error *error)
{
    const double top = s->plan->sampling.bandlimit;
    const int lightest = (int)floor(-8 - 4 * log10(top));
    double previous = INFINITY, score = 0;
    irf_status status = IRF_OK;
    for (int exponent = HEAVIEST, rises = 0;
         status == IRF_OK && exponent >= lightest && isfinite(score); exponent--) {
        status = try_exponent(s, exponent, &score, error);
        /* A rise counts only once the penalty has let go of most degrees. */
        rises = score > previous && exponent < 2 - 4 * log10(top) ? rises + 1 : 0;
        if (rises == RISES)
            break;
        previous = score;
    }
    return status;
}

/* Halves the step around the best exponent so far. */
static irf_status narrow(search *s, irf_error *error)
{
    irf_status status = IRF_OK;
    for (int halvings = 1; status == IRF_OK && halvings <= HALVINGS; halvings++) {
        const double centre = s->best_exponent, step = ldexp(1, -halvings);
        double score = 0;
        status = try_exponent(s, centre + step, &score, error);
        if (status == IRF_OK && s->best_exponent == centre)
            status = try_exponent(s, centre - step, &score, error);
    }
    return status;
}

/* Where the samples leave a gap the score may hardly change over many decades, while the fit in the
 * gap grows wild. So an ill-conditioned choice gives way to heavier penalties, for as long as their
 * scores are within one standard error of the least. */
static irf_status steady(search *s, irf_error *error)
{
    const irf_plan *plan = s->plan;
    const double limit = s->best_score * (1 + 1 / sqrt(2 * (double)plan->sampling.samples_used));
    irf_status status = IRF_OK;
    for (double score = 0; status == IRF_OK && score <= limit &&
                           s->best_condition > IRF_CONDITION_WARN && s->best_exponent < HEAVIEST;) {
        s->best_score = limit;
        status = try_exponent(s, s->best_exponent + 0.5, &score, error);
    }
    return status;
}

static irf_status run_search(search *s, irf_error *error)
{
    irf_plan *plan = s->plan;
    const irf_options options = plan->options;
    plan->options.passes = 0;
    plan->options.tolerance = fmax(options.tolerance, 1e-9);
    plan->monitor = (irf_monitor){relay_progress, s, 0};
    /* No trial is worth reading the samples again. */
    irf_stand_in *moments = irf_sampling_moments(&plan->sampling);
    const irf_reread_callback reread = moments ? moments->reader.reread : NULL;
    if (moments)
        moments->reader.reread = NULL;
    irf_status status = scan(s, error);
    if (status == IRF_OK && isfinite(s->best_score))
        status = narrow(s, error);
    if (status == IRF_OK && isfinite(s->best_score))
        status = steady(s, error);
    if (moments)
        moments->reader.reread = reread;
    plan->options = options;
    plan->monitor = s->monitor;
    if (status == IRF_OK && !isfinite(s->best_score))
        status = irf_fail(error, IRF_UNDETERMINED,
                          "cross-validation found no penalty that gives a fit; set one yourself");
    if (status == IRF_OK)
        return irf_plan_set_penalty(plan, smooth_at(plan, s->best_exponent), options.ridge, error);
    (void)irf_plan_set_penalty(plan, options.smooth, options.ridge, NULL);
    return status;
}

static irf_status choose_smooth(irf_plan *plan, irf_fit_request fit, double *smooth,
                                irf_error *error)
{
    irf_status status = irf_validate_signals(plan, &fit, error);
    if (status != IRF_OK)
        return status;
    if (!smooth)
        return irf_fail(error, IRF_INVALID, "the place for the result is NULL");
    search s = {.plan = plan, .fit = fit, .monitor = plan->monitor, .best_score = INFINITY};
    s.fit.rms = irf_allocate(fit.signal_count, sizeof(double));
    irf_work work;
    status =
        s.fit.rms ? irf_begin_work(&work, plan->options.threads, error) : irf_out_of_memory(error);
    if (status == IRF_OK) {
        status = run_search(&s, error);
        irf_end_work(&work);
    }
    if (status == IRF_OK)
        *smooth = plan->options.smooth;
    irf_release(s.fit.rms);
    return status;
}

irf_status irf_choose_smooth_real(irf_plan *plan, size_t signal_count, const double *values,
                                  double *smooth, irf_error *error)
{
    return choose_smooth(plan, (irf_fit_request){.signal_count = signal_count, .values = values},
                         smooth, error);
}

irf_status irf_choose_smooth_complex(irf_plan *plan, size_t signal_count, const irf_complex *values,
                                     double *smooth, irf_error *error)
{
    return choose_smooth(plan,
                         (irf_fit_request){.signal_count = signal_count,
                                           .is_complex = 1,
                                           .values = (const double *)values},
                         smooth, error);
}
