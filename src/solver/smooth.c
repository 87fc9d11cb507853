/* Generalised cross-validation: the penalty that
 * minimises RMS residual / (M - trace H), where H takes the samples to their fitted values. */
#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "base/random.h"
#include "solver/fit.h"
#include "solver/preconditioners/direct.h"
#include "solver/vectors.h"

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
    irf_fit fit;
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
    const irf_sampling *sampling = &s->fit.plan->sampling;
    irf_random random;
    irf_random_seed(&random, 0, 1);
    for (size_t i = 0; i < s->probe_count * sampling->points.count; i++) {
        const double weight = irf_weight(sampling, i % sampling->points.count);
        const double sign = irf_random_uniform(&random, -1, 1) < 0 ? -1 : 1;
        s->probes[i] = weight > 0 ? sign / sqrt(weight) : 0;
    }
}

/* M - trace H, for the penalty that the plan is ready with. */
static irf_status find_freedom(search *s, double *freedom, irf_error *error)
{
    irf_plan *plan = s->fit.plan;
    if (plan->preconditioner.type == &irf_direct && plan->dimension <= EXACT_DIMENSION) {
        double trace = 0;
        const irf_status status =
            irf_direct_influence(plan->preconditioner.state, plan, &trace, error);
        *freedom = (double)plan->samples_used - trace;
        return status;
    }
    const irf_points *points = &plan->sampling.points;
    irf_report report = IRF_REPORT_INIT;
    const irf_status status =
        irf_run_fit(&(irf_fit){plan, s->probe_count, 1, s->probes, NULL, s->probe_residuals, NULL},
                    &report, error);
    *freedom = 0;
    for (size_t k = 0; status == IRF_OK && k < s->probe_count; k++)
        *freedom += plan->sampling.weight_scale / (double)s->probe_count *
                    irf_dot(irf_plan_threads(plan), points->count, s->probes + k * points->count,
                            s->probe_residuals + k * points->count, points->weights);
    return status;
}

/* The caller's `smooth` that puts 10^exponent on the scale where a degree's data weigh 1. */
static double smooth_at(const irf_plan *plan, double exponent)
{
    return pow(10, exponent) / plan->sampling.weight_scale * plan->weight_unit;
}

/* The score is infinite where the penalty is too light for a fit that can be trusted. */
static irf_status try_exponent(search *s, double exponent, double *score, irf_error *error)
{
    irf_plan *plan = s->fit.plan;
    irf_report report = IRF_REPORT_INIT;
    double freedom = 0, rms = 0;
    *score = INFINITY;
    s->trials++;
    irf_status status =
        irf_plan_set_penalty(plan, smooth_at(plan, exponent), plan->options.ridge, error);
    if (status == IRF_OK)
        status = irf_run_fit(&s->fit, &report, error);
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
    const double top = s->fit.plan->sampling.bandlimit;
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
    const irf_plan *plan = s->fit.plan;
    const double limit = s->best_score * (1 + 1 / sqrt(2 * (double)plan->samples_used));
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
    irf_plan *plan = s->fit.plan;
    const irf_options options = plan->options;
    plan->options.passes = 0;
    plan->options.tolerance = fmax(options.tolerance, 1e-9);
    plan->sampling.monitor = (irf_monitor){relay_progress, s, 0};
    draw_probes(s);
    irf_status status = scan(s, error);
    if (status == IRF_OK && isfinite(s->best_score))
        status = narrow(s, error);
    if (status == IRF_OK && isfinite(s->best_score))
        status = steady(s, error);
    plan->options = options;
    plan->sampling.monitor = s->monitor;
    if (status == IRF_OK && !isfinite(s->best_score))
        status = irf_fail(error, IRF_UNDETERMINED,
                          "cross-validation found no penalty that gives a fit; set one yourself");
    if (status == IRF_OK)
        return irf_plan_set_penalty(plan, smooth_at(plan, s->best_exponent), options.ridge, error);
    (void)irf_plan_set_penalty(plan, options.smooth, options.ridge, NULL);
    return status;
}

static irf_status choose_smooth(irf_fit fit, double *smooth, irf_error *error)
{
    if (!fit.plan || !fit.values || !smooth || fit.signal_count == 0)
        return irf_fail(error, IRF_INVALID,
                        "the plan, the values or the result is NULL, or there is no signal");
    const size_t points = fit.plan->sampling.points.count, wanted = 1 + PROBE_SAMPLES / points;
    search s = {.fit = fit,
                .monitor = fit.plan->sampling.monitor,
                .probe_count = wanted < MAX_PROBES ? wanted : MAX_PROBES,
                .best_score = INFINITY};
    s.probes = irf_allocate_uncleared(2 * s.probe_count, points * sizeof(double));
    s.fit.rms = irf_allocate(fit.signal_count, sizeof(double));
    irf_status status = s.probes && s.fit.rms ? IRF_OK : irf_out_of_memory(error);
    if (status == IRF_OK) {
        s.probe_residuals = s.probes + s.probe_count * points;
        const int blas_threads = irf_serial_blas_begin();
        status = run_search(&s, error);
        irf_serial_blas_end(blas_threads);
    }
    if (status == IRF_OK)
        *smooth = fit.plan->options.smooth;
    irf_release(s.probes);
    irf_release(s.fit.rms);
    return status;
}

irf_status irf_choose_smooth_real(irf_plan *plan, size_t signal_count, const double *values,
                                  double *smooth, irf_error *error)
{
    return choose_smooth((irf_fit){plan, signal_count, 1, values, NULL, NULL, NULL}, smooth, error);
}

irf_status irf_choose_smooth_complex(irf_plan *plan, size_t signal_count, const irf_complex *values,
                                     double *smooth, irf_error *error)
{
    return choose_smooth((irf_fit){plan, signal_count, 2, (const double *)values, NULL, NULL, NULL},
                         smooth, error);
}
