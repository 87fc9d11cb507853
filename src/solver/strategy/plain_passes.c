#include "solver/strategy/plain_passes.h"

#include "base/machine.h"
#include "harmonics/vectors.h"

/* Of the normal equations, at the batch's coefficients. */
static double relative_residual(const irf_batch *batch)
{
    const irf_system *system = batch->system;
    double *residual = batch->workspace;
    irf_system_multiply(system, batch->columns, IRF_DOUBLE, batch->coefficients, residual);
    irf_combine(irf_threads(&system->design), batch->columns * irf_length(system), 1, batch->right,
                -1, residual);
    const double norm = irf_residual_norm(system, batch->columns, batch->right);
    return norm > 0 ? irf_residual_norm(system, batch->columns, residual) / norm : 0;
}

irf_status irf_fit_by_passes(const irf_batch *batch, const irf_sweeper *sweeper, int passes,
                             irf_error *error)
{
    const irf_monitor *monitor = batch->system->design.monitor;
    irf_batch_find_right_side(batch, false);
    /* An engine with a running residual works from the values, as the paper does. */
    irf_sweep_input input = {.columns = batch->columns, .source = batch->right};
    if (sweeper->engine->residuals) {
        irf_signal_subtract(batch->signals, &batch->system->design, false, batch->residuals);
        input = (irf_sweep_input){.columns = batch->columns, .values = batch->residuals};
    }
    const double start = irf_seconds();
    double residual = 0;
    sweeper->engine->start(sweeper->state, &input);
    for (int done = 0; done < passes;) {
        irf_sweeper_pass(sweeper);
        if (++done == passes || monitor->callback) {
            sweeper->engine->coefficients(sweeper->state, batch->columns, batch->coefficients);
            residual = relative_residual(batch);
        }
        const irf_status status =
            irf_monitor_report(monitor, IRF_STAGE_SOLVE, done, residual, error);
        if (status != IRF_OK)
            return status;
    }
    batch->report->solve_seconds += irf_seconds() - start;
    if (batch->wants_residuals)
        irf_batch_find_model(batch);
    irf_batch_enter_outcome(batch, passes, 0, residual, IRF_STOP_PASSES);
    return IRF_OK;
}
