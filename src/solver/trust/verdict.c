#include "solver/trust/verdict.h"

#include "base/error.h"
#include "base/memory.h"
#include "sampling/moments/stand_in.h"
#include "sampling/rings/rings.h"
#include "solver/strategy/choice.h"
#include "solver/trust/condition.h"
#include "solver/trust/symmetry_blocks.h"

#include <math.h>
#include <stdio.h>

/* The check's own limits, since a low max_iterations must not weaken it. After the first, it looks
 * for a quicker way to an answer. */
enum { FIRST_PROBE = 300, LAST_PROBE = 3000 };

double irf_limit_of_refusal(const irf_system *system)
{
    return irf_sampling_reaches_samples(system->design.sampling) ? IRF_CONDITION_REFUSE
                                                                 : IRF_CONDITION_REFUSE_UNREFINED;
}

/* Whether the penalty alone keeps every eigenvalue above the level of a refusal. */
static bool penalty_determines(const irf_system *system)
{
    return irf_least_penalty(&system->penalty, system->design.basis) >
           10 / pow(irf_limit_of_refusal(system), 2);
}

static bool is_shown_determined(const irf_system *system, irf_condition condition)
{
    return condition.estimate <= irf_limit_of_refusal(system) &&
           (condition.settled || penalty_determines(system));
}

/* Estimates by `other`, which is used up. It replaces the strategy if it settles the matter and the
 * job leaves the method open. */
static irf_status estimate_by(irf_strategy *other, irf_strategy *strategy, const irf_job *job,
                              irf_condition *condition, irf_error *error)
{
    const int spent = condition->iterations;
    const irf_status status = irf_estimate_condition(other, FIRST_PROBE, condition, error);
    condition->iterations += spent;
    if (status == IRF_OK && condition->settled && job->method == IRF_METHOD_AUTO) {
        const irf_strategy slow = *strategy;
        *strategy = *other;
        *other = slow;
    }
    irf_strategy_release(other);
    return status;
}

static irf_status estimate_directly(irf_strategy *strategy, const irf_job *job,
                                    irf_condition *condition, irf_error *error)
{
    irf_job direct_job = *job;
    direct_job.method = IRF_METHOD_DIRECT;
    irf_strategy direct;
    const irf_status status =
        irf_strategy_create(&direct, strategy->system, &direct_job, true, error);
    return status == IRF_OK ? estimate_by(&direct, strategy, job, condition, error) : status;
}

static irf_status estimate_by_symmetry(irf_strategy *strategy, const irf_job *job,
                                       irf_condition *condition, irf_error *error)
{
    irf_strategy blocks;
    const irf_status status = irf_strategy_by_symmetry(&blocks, strategy->system, job, error);
    if (status == IRF_UNDETERMINED) {
        /* Singular to rounding. A direct solve can measure more finely, where there is one. */
        condition->estimate = irf_direct_is_feasible(job) ? condition->estimate : INFINITY;
        return IRF_OK;
    }
    return blocks.system ? estimate_by(&blocks, strategy, job, condition, error) : status;
}

/* Where weights jump from sample to sample, the density at one scale misleads. Several scales cost
 * more for each iteration, but need far fewer. */
static irf_status strengthen(irf_strategy *strategy, const irf_job *job, irf_error *error)
{
    const irf_system *system = strategy->system;
    irf_job stronger = *job;
    stronger.method = IRF_METHOD_MULTILEVEL;
    if (job->method != IRF_METHOD_AUTO || strategy->method != IRF_METHOD_INVERSE_DENSITY ||
        !irf_weights_are_uneven(&system->design.sampling->points) ||
        irf_require_memory(&stronger, NULL) != IRF_OK)
        return IRF_OK;
    irf_strategy_release(strategy);
    return irf_strategy_create(strategy, system, &stronger, true, error);
}

