/* The search for the `smooth` that cross-validation scores best: by decades, and then by parabolas
 * through the best trial and its neighbours. */
#include "base/error.h"
#include "base/work.h"
#include "solver/fit.h"
#include "solver/trust/cross_validation.h"

#include <math.h>

enum {
    HEAVIEST = 2, /* the exponent that flattens even degree 1 */
    MAX_TRIALS = 96,
    CHEAP_UNKNOWNS = 32 * 32 /* up to which a trial takes milliseconds, so that many are made */
};

typedef struct search {
    irf_cross_validation series;
    bool is_thorough;
    irf_trial trials[MAX_TRIALS]; /* the first is the heaviest */
    int count;
    const irf_trial *best;
} search;

/* Points `trial` at the one of that exponent, and makes it if there is none. */
static irf_status try_exponent(search *s, double exponent, const irf_trial **trial,
                               irf_error *error)
{
    for (*trial = s->trials; *trial < s->trials + s->count; ++*trial)
        if ((*trial)->exponent == exponent)
            return IRF_OK;
    irf_trial *made = &s->trials[s->count++];
    made->exponent = exponent;
    const irf_status status = irf_cross_validate(&s->series, made, error);
    if (status == IRF_OK && (!s->best || made->score < s->best->score))
        s->best = made;
    return status;
}

/* Whether the fit swings far more in the gaps than the samples do. The heaviest trial is flat, so
 * its misfit is the samples' own spread. */
static bool is_wild(const search *s, const irf_trial *trial)
{
    return trial->condition > IRF_CONDITION_WARN && trial->spread > 2 * s->trials[0].misfit;
}

/* A decade at a time, from `first` to `last`, until the score has risen `patience` times running.
 */
static irf_status walk(search *s, int first, int last, int patience, irf_error *error)
{
    const int step = last < first ? -1 : 1;
    const irf_trial *trial = NULL;
    irf_status status = try_exponent(s, first, &trial, error);
    for (int exponent = first, rises = 0;
         status == IRF_OK && exponent != last && rises < patience;) {
        const double previous = trial->score;
        if (step < 0 && !isfinite(previous))
            break;
        exponent += step;
        status = try_exponent(s, exponent, &trial, error);
        const bool gains_little = step < 0 && is_wild(s, trial) && trial->score > 0.98 * previous;
        rises = trial->score > previous || gains_little ? rises + 1 : 0;
    }
    return status;
}

/* Both ways from the penalty that halves the highest degree which the samples can tell. */
static irf_status scan(search *s, irf_error *error)
{
    const irf_sampling *sampling = &s->series.plan->sampling;
    const double resolved = fmin(sampling->bandlimit, sqrt((double)sampling->samples_used + 1));
    const int middle = (int)round(-4 * log10(resolved));
    const int lightest = (int)floor(-8 - 4 * log10(sampling->bandlimit));
    const irf_trial *heaviest = NULL;
    irf_status status = try_exponent(s, HEAVIEST, &heaviest, error);
    if (status == IRF_OK)
        status = walk(s, middle, HEAVIEST, s->is_thorough ? MAX_TRIALS : 1, error);
    if (status == IRF_OK && (s->is_thorough || s->best->exponent == middle || s->best == heaviest))
        status = walk(s, middle, lightest, s->is_thorough ? 3 : 1, error);
    return status;
}

/* The nearest trial on one side of the best, or NULL. */
static const irf_trial *neighbour(const search *s, int side)
{
    const irf_trial *nearest = NULL;
    for (const irf_trial *trial = s->trials; trial < s->trials + s->count; trial++)
        if (side * (trial->exponent - s->best->exponent) > 0 &&
            (!nearest || side * (nearest->exponent - trial->exponent) > 0))
            nearest = trial;
    return nearest;
}

