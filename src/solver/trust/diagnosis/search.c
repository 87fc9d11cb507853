/* The normal matrix of a lower band-limit is a principal submatrix, so the condition number never
 * falls as the band-limit rises, and a bracket finds where it crosses a limit. Each trial leaves
 * the higher degrees out of the plan's basis, and so reuses all the work on the points. */
#include "solver/trust/diagnosis/search.h"

#include "base/error.h"
#include "base/memory.h"
#include "solver/preparation.h"
#include "solver/strategy/choice.h"
#include "solver/trust/condition.h"

#include <irf/harmonics.h>
#include <math.h>
#include <string.h>

enum {
    FIRST_TRIAL = 24,         /* a band-limit that costs next to nothing */
    ALWAYS_FACTORISED = 1024, /* unknowns */
    LAST_FACTORISED = 3200,
    TRIAL_ITERATIONS = 120,
    PRECISION = 40 /* the bracket may end at this part of the band-limit */
};

/* The fit's own estimate may come out a little higher than a trial's. */
static const double MARGIN = 0.9;

irf_status irf_vary_plan(const irf_plan *plan, int bandlimit, bool even_degrees, irf_plan **variant,
                         irf_error *error)
{
    irf_options options = plan->options;
    options.even_degrees = options.even_degrees || even_degrees;
    options.engine = IRF_ENGINE_AUTO;
    options.method = IRF_METHOD_AUTO;
    options.partition = NULL;
    options.passes = 0;
    irf_status status =
        irf_plan_create(variant, bandlimit, &plan->sampling.points, &options, error);
    if (status == IRF_OK && plan->prior) {
        double prior[IRF_MAX_COMPONENTS * IRF_MAX_BANDLIMIT];
        for (int i = 0; i < plan->basis.components * bandlimit; i++)
            prior[i] = plan->prior[i / bandlimit * plan->basis.bandlimit + i % bandlimit];
        status = irf_plan_set_prior(*variant, prior, error);
    }
    if (status != IRF_INVALID)
        return status;
    irf_plan_destroy(*variant);
    *variant = NULL;
    return IRF_OK;
}

static irf_status estimate_by(irf_method method, irf_plan *plan, irf_condition *condition,
                              irf_error *error)
{
    irf_options options = plan->options;
    irf_job job = irf_plan_job(plan, 1);
    options.method = job.method = method;
    options.partition = NULL;
    job.options = &options;
    job.fits = true;
    irf_strategy strategy = {0};
    irf_status status = irf_plan_start(plan, &job, error);
    if (status == IRF_OK)
        status = irf_strategy_create(&strategy, &plan->system, &job, false, error);
    if (status == IRF_OK)
        status = irf_estimate_condition(&strategy, TRIAL_ITERATIONS, condition, error);
    irf_strategy_release(&strategy);
    if (status != IRF_UNDETERMINED)
        return status;
    *condition = (irf_condition){.estimate = INFINITY, .settled = true};
    return IRF_OK;
}

/* A factor as large as the plan's own takes no longer than its fit did. */
static bool may_factorise(const irf_plan *plan)
{
    irf_job job = irf_plan_job(plan, 1);
    job.fits = true;
    return (plan->basis.unknowns <= LAST_FACTORISED ||
            2 * plan->basis.unknowns <= plan->strategy.factorisation.size) &&
           irf_direct_is_feasible(&job);
}

static irf_status estimate(irf_plan *plan, bool is_surely_slow, double *result, irf_error *error)
{
    irf_condition condition = {.estimate = 1, .settled = plan->basis.unknowns == 0};
    const bool factorises = may_factorise(plan);
    irf_status status = IRF_OK;
    if (!condition.settled && !is_surely_slow &&
        !(factorises && plan->basis.unknowns <= ALWAYS_FACTORISED))
        status = estimate_by(IRF_METHOD_AUTO, plan, &condition, error);
    if (status == IRF_OK && !condition.settled && factorises &&
        condition.estimate <= IRF_CONDITION_REFUSE)
        status = estimate_by(IRF_METHOD_DIRECT, plan, &condition, error);
    *result = condition.settled ? condition.estimate : INFINITY;
    return status;
}

