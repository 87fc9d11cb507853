#include "solver/readiness.h"

#include "base/error.h"
#include "base/machine.h"
#include "solver/choice.h"
#include "solver/condition.h"
#include "solver/preconditioners/direct.h"

#include <math.h>

/* The check's own limits, since a low max_iterations must not weaken it. After the first, it looks
 * for a quicker way to an answer. */
enum { FIRST_PROBE = 300, LAST_PROBE = 3000 };

static irf_status require_memory(irf_plan *plan, size_t parts, irf_error *error)
{
    irf_job job = irf_plan_job(plan, parts);
    job.fits = true;
    job.method = plan->options.method;
    if (plan->options.passes > 0 || job.method == IRF_METHOD_IRF_PASSES) {
        const irf_status status = irf_plan_need_partition(plan, error);
        if (status != IRF_OK)
            return status;
        job.partition = plan->partition;
    }
    return irf_require_memory(&job, error);
}

static irf_status build(irf_plan *plan, size_t parts, irf_error *error)
{
    const irf_options *options = &plan->options;
    irf_status status = require_memory(plan, parts, error);
    if (status == IRF_OK)
        status = irf_plan_count_samples(plan, error);
    if (status == IRF_OK)
        status = irf_plan_start_engine(plan, parts, true, error);
    if (status == IRF_OK && options->passes > 0)
        status = irf_sweeper_start(&plan->sweeper, plan, error);
    const bool iterates = options->passes == 0 || (!options->skip_check && !plan->checked);
    if (status == IRF_OK && iterates && !plan->preconditioner.type)
        status = irf_choose_preconditioner(plan, parts, error);
    return status;
}

/* Whether the penalty alone keeps every eigenvalue above the level of a refusal. Degree 0, which
 * `smooth` leaves free, is determined by any sample. */
static bool penalty_determines(const irf_plan *plan)
{
    return plan->degree_penalty[plan->sampling.bandlimit > 1] >
           10 / (IRF_CONDITION_REFUSE * IRF_CONDITION_REFUSE);
}

/* Where the method is ours to choose, the fit keeps the factor too. */
static irf_status estimate_directly(irf_plan *plan, irf_condition *condition, irf_error *error)
{
    irf_preconditioner direct;
    irf_status status = irf_preconditioner_create(&direct, IRF_METHOD_DIRECT, plan, error);
    if (status == IRF_OK)
        status = irf_estimate_condition(plan, &direct, 0, condition, error);
    if (status == IRF_OK && plan->options.method == IRF_METHOD_AUTO) {
        const irf_preconditioner slow = plan->preconditioner;
        plan->preconditioner = direct;
        plan->too_slow = irf_plan_top_penalty(plan);
        direct = slow;
    }
    irf_preconditioner_release(&direct);
    return status;
}

static irf_status estimate(irf_plan *plan, irf_condition *condition, irf_error *error)
{
    irf_status status =
        irf_estimate_condition(plan, &plan->preconditioner, FIRST_PROBE, condition, error);
    if (status == IRF_OK && !condition->settled && !plan->penalty) {
        double bound = 0;
        status = irf_condition_from_gap(plan, &bound, error);
        condition->estimate = fmax(condition->estimate, bound);
    }
    if (status != IRF_OK || condition->settled || condition->estimate > IRF_CONDITION_REFUSE)
        return status;
    const int spent = condition->iterations;
    if (irf_direct_is_feasible(plan))
        status = estimate_directly(plan, condition, error);
    else if (!penalty_determines(plan))
        status = irf_estimate_condition(plan, &plan->preconditioner, LAST_PROBE, condition, error);
    else
        return IRF_OK;
    condition->iterations += spent;
    return status;
}

static irf_status check(irf_plan *plan, irf_error *error)
{
    irf_condition condition;
    const irf_status status = estimate(plan, &condition, error);
    if (status != IRF_OK)
        return status;
    plan->checked = true;
    plan->condition = condition.estimate;
    plan->check_iterations = condition.iterations;
    plan->verdict.status = IRF_OK;
    if (!(condition.estimate <= IRF_CONDITION_REFUSE))
        irf_set_error(
            &plan->verdict, IRF_UNDETERMINED,
            "the samples do not determine the coefficients up to degree %d: the condition "
            "number is at least %.2g, above the limit of %.0e",
            plan->sampling.bandlimit - 1, condition.estimate, IRF_CONDITION_REFUSE);
    else if (!condition.settled && !penalty_determines(plan))
        irf_set_error(&plan->verdict, IRF_UNDETERMINED,
                      "the samples could not be shown to determine the coefficients up to degree "
                      "%d: after %d iterations the condition number is at least %.2g, and rising",
                      plan->sampling.bandlimit - 1, condition.iterations, condition.estimate);
    return IRF_OK;
}

static irf_status give_verdict(const irf_plan *plan, irf_error *error)
{
    if (plan->checked && plan->verdict.status != IRF_OK)
        return irf_fail(error, plan->verdict.status, "%s", plan->verdict.message);
    if (!plan->checked && plan->preconditioner.type == &irf_direct &&
        irf_direct_is_shifted(plan->preconditioner.state))
        return irf_fail(error, IRF_UNDETERMINED,
                        "the samples do not determine the coefficients: the matrix is singular");
    return IRF_OK;
}

static void describe(const irf_plan *plan, irf_report *report)
{
    report->engine = plan->engine_type->id;
    report->method = plan->options.passes > 0    ? IRF_METHOD_IRF_PASSES
                     : plan->preconditioner.type ? plan->preconditioner.type->method
                                                 : plan->options.method;
    report->partition = report->method == IRF_METHOD_DIRECT ? "whole" : NULL;
    if (report->method == IRF_METHOD_IRF_PASSES && plan->partition)
        report->partition = plan->partition->name;
    report->instruction_set = plan->options.instruction_set;
    report->samples_used = plan->samples_used;
    report->condition_estimate = plan->condition;
    report->check_iterations = plan->check_iterations;
}

irf_status irf_make_ready(irf_plan *plan, size_t parts, irf_report *report, irf_error *error)
{
    const double start = irf_seconds();
    plan->sampling.monitor.signal = 0;
    irf_status status = build(plan, parts, error);
    const double built = irf_seconds();
    if (status == IRF_OK && !plan->checked && !plan->options.skip_check)
        status = check(plan, error);
    if (status == IRF_OK)
        status = give_verdict(plan, error);
    report->plan_seconds += built - start;
    report->check_seconds += irf_seconds() - built;
    describe(plan, report);
    if (status == IRF_UNDETERMINED && !plan->checked)
        report->condition_estimate = INFINITY;
    return status;
}