/* From the best exponent to the vertex of the parabola, or half way to a trial that failed. */
static double step_to_vertex(const search *s)
{
    const irf_trial *lighter = neighbour(s, -1), *heavier = neighbour(s, 1);
    if (!lighter || !heavier)
        return 0;
    const double left = s->best->exponent - lighter->exponent,
                 right = heavier->exponent - s->best->exponent;
    const double fall = (lighter->score - s->best->score) / left,
                 rise = (heavier->score - s->best->score) / right;
    if (!isfinite(fall + rise))
        return isfinite(fall) ? right / 2 : -left / 2;
    return fall + rise > 0 ? (fall * right - rise * left) / (fall + rise) / 2 : 0;
}

static irf_status narrow(search *s, irf_error *error)
{
    irf_status status = IRF_OK;
    for (int steps = s->is_thorough ? 6 : 2; status == IRF_OK && steps > 0; steps--) {
        const double step = step_to_vertex(s);
        const irf_trial *trial = NULL;
        if (fabs(step) < (s->is_thorough ? 0.01 : 0.05))
            break;
        status = try_exponent(s, s->best->exponent + step, &trial, error);
    }
    return status;
}

/* The score judges a fit at the samples alone. Where they leave a gap it may hardly change over
 * many decades, while the fit in the gap grows. So an ill-conditioned choice gives way to heavier
 * penalties, for as long as their scores are within one standard error of the least; and a wild
 * one, within a tenth. */
static irf_status steady(search *s, const irf_trial **chosen, irf_error *error)
{
    const double standard_error = 1 / sqrt(2 * (double)s->series.plan->sampling.samples_used);
    *chosen = s->best;
    while ((*chosen)->condition > IRF_CONDITION_WARN && (*chosen)->exponent < HEAVIEST) {
        const double slack = fmax(standard_error, is_wild(s, *chosen) ? 0.1 : 0);
        const irf_trial *heavier = NULL;
        const irf_status status =
            try_exponent(s, floor(2 * (*chosen)->exponent + 1.2) / 2, &heavier, error);
        if (status != IRF_OK || !(heavier->score <= (1 + slack) * s->best->score))
            return status;
        *chosen = heavier;
    }
    return IRF_OK;
}

static irf_status find_exponent(search *s, double *exponent, irf_error *error)
{
    irf_status status = scan(s, error);
    if (status == IRF_OK && !isfinite(s->best->score))
        return irf_fail(error, IRF_UNDETERMINED,
                        "cross-validation found no penalty that gives a fit; set one yourself");
    if (status == IRF_OK && !is_wild(s, s->best))
        status = narrow(s, error);
    const irf_trial *chosen = NULL;
    if (status == IRF_OK)
        status = steady(s, &chosen, error);
    if (status == IRF_OK)
        *exponent = chosen->exponent;
    return status;
}

static irf_status set_best_smooth(irf_plan *plan, irf_fit_request signals, irf_error *error)
{
    search s = {.is_thorough = plan->basis.unknowns <= CHEAP_UNKNOWNS};
    double exponent = 0;
    const irf_status status = irf_cross_validation_begin(&s.series, plan, signals)
                                  ? find_exponent(&s, &exponent, error)
                                  : irf_out_of_memory(error);
    irf_cross_validation_end(&s.series);
    if (status == IRF_OK)
        return irf_plan_set_penalty(plan, irf_smooth_at(plan, exponent), plan->options.ridge,
                                    error);
    (void)irf_plan_set_penalty(plan, plan->options.smooth, plan->options.ridge, NULL);
    return status;
}

static irf_status choose_smooth(irf_plan *plan, irf_fit_request signals, double *smooth,
                                irf_error *error)
{
    irf_status status = irf_validate_signals(plan, &signals, error);
    if (status != IRF_OK)
        return status;
    if (!smooth)
        return irf_fail(error, IRF_INVALID, "the place for the result is NULL");
    irf_work work;
    status = irf_begin_work(&work, plan->options.threads, error);
    if (status != IRF_OK)
        return status;
    status = set_best_smooth(plan, signals, error);
    irf_end_work(&work);
    if (status == IRF_OK)
        *smooth = plan->options.smooth;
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
