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

double irf_fewest_other_passes(const irf_findings *findings, size_t panel, size_t left_out)
{
    double fewest = INFINITY;
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++)
        if (choice != left_out)
            fewest = fmin(fewest, findings->curves[panel][choice].passes);
    return fewest;
}

irf_tally irf_tally_choice_4(const irf_findings *findings)
{
    irf_tally tally = {0};
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++) {
        const double passes = findings->curves[i][CHOICE_4].passes;
        const double others = irf_fewest_other_passes(findings, i, CHOICE_4);
        count(&tally, isfinite(passes) && passes <= others);
        tally.ties += isfinite(passes) && passes == others;
    }
    if (findings->ensemble.present)
        count(&tally, 2 * findings->ensemble.wins[CHOICE_4] > findings->ensemble.trials);
    return tally;
}

irf_tally irf_tally_alternatives(const irf_findings *findings)
{
    irf_tally tally = {0};
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        count(&tally, irf_fewest_other_passes(findings, i, CHOICE_1) <
                          findings->curves[i][CHOICE_1].passes);
    if (findings->ensemble.present)
        count(&tally, 2 * findings->ensemble.wins[CHOICE_1] < findings->ensemble.trials);
    return tally;
}

bool irf_passes_fell(double before, double after)
{
    return after < before - 1;
}

irf_tally irf_tally_more_samples(const irf_findings *findings)
{
    irf_tally tally = {0};
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
        count(&tally, irf_passes_fell(findings->curves[IRF_FIRST_COUNT_PANEL][choice].passes,
                                      findings->curves[IRF_PANEL_COUNT - 1][choice].passes));
        for (int i = 0; i < findings->oversampling.trend_count; i++) {
            const irf_oversampling_trend *trend = &findings->oversampling.trends[i];
            if (irf_passes_fell(trend->first_passes[choice], 1))
                count(&tally,
                      irf_passes_fell(trend->first_passes[choice], trend->last_passes[choice]));
        }
    }
    return tally;
}
