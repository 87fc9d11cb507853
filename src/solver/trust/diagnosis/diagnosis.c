/* Count; search below what the counts allow; then name what explains the result. */
#include <irf/diagnosis.h>

#include "base/error.h"
#include "base/sized.h"
#include "base/work.h"
#include "solver/preparation.h"
#include "solver/trust/diagnosis/counts.h"
#include "solver/trust/diagnosis/search.h"
#include "solver/trust/diagnosis/words.h"

#include <math.h>

/* A gap's radius times the band-limit is about the logarithm of what it adds to the condition
 * number. The cells of a grid at its limit give about 3. */
static const double TELLING_GAP = 4.5;

/* The radii of a gap that leaves about a hemisphere, in radians. */
static const double LEAST_HEMISPHERE = 1.45, GREATEST_HEMISPHERE = 1.9;

/* Diffusion imaging has no more directions than this, and they may be spread in any way. */
enum { FEW_DIRECTIONS = 512 };

/* Infinite for a refusal. */
static irf_status own_condition(irf_plan *plan, double *condition, irf_error *error)
{
    irf_report report = IRF_REPORT_INIT;
    const irf_status status = irf_plan_prepare(plan, 1, &report, error);
    *condition =
        status == IRF_OK && !plan->verdict.is_out_of_reach ? report.condition_estimate : INFINITY;
    if (isnan(*condition))
        return irf_try_bandlimit(plan, plan->basis.bandlimit, condition, error);
    return status == IRF_UNDETERMINED ? IRF_OK : status;
}

static irf_status search(irf_plan *plan, int highest, double condition, irf_diagnosis *d,
                         irf_error *error)
{
    if (highest == 0)
        return IRF_OK;
    const int bandlimit = plan->basis.bandlimit;
    /* A smaller plan repays its own work on the points. */
    const bool shrinks = highest < bandlimit && plan->sampling.points.count > 0 &&
                         (!plan->system.engine || 2 * highest < bandlimit);
    irf_plan *smaller = NULL;
    irf_status status = shrinks ? irf_vary_plan(plan, highest, false, &smaller, error) : IRF_OK;
    if (status == IRF_OK && (smaller || !shrinks))
        status = irf_search_bandlimits(shrinks ? smaller : plan, highest,
                                       highest < bandlimit ? NAN : condition, &d->bandlimit,
                                       &d->steady_bandlimit, error);
    irf_plan_destroy(smaller);
    return status;
}

static irf_status try_even_degrees(const irf_plan *plan, irf_diagnosis *d, irf_error *error)
{
    if (plan->basis.spin > 0 || plan->options.even_degrees || plan->basis.bandlimit < 3 ||
        plan->basis.unknowns > 3 * plan->sampling.samples_used)
        return IRF_OK;
    irf_plan *even = NULL;
    double condition = INFINITY;
    irf_status status = irf_vary_plan(plan, plan->basis.bandlimit, true, &even, error);
    if (status == IRF_OK && even)
        status = irf_try_bandlimit(even, plan->basis.bandlimit, &condition, error);
    irf_plan_destroy(even);
    d->even_degrees_work = condition <= IRF_CONDITION_WARN;
    return status;
}

/* At the first band-limit that goes wrong. Among M random points the largest gap has a radius of
 * about 2 sqrt(ln M / M), and that is just their spacing. */
static bool gap_matters(const irf_plan *plan, const irf_diagnosis *d, irf_layout layout)
{
    const double count = (double)plan->sampling.samples_used;
    return d->gap_radius * (d->steady_bandlimit + 1) > TELLING_GAP &&
           (layout != IRF_LAYOUT_SCATTERED || d->gap_radius > 3 * sqrt(log(count) / count));
}

static irf_status examine_weights(const irf_plan *plan, irf_diagnosis *d, irf_error *error)
{
    irf_job job = irf_plan_job(plan, 1);
    job.fits = true;
    double condition = INFINITY;
    const irf_status status = irf_weights_are_uneven(&plan->sampling.points)
                                  ? irf_judge_points(&plan->system, &job, &condition, error)
                                  : IRF_OK;
    if (condition <= IRF_CONDITION_WARN)
        d->cause = IRF_CAUSE_WEIGHTS;
    return status;
}

