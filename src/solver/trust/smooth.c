/* Generalised cross-validation: the penalty that minimises RMS residual / (M - trace H), where H
 * takes the samples to their fitted values.
 * G. H. Golub, M. Heath and G. Wahba, "Generalized cross-validation as a method for choosing a good
 * ridge parameter", Technometrics 21, 1979. */
#include "base/error.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/work.h"
#include "harmonics/vectors.h"
#include "solver/fit.h"

#include <math.h>

enum {
    EXACT_DIMENSION = 64 * 64,
    MAX_PROBES = 32,
    PROBE_SAMPLES = 40000,
    RISES = 3,
    HALVINGS = 4,
    HEAVIEST = 2
};

typedef struct search {
    irf_plan *plan;
    irf_fit_request fit;
    irf_monitor monitor; /* the caller's; the fits inside report to relay_progress */
    int trials;
    /* Random signals for Hutchinson's estimate of the trace, the same for every penalty. */
    size_t probe_count;
    double *probes, *probe_residuals;
    double best_exponent, best_score, best_condition;
} search;

static int relay_progress(const irf_progress *progress, void *context)
{
    const search *s = context;
    (void)progress;
    return irf_monitor_report(&s->monitor, IRF_STAGE_SMOOTH, s->trials, NAN, NULL) != IRF_OK;
}

static void draw_probes(search *s)
{
    const irf_sampling *sampling = &s->plan->sampling;
    irf_random random;
    irf_random_seed(&random, 0, 1);
    for (size_t i = 0; i < s->probe_count * irf_rows(&s->plan->system.design); i++) {
        const double weight = irf_weight(sampling, i % sampling->points.count);
        const double sign = irf_random_uniform(&random, -1, 1) < 0 ? -1 : 1;
        s->probes[i] = weight > 0 ? sign / sqrt(weight) : 0;
    }
}

/* trace H = trace A^-1 (A - penalty) */
static irf_status exact_freedom(const irf_factorisation *factor, double *freedom, irf_error *error)
{
    const irf_system *system = factor->system;
    const irf_design *design = &system->design;
    double *variances = irf_allocate(irf_length(system), sizeof *variances);
    const irf_status status = variances ? irf_factorisation_variances(factor, variances, error)
                                        : irf_out_of_memory(error);
    *freedom =
        (double)design->sampling->samples_used * design->basis->components - (double)factor->size;
    if (status == IRF_OK && system->penalty.weights)
        *freedom += irf_dot(1, irf_length(system), variances, system->penalty.weights, NULL);
    irf_release(variances);
    return status;
}

/* M - trace H, for the penalty that the plan is ready with. */
static irf_status find_freedom(search *s, double *freedom, irf_error *error)
{
    irf_plan *plan = s->plan;
    const irf_factorisation *factor = irf_strategy_factor(&plan->strategy);
    if (factor && factor->size <= EXACT_DIMENSION)
        return exact_freedom(factor, freedom, error);
    const irf_points *points = &plan->sampling.points;
    const irf_fit_request probes = {
        .signal_count = s->probe_count, .values = s->probes, .residuals = s->probe_residuals};
    irf_report report = IRF_REPORT_INIT;
    const irf_status status = irf_run_fit(plan, &probes, false, &report, error);
    *freedom = 0;
    for (size_t k = 0; status == IRF_OK && k < s->probe_count * plan->basis.components; k++)
        *freedom += plan->sampling.weight_scale / (double)s->probe_count *
                    irf_dot(plan->options.threads, points->count, s->probes + k * points->count,
                            s->probe_residuals + k * points->count, points->weights);
    return status;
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
        status = find_freedom(s, &freedom, error);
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
    draw_probes(s);
    irf_status status = scan(s, error);
    if (status == IRF_OK && isfinite(s->best_score))
        status = narrow(s, error);
    if (status == IRF_OK && isfinite(s->best_score))
        status = steady(s, error);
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
    if (!plan || !fit.values || !smooth || fit.signal_count == 0)
        return irf_fail(error, IRF_INVALID,
                        "the plan, the values or the result is NULL, or there is no signal");
    const size_t points = irf_rows(&plan->system.design), wanted = 1 + PROBE_SAMPLES / points;
    search s = {.plan = plan,
                .fit = fit,
                .monitor = plan->monitor,
                .probe_count = wanted < MAX_PROBES ? wanted : MAX_PROBES,
                .best_score = INFINITY};
    s.probes = irf_allocate_uncleared(2 * s.probe_count, points * sizeof(double));
    s.fit.rms = irf_allocate(fit.signal_count, sizeof(double));
    irf_work work;
    irf_status status = s.probes && s.fit.rms ? irf_begin_work(&work, plan->options.threads, error)
                                              : irf_out_of_memory(error);
    if (status == IRF_OK) {
        s.probe_residuals = s.probes + s.probe_count * points;
        status = run_search(&s, error);
        irf_end_work(&work);
    }
    if (status == IRF_OK)
        *smooth = plan->options.smooth;
    irf_release(s.probes);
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