static irf_status estimate_patiently(irf_strategy *strategy, const irf_job *job,
                                     irf_condition *condition, irf_error *error)
{
    const int spent = condition->iterations, allowed = job->options->max_iterations;
    irf_status status = strengthen(strategy, job, error);
    if (status == IRF_OK)
        status = irf_estimate_condition(strategy,
                                        allowed > LAST_PROBE ? (int)fmin(allowed, 1e9) : LAST_PROBE,
                                        condition, error);
    condition->iterations += spent;
    return status;
}

static bool is_open(const irf_system *system, irf_condition condition)
{
    return !condition.settled && condition.estimate <= irf_limit_of_refusal(system);
}

/* Rounding slows conjugate gradients on an ill-conditioned fit, and near the limit may stop them.
 */
static bool prefers_factor(const irf_strategy *strategy, const irf_job *job,
                           irf_condition condition)
{
    return job->method == IRF_METHOD_AUTO && !irf_strategy_factor(strategy) &&
           condition.estimate > IRF_CONDITION_WARN &&
           condition.estimate <= irf_limit_of_refusal(strategy->system) && irf_direct_is_cheap(job);
}

static irf_status estimate(irf_strategy *strategy, const irf_job *job, irf_condition *condition,
                           irf_error *error)
{
    const irf_system *system = strategy->system;
    irf_status status = irf_estimate_condition(strategy, FIRST_PROBE, condition, error);
    if (status == IRF_OK && !condition->settled && !system->penalty.weights) {
        double bound = 0;
        status = irf_condition_from_gap(&system->design, &bound, error);
        condition->estimate = fmax(condition->estimate, bound);
    }
    if (status == IRF_OK && prefers_factor(strategy, job, *condition))
        return estimate_directly(strategy, job, condition, error);
    if (status == IRF_OK && is_open(system, *condition))
        status = estimate_by_symmetry(strategy, job, condition, error);
    if (status != IRF_OK || !is_open(system, *condition))
        return status;
    if (irf_direct_is_feasible(job))
        return estimate_directly(strategy, job, condition, error);
    return penalty_determines(system) ? IRF_OK
                                      : estimate_patiently(strategy, job, condition, error);
}

/* The greatest weight over the least positive one; 1 if there are no points. */
static double weight_ratio(const irf_points *points)
{
    double least = INFINITY, greatest = 0;
    for (size_t p = 0; points->weights && p < points->count; p++) {
        const double weight = points->weights[p];
        least = weight > 0 && weight < least ? weight : least;
        greatest = weight > greatest ? weight : greatest;
    }
    return fmax(greatest / least, 1);
}

bool irf_weights_are_uneven(const irf_points *points)
{
    return weight_ratio(points) > 1e4;
}

/* False if memory runs out; release it either way. */
static bool sample_evenly(irf_sampling *even, const irf_sampling *sampling)
{
    irf_points points = sampling->points;
    double *weights = irf_allocate_uncleared(points.count, sizeof *weights);
    for (size_t p = 0; weights && p < points.count; p++)
        weights[p] = irf_weight(sampling, p) > 0;
    points.weights = weights;
    const bool made = weights &&
                      irf_sampling_create(even, sampling->bandlimit, &points, sampling->workers) &&
                      (sampling->type->kind != IRF_SAMPLING_RINGS ||
                       irf_sampling_find_rings(even, false, NULL) == IRF_OK);
    irf_release(weights);
    return made;
}

irf_status irf_judge_points(const irf_system *system, const irf_job *job, double *condition,
                            irf_error *error)
{
    irf_options options = *job->options;
    irf_job free_job = *job;
    options.method = free_job.method = IRF_METHOD_AUTO;
    options.partition = NULL;
    free_job.options = &options;
    free_job.is_exact = free_job.sweeps = false;
    irf_sampling sampling = {0};
    /* The weights add up to the same, so the penalty can be borrowed. */
    irf_system even = {.design = {system->design.basis, &sampling, system->design.monitor},
                       .penalty = system->penalty,
                       .engine_type = irf_engine_for(&options),
                       .allows_single = system->allows_single};
    irf_strategy strategy = {0};
    irf_condition found = {.estimate = INFINITY};
    irf_status status = sample_evenly(&sampling, system->design.sampling)
                            ? irf_system_prepare(&even, error)
                            : irf_out_of_memory(error);
    if (status == IRF_OK)
        status = irf_strategy_create(&strategy, &even, &free_job, false, error);
    if (status == IRF_OK)
        status = estimate(&strategy, &free_job, &found, error);
    *condition = status == IRF_OK && is_shown_determined(&even, found) ? found.estimate : INFINITY;
    irf_strategy_release(&strategy);
    even.penalty = (irf_penalty){0};
    irf_system_release(&even);
    irf_sampling_release(&sampling);
    return status == IRF_UNDETERMINED ? IRF_OK : status;
}