static irf_status examine_points(const irf_plan *plan, const irf_shortage *shortage,
                                 irf_diagnosis *d, irf_findings *findings, irf_error *error)
{
    const irf_points *points = &plan->sampling.points;
    irf_survey survey = IRF_SURVEY_INIT;
    irf_status status = irf_largest_gap(points, &d->gap_theta, &d->gap_phi, &d->gap_radius, error);
    if (status == IRF_OK)
        status = irf_survey_points(points, &survey, error);
    if (status == IRF_OK && d->cause == IRF_CAUSE_UNKNOWN && plan->verdict.refusal.status == IRF_OK)
        status = examine_weights(plan, d, error);
    if (status != IRF_OK || d->cause == IRF_CAUSE_WEIGHTS)
        return status;
    findings->layout = survey.layout;
    findings->has_gap =
        d->steady_bandlimit < shortage->bandlimit && gap_matters(plan, d, survey.layout);
    const bool is_hemisphere = findings->has_gap && d->gap_radius > LEAST_HEMISPHERE &&
                               d->gap_radius < GREATEST_HEMISPHERE;
    if (d->cause == IRF_CAUSE_UNKNOWN)
        d->cause = is_hemisphere                           ? IRF_CAUSE_HEMISPHERE
                   : findings->has_gap                     ? IRF_CAUSE_GAP
                   : survey.layout == IRF_LAYOUT_SCATTERED ? IRF_CAUSE_SPACING
                                                           : IRF_CAUSE_ALIASING;
    const bool looks_symmetric =
        is_hemisphere || shortage->in_pairs ||
        (shortage->cause <= IRF_CAUSE_DIRECTIONS && shortage->cause != IRF_CAUSE_NONE &&
         shortage->found <= FEW_DIRECTIONS && plan->basis.bandlimit % 2 == 1);
    return looks_symmetric ? try_even_degrees(plan, d, error) : IRF_OK;
}

static irf_status diagnose(irf_plan *plan, irf_diagnosis *d, irf_error *error)
{
    const int bandlimit = plan->basis.bandlimit;
    double condition = 0;
    irf_status status = own_condition(plan, &condition, error);
    if (status != IRF_OK || condition <= IRF_CONDITION_WARN) {
        d->bandlimit = d->steady_bandlimit = bandlimit;
        return status;
    }
    irf_shortage shortage;
    if (!irf_find_shortage(&plan->system.design, &shortage))
        return irf_out_of_memory(error);
    d->cause = shortage.cause != IRF_CAUSE_NONE ? shortage.cause : IRF_CAUSE_UNKNOWN;
    d->found = shortage.found;
    d->needed = shortage.needed;
    const bool counts_bind = !plan->system.penalty.weights && isinf(condition);
    irf_findings findings = {IRF_LAYOUT_SCATTERED, false};
    if (plan->sampling.samples_used > 0)
        status = search(plan, counts_bind ? shortage.bandlimit : bandlimit, condition, d, error);
    if (status == IRF_OK && plan->sampling.samples_used > 0 && plan->sampling.points.count > 0)
        status = examine_points(plan, &shortage, d, &findings, error);
    if (status == IRF_OK)
        irf_word_diagnosis(d, plan, findings);
    return status;
}

irf_status irf_diagnose(irf_plan *plan, irf_diagnosis *diagnosis, irf_error *error)
{
    if (!plan || !diagnosis || diagnosis->size <= sizeof diagnosis->size)
        return irf_fail(error, IRF_INVALID,
                        "the plan or the diagnosis is NULL, or the diagnosis's size is not set; "
                        "start from IRF_DIAGNOSIS_INIT");
    irf_work work;
    irf_status status = irf_begin_work(&work, plan->options.threads, error);
    if (status != IRF_OK)
        return status;
    irf_diagnosis ours = IRF_DIAGNOSIS_INIT;
    ours.gap_theta = ours.gap_phi = ours.gap_radius = NAN;
    status = diagnose(plan, &ours, error);
    irf_end_work(&work);
    if (status == IRF_OK)
        irf_sized_write(diagnosis, &ours, sizeof ours);
    return status;
}
