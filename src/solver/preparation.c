#include "solver/preparation.h"

#include "base/error.h"
#include "base/machine.h"
#include "sampling/moments/stand_in.h"

#include <math.h>

irf_job irf_plan_job(const irf_plan *plan, size_t columns)
{
    const irf_basis *basis = &plan->basis;
    return (irf_job){.options = &plan->options,
                     .extent = {basis->bandlimit, basis->components, plan->sampling.points.count,
                                basis->unknowns},
                     .sampling = plan->sampling.type,
                     .is_uniform = plan->sampling.is_uniform,
                     .is_exact = plan->sampling.is_exact,
                     .columns = columns};
}

irf_status irf_plan_start(irf_plan *plan, const irf_job *job, irf_error *error)
{
    if (irf_sampling_moments(&plan->sampling) && (job->sweeps || !job->fits))
        return irf_fail(error, IRF_INVALID, "%s the samples' points, which moments do not hold",
                        job->sweeps ? "plain passes need" : "synthesis and its adjoint need");
    irf_status status = irf_require_memory(job, error);
    if (status == IRF_OK && job->fits)
        status = irf_count_samples(&plan->system, error);
    if (status == IRF_OK)
        status = job->fits ? irf_system_prepare(&plan->system, error)
                           : irf_system_start(&plan->system, error);
    return status == IRF_OK && irf_job_holds_matrix(job)
               ? irf_system_hold_matrix(&plan->system, error)
               : status;
}

static irf_status build(irf_plan *plan, const irf_job *job, irf_error *error)
{
    irf_status status = irf_plan_start(plan, job, error);
    if (status == IRF_OK && job->sweeps && !plan->sweeper.state)
        status = irf_sweeper_create(&plan->sweeper, &plan->system, plan->partition, error);
    /* Plain passes need a strategy only for the check. */
    const bool needs_strategy = !job->sweeps || !plan->options.skip_check;
    if (status != IRF_OK || !needs_strategy || plan->strategy.system)
        return status;
    const bool proved_slow =
        irf_greatest_penalty(&plan->system.penalty, &plan->basis) <= plan->slow_penalty;
    status = irf_strategy_create(&plan->strategy, &plan->system, job, proved_slow, error);
    if (status != IRF_UNDETERMINED || job->method != IRF_METHOD_AUTO || plan->options.skip_check ||
        !irf_weights_are_uneven(&plan->sampling.points))
        return status;
    /* The weights alone may have made a block singular, which is for the check to say. */
    irf_job plain = *job;
    plain.method = IRF_METHOD_DIAGONAL;
    return irf_strategy_create(&plan->strategy, &plan->system, &plain, proved_slow, error);
}

static irf_status check(irf_plan *plan, const irf_job *job, irf_error *error)
{
    if (job->is_exact && !plan->options.skip_check) /* in the penalty's metric, A is the identity */
        plan->verdict = (irf_verdict){.checked = true, .condition = 1};
    if (!plan->verdict.checked && !plan->options.skip_check) {
        const irf_status status = irf_reach_verdict(&plan->verdict, &plan->strategy, job, error);
        if (status != IRF_OK)
            return status;
        if (plan->verdict.iterations_proved_slow)
            plan->slow_penalty = irf_greatest_penalty(&plan->system.penalty, &plan->basis);
    }
    return irf_apply_verdict(&plan->verdict, &plan->strategy, error);
}

static void describe(const irf_plan *plan, irf_report *report)
{
    report->engine = plan->system.engine_type->id;
    report->method = plan->options.passes > 0 ? IRF_METHOD_IRF_PASSES
                     : plan->strategy.system  ? plan->strategy.method
                                              : plan->options.method;
    report->partition = report->method == IRF_METHOD_DIRECT ? "whole" : NULL;
    if (report->method == IRF_METHOD_IRF_PASSES)
        report->partition = plan->partition ? plan->partition->name : IRF_DEFAULT_PARTITION;
    report->instruction_set = plan->options.instruction_set;
    report->samples_used = plan->sampling.samples_used;
    report->unknowns = plan->basis.unknowns;
    report->sampling = plan->sampling.type->kind;
    report->condition_estimate = plan->verdict.condition;
    report->check_iterations = plan->verdict.iterations;
}

irf_status irf_plan_prepare(irf_plan *plan, size_t columns, irf_report *report, irf_error *error)
{
    irf_job job = irf_plan_job(plan, columns);
    job.fits = true;
    job.method = plan->options.method;
    job.sweeps = plan->options.passes > 0;
    plan->monitor.signal = 0;
    const double start = irf_seconds();
    irf_status status = build(plan, &job, error);
    const double built = irf_seconds();
    if (status == IRF_OK)
        status = check(plan, &job, error);
    report->plan_seconds += built - start;
    report->check_seconds += irf_seconds() - built;
    describe(plan, report);
    if (status == IRF_UNDETERMINED && !plan->verdict.checked)
        report->condition_estimate = INFINITY;
    return status;
}
