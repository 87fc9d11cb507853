#include "experiments/paper/findings.h"

#include "base/memory.h"
#include "experiments/record.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { CHOICE_1 = 0, CHOICE_4 = 3 };

typedef double (*reduction)(const double *values, size_t stride, size_t count);

/* GSL's minimum and maximum pass a NaN on, so a broken run fails its claim. */
static double reduce(irf_hdf5 *file, irf_path path, reduction how)
{
    irf_hdf5_shape shape;
    double *values = irf_hdf5_get(file, path.text, IRF_HDF5_REAL, &shape);
    const double result = values && shape.rows > 0 ? how(values, 1, shape.rows) : NAN;
    irf_release(values);
    return result;
}

static irf_curve read_curve(irf_hdf5 *file, const char *panel, size_t choice)
{
    const irf_path group = irf_run_path(panel, choice, "");
    irf_curve curve;
    curve.passes = irf_recorded_passes(file, panel, choice);
    curve.radius = irf_hdf5_get_real(file, group.text, "spectral_radius");
    curve.lowest_error = reduce(file, irf_run_path(panel, choice, "eps_max"), gsl_stats_min);
    curve.closed_form_gap =
        reduce(file, irf_run_path(panel, choice, "closed_form_gap"), gsl_stats_max);
    curve.reversed_gap = irf_hdf5_get_real(file, group.text, "reversed_product_gap");
    return curve;
}

irf_status irf_read_findings(irf_hdf5 *file, irf_findings *findings, irf_error *error)
{
    *findings = (irf_findings){.seed = (uint64_t)irf_hdf5_get_integer(file, "/a", "seed")};
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++)
            findings->curves[i][choice] = read_curve(file, irf_panels[i].letter, choice);
    return irf_hdf5_status(file, error);
}

const char *irf_verdict(irf_tally tally)
{
    if (tally.true_cases == 0)
        return "does not hold";
    return tally.true_cases == tally.cases ? "holds" : "holds in part";
}

static void count(irf_tally *tally, bool is_true)
{
    tally->true_cases += is_true;
    tally->cases++;
}

irf_tally irf_tally_precision(const irf_findings *findings)
{
    irf_tally tally = {0};
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++)
            count(&tally, findings->curves[i][choice].lowest_error < IRF_PRECISION_BOUND);
    return tally;
}

irf_tally irf_tally_closed_form(const irf_findings *findings)
{
    irf_tally tally = {0};
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++)
            count(&tally, findings->curves[i][choice].closed_form_gap < IRF_CLOSED_FORM_BOUND);
    return tally;
}

bool irf_ensemble_counts(const irf_ensemble_evidence *ensemble)
{
    return ensemble->present && ensemble->trials >= IRF_ENOUGH_SETS &&
           !isnan(ensemble->passes[CHOICE_1].low);
}

bool irf_passes_fell(double before, double after)
{
    return after < before - 1;
}

bool irf_curve_is_faster(const irf_curve *curve, const irf_curve *reference)
{
    return irf_passes_fell(reference->passes, curve->passes) && curve->radius < reference->radius;
}

irf_tally irf_tally_choice_4(const irf_findings *findings)
{
    irf_tally tally = {0};
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        if (i != IRF_RANDOM_PANEL)
            count(&tally, findings->curves[i][CHOICE_4].passes <= IRF_QUICK_PASSES);
    if (irf_ensemble_counts(&findings->ensemble))
        count(&tally, findings->ensemble.passes[CHOICE_4].high <= IRF_QUICK_PASSES);
    return tally;
}

irf_tally irf_tally_alternatives(const irf_findings *findings)
{
    irf_tally tally = {0};
    for (size_t choice = CHOICE_1 + 1; choice < IRF_CHOICE_COUNT; choice++) {
        for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
            if (i != IRF_RANDOM_PANEL)
                count(&tally, irf_curve_is_faster(&findings->curves[i][choice],
                                                  &findings->curves[i][CHOICE_1]));
        if (irf_ensemble_counts(&findings->ensemble))
            count(&tally, irf_shows_fewer(findings->ensemble.against_choice_1[choice]));
    }
    return tally;
}

/* The two intervals must lie apart. */
static void count_trend(irf_tally *tally, const irf_oversampling_trend *trend, size_t choice)
{
    const irf_interval first = trend->first_passes[choice], last = trend->last_passes[choice];
    if ((trend->sets == 1 || trend->sets >= IRF_ENOUGH_SETS) && irf_passes_fell(first.median, 1))
        count(tally, irf_passes_fell(first.low, last.high));
}

irf_tally irf_tally_more_samples(const irf_findings *findings)
{
    irf_tally tally = {0};
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
        count(&tally, irf_passes_fell(findings->curves[IRF_FIRST_COUNT_PANEL][choice].passes,
                                      findings->curves[IRF_PANEL_COUNT - 1][choice].passes));
        for (int i = 0; i < findings->oversampling.trend_count; i++)
            count_trend(&tally, &findings->oversampling.trends[i], choice);
    }
    return tally;
}
