#include "solver/trust/verdict.h"

#include "base/error.h"
#include "sampling/moments/stand_in.h"
#include "solver/strategy/choice.h"
#include "solver/trust/condition.h"

#include <math.h>

/* The check's own limits, since a low max_iterations must not weaken it. After the first, it looks
 * for a quicker way to an answer. */
enum { FIRST_PROBE = 300, LAST_PROBE = 3000 };

static double limit_of_refusal(const irf_system *system)
{
    return irf_sampling_reaches_samples(system->design.sampling) ? IRF_CONDITION_REFUSE
                                                                 : IRF_CONDITION_REFUSE_UNREFINED;
}

/* Whether the penalty alone keeps every eigenvalue above the level of a refusal. */
static bool penalty_determines(const irf_system *system)
{
    return irf_least_penalty(&system->penalty, system->design.basis) >
           10 / pow(limit_of_refusal(system), 2);
}

static irf_status estimate_directly(irf_verdict *verdict, irf_strategy *strategy,
                                    const irf_job *job, irf_condition *condition, irf_error *error)
{
    irf_job direct_job = *job;
    direct_job.method = IRF_METHOD_DIRECT;
    irf_strategy direct;
    irf_status status = irf_strategy_create(&direct, strategy->system, &direct_job, true, error);
    if (status == IRF_OK)
        status = irf_estimate_condition(&direct, 0, condition, error);
    if (status == IRF_OK && job->method == IRF_METHOD_AUTO) {
        const irf_strategy slow = *strategy;
        *strategy = direct;
        direct = slow;
        verdict->iterations_proved_slow = true;
    }
    irf_strategy_release(&direct);
    return status;
}

static irf_status estimate(irf_verdict *verdict, irf_strategy *strategy, const irf_job *job,
                           irf_condition *condition, irf_error *error)
{
    const irf_system *system = strategy->system;
    irf_status status = irf_estimate_condition(strategy, FIRST_PROBE, condition, error);
    if (status == IRF_OK && !condition->settled && !system->penalty.weights) {
        double bound = 0;
        status = irf_condition_from_gap(&system->design, &bound, error);
        condition->estimate = fmax(condition->estimate, bound);
    }
    if (status != IRF_OK || condition->settled || condition->estimate > limit_of_refusal(system))
        return status;
    const int spent = condition->iterations;
    if (irf_direct_is_feasible(job))
        status = estimate_directly(verdict, strategy, job, condition, error);
    else if (!penalty_determines(system))
        status = irf_estimate_condition(strategy, LAST_PROBE, condition, error);
    else
        return IRF_OK;
    condition->iterations += spent;
    return status;
}

irf_status irf_reach_verdict(irf_verdict *verdict, irf_strategy *strategy, const irf_job *job,
                             irf_error *error)
{
    irf_condition condition;
    *verdict = IRF_NO_VERDICT;
    const irf_status status = estimate(verdict, strategy, job, &condition, error);
    if (status != IRF_OK)
        return status;
    const int degree = strategy->system->design.basis->bandlimit - 1;
    verdict->checked = true;
    verdict->condition = condition.estimate;
    verdict->iterations = condition.iterations;
    if (!(condition.estimate <= IRF_CONDITION_REFUSE))
        irf_set_error(
            &verdict->refusal, IRF_UNDETERMINED,
            "the samples do not determine the coefficients up to degree %d: the condition "
            "number is at least %.2g, above the limit of %.0e",
            degree, condition.estimate, IRF_CONDITION_REFUSE);
    else if (condition.estimate > limit_of_refusal(strategy->system))
        irf_set_error(
            &verdict->refusal, IRF_UNDETERMINED,
            "the moments do not determine the coefficients up to degree %d: the condition "
            "number is at least %.2g, above the limit of %.0e for samples that cannot be "
            "read again",
            degree, condition.estimate, IRF_CONDITION_REFUSE_UNREFINED);
    else if (!condition.settled && !penalty_determines(strategy->system))
        irf_set_error(&verdict->refusal, IRF_UNDETERMINED,
                      "the samples could not be shown to determine the coefficients up to degree "
                      "%d: after %d iterations the condition number is at least %.2g, and rising",
                      degree, condition.iterations, condition.estimate);
    return IRF_OK;
}

irf_status irf_apply_verdict(const irf_verdict *verdict, const irf_strategy *strategy,
                             irf_error *error)
{
    const irf_factorisation *factor = irf_strategy_factor(strategy);
    if (verdict->refusal.status != IRF_OK)
        return irf_fail(error, verdict->refusal.status, "%s", verdict->refusal.message);
    if (!verdict->checked && factor && factor->shift > 0)
        return irf_fail(error, IRF_UNDETERMINED,
                        "the samples do not determine the coefficients: the matrix is singular");
    return IRF_OK;
}