/* Whether a fit is determined depends on the points alone. Weights only multiply the condition
 * number, by at most the root of their ratio. */
static irf_status appeal(irf_verdict *verdict, irf_strategy *strategy, const irf_job *job,
                         irf_condition *condition, irf_error *error)
{
    const irf_system *system = strategy->system;
    double of_points = INFINITY;
    irf_status status = weight_ratio(&system->design.sampling->points) > 1
                            ? irf_judge_points(system, job, &of_points, error)
                            : IRF_OK;
    verdict->is_out_of_reach = isfinite(of_points);
    /* A factor gives a far better estimate than iterations do. */
    if (verdict->is_out_of_reach && job->method == IRF_METHOD_AUTO &&
        !irf_strategy_factor(strategy) && irf_direct_is_feasible(job))
        status = estimate_directly(strategy, job, condition, error);
    return status;
}

static void refuse(irf_error *refusal, const irf_system *system, irf_condition condition)
{
    const int degree = system->design.basis->bandlimit - 1;
    if (!(condition.estimate <= IRF_CONDITION_REFUSE)) {
        char size[40] = "too large to measure";
        if (isfinite(condition.estimate))
            (void)snprintf(size, sizeof size, "at least %.2g", condition.estimate);
        irf_set_error(refusal, IRF_UNDETERMINED,
                      "the samples do not determine the coefficients up to degree %d: the "
                      "condition number is %s, above the limit of %.0e",
                      degree, size, IRF_CONDITION_REFUSE);
    } else if (condition.estimate > irf_limit_of_refusal(system)) {
        irf_set_error(
            refusal, IRF_UNDETERMINED,
            "the moments do not determine the coefficients up to degree %d: the condition "
            "number is at least %.2g, above the limit of %.0e for samples that cannot be "
            "read again",
            degree, condition.estimate, IRF_CONDITION_REFUSE_UNREFINED);
    } else {
        irf_set_error(refusal, IRF_UNDETERMINED,
                      "the samples could not be shown to determine the coefficients up to degree "
                      "%d: after %d iterations the condition number is at least %.2g, and rising",
                      degree, condition.iterations, condition.estimate);
    }
}

irf_status irf_reach_verdict(irf_verdict *verdict, irf_strategy *strategy, const irf_job *job,
                             irf_error *error)
{
    const irf_system *system = strategy->system;
    const bool iterated = !irf_strategy_factor(strategy);
    irf_condition condition;
    *verdict = IRF_NO_VERDICT;
    irf_status status = estimate(strategy, job, &condition, error);
    if (status == IRF_OK && !is_shown_determined(system, condition))
        status = appeal(verdict, strategy, job, &condition, error);
    if (status != IRF_OK)
        return status;
    verdict->checked = true;
    verdict->condition = condition.estimate;
    verdict->iterations = condition.iterations;
    verdict->iterations_proved_slow = iterated && irf_strategy_factor(strategy);
    if (!is_shown_determined(system, condition) && !verdict->is_out_of_reach)
        refuse(&verdict->refusal, system, condition);
    return IRF_OK;
}

irf_status irf_trust_solution(const irf_verdict *verdict, irf_error *error)
{
    return verdict->is_out_of_reach
               ? irf_fail(error, IRF_NOT_CONVERGED,
                          "not converged: the points determine the fit, but the weights are so "
                          "uneven that its condition number is at least %.2g",
                          fmin(verdict->condition, 1e16))
               : IRF_OK;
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