static irf_status try_lower(irf_plan *plan, int bandlimit, bool is_surely_slow, double *condition,
                            irf_error *error)
{
    irf_basis *basis = &plan->basis;
    double kept[IRF_MAX_COMPONENTS * IRF_MAX_BANDLIMIT];
    for (int i = 0; i < basis->components * basis->bandlimit; i++)
        kept[i] = basis->fitted[i] && i % basis->bandlimit < bandlimit;
    irf_basis_fix_degrees(basis, kept);
    const irf_status status = estimate(plan, is_surely_slow, condition, error);
    irf_basis_fix_degrees(basis, plan->prior);
    return status;
}

irf_status irf_try_bandlimit(irf_plan *plan, int bandlimit, double *condition, irf_error *error)
{
    return try_lower(plan, bandlimit, false, condition, error);
}

/* Across a gap the logarithm of the condition number is nearly linear in the band-limit. */
static int next_trial(const double *conditions, int low, int high, double limit)
{
    if (low == 0 && high > 2 * FIRST_TRIAL)
        return FIRST_TRIAL;
    const double from = log(conditions[low]), rest = log(limit) - from;
    double step = (high - low) / 2.0;
    if (conditions[high] <= IRF_CONDITION_REFUSE && from > 1)
        step = (high - low) * rest / (log(conditions[high]) - from);
    else if (from > 1)
        step = fmin(step, low * rest / from);
    return low + (int)fmax(1, fmin(step, high - low - 1));
}

/* `conditions` has one for each band-limit from 0 to `highest`: NaN until it is tried. */
static irf_status bracket(irf_plan *plan, double *conditions, int highest, double limit, int *found,
                          irf_error *error)
{
    for (;;) {
        int low = highest, high = 0;
        while (!(conditions[low] <= limit))
            low--;
        for (high = low + 1; high <= highest && isnan(conditions[high]);)
            high++;
        *found = low;
        if (low == highest || high - low <= 1 + low / PRECISION)
            return IRF_OK;
        const int trial = next_trial(conditions, low, high, limit);
        const irf_status status =
            try_lower(plan, trial, conditions[low] > 100, &conditions[trial], error);
        if (status != IRF_OK)
            return status;
        conditions[trial] /= MARGIN;
    }
}

/* Without any degrees at the top that the basis leaves out. */
static int trimmed(const irf_basis *basis, int bandlimit)
{
    while (bandlimit > 0 && !irf_basis_holds(basis, 0, bandlimit - 1, 0) &&
           !irf_basis_holds(basis, basis->components - 1, bandlimit - 1, 0))
        bandlimit--;
    return bandlimit;
}

irf_status irf_search_bandlimits(irf_plan *plan, int highest, double condition, int *bandlimit,
                                 int *steady_bandlimit, irf_error *error)
{
    double conditions[IRF_MAX_BANDLIMIT + 1] = {1};
    for (int i = 1; i < highest; i++)
        conditions[i] = NAN;
    irf_status status = IRF_OK;
    if (isnan(condition)) {
        status = irf_try_bandlimit(plan, highest, &condition, error);
        condition /= MARGIN;
    }
    conditions[highest] = condition;
    if (status == IRF_OK)
        status = bracket(plan, conditions, highest, IRF_CONDITION_WARN, steady_bandlimit, error);
    if (status == IRF_OK)
        status = bracket(plan, conditions, highest, irf_limit_of_refusal(&plan->system), bandlimit,
                         error);
    *bandlimit = trimmed(&plan->basis, *bandlimit);
    *steady_bandlimit = trimmed(&plan->basis, *steady_bandlimit);
    return status;
}
