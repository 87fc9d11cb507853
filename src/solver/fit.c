#include "solver/fit.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "base/sized.h"
#include "solver/readiness.h"
#include "solver/size.h"
#include "solver/solve.h"

#include <math.h>

static irf_status hand_over(const irf_fit *fit, const irf_batch *batch, irf_error *error)
{
    const irf_plan *plan = fit->plan;
    const size_t values = fit->parts * plan->sampling.points.count, n = plan->dimension;
    const double start = irf_seconds();
    double worst = batch->report->rms_residual;
    bool finite = true;
#pragma omp parallel for reduction(max : worst) reduction(&& : finite)                             \
    num_threads(irf_plan_threads(plan)) if (batch->count > 8)
    for (size_t s = 0; s < batch->count; s++) {
        const size_t number = batch->first + s;
        const double rms =
            irf_signal_residuals(&batch->signals[s], plan, batch->work + s * values,
                                 fit->residuals ? fit->residuals + number * values : NULL);
        worst = rms > worst ? rms : worst;
        if (fit->rms)
            fit->rms[number] = rms;
        if (fit->coefficients)
            finite =
                irf_signal_coefficients(&batch->signals[s], plan, batch->forms + s * fit->parts * n,
                                        fit->coefficients + number * n) &&
                finite;
    }
    batch->report->rms_residual = worst;
    batch->report->transform_seconds += irf_seconds() - start;
    return finite ? IRF_OK
                  : irf_fail(error, IRF_INVALID,
                             "the coefficients overflow; give the values in a larger unit");
}

static irf_status fit_batches(const irf_fit *fit, const irf_signal *signals, irf_report *report,
                              irf_error *error)
{
    irf_plan *plan = fit->plan;
    const bool by_passes = plan->options.passes > 0;
    const irf_job job = irf_plan_job(plan, fit->signal_count * fit->parts);
    const size_t size = !by_passes && plan->preconditioner.type == &irf_direct
                            ? irf_batch_size(&job) / fit->parts
                            : 1;
    const size_t forms = size * fit->parts * plan->dimension;
    irf_batch batch = {.plan = plan,
                       .parts = fit->parts,
                       .work =
                           irf_allocate_uncleared(size * fit->parts, job.points * sizeof(double)),
                       .forms = irf_allocate_uncleared(forms, sizeof(double)),
                       .scratch = irf_allocate_uncleared(forms, IRF_BATCH_SCRATCH * sizeof(double)),
                       .report = report};
    irf_status status =
        batch.work && batch.forms && batch.scratch ? IRF_OK : irf_out_of_memory(error);
    report->rms_residual = report->relative_residual = 0;
    for (; status == IRF_OK && batch.first < fit->signal_count; batch.first += size) {
        batch.signals = signals + batch.first;
        batch.count =
            fit->signal_count - batch.first < size ? fit->signal_count - batch.first : size;
        status = by_passes ? irf_solve_by_passes(&batch, error) : irf_solve(&batch, error);
        if (status == IRF_OK)
            status = hand_over(fit, &batch, error);
    }
    irf_release(batch.work);
    irf_release(batch.forms);
    irf_release(batch.scratch);
    return status;
}

irf_status irf_run_fit(const irf_fit *fit, irf_report *report, irf_error *error)
{
    irf_plan *plan = fit->plan;
    const size_t values = fit->parts * plan->sampling.points.count;
    const double start = irf_seconds();
    irf_signal *signals = irf_allocate_uncleared(fit->signal_count, sizeof *signals);
    irf_status status = signals ? IRF_OK : irf_out_of_memory(error);
    report->rms_residual = report->relative_residual = report->condition_estimate = NAN;
    for (size_t s = 0; status == IRF_OK && s < fit->signal_count; s++)
        status = irf_signal_open(&signals[s], plan, fit->values + s * values, fit->parts, s,
                                 plan->options.passes == 0, error);
    report->transform_seconds += irf_seconds() - start;
    if (status == IRF_OK)
        status = irf_make_ready(plan, fit->signal_count * fit->parts, report, error);
    if (status == IRF_OK)
        status = fit_batches(fit, signals, report, error);
    irf_release(signals);
    if (status != IRF_OK)
        report->stop_reason = IRF_STOP_NONE;
    else if (report->stop_reason == IRF_STOP_LIMIT)
        return irf_fail(error, IRF_NOT_CONVERGED,
                        "not converged after %d iterations: the relative residual is %.2g",
                        report->iterations, report->relative_residual);
    return status;
}

static irf_status fit_for_caller(irf_fit fit, irf_report *report, irf_error *error)
{
    if (!fit.plan || !fit.values || !fit.coefficients || fit.signal_count == 0)
        return irf_fail(error, IRF_INVALID,
                        "the plan, the values or the coefficients are NULL, or there is no signal");
    if (report && report->size < sizeof report->size + sizeof report->engine)
        return irf_fail(error, IRF_INVALID,
                        "the report's size is not set; start from IRF_REPORT_INIT");
    irf_report ours = IRF_REPORT_INIT;
    const int blas_threads = irf_serial_blas_begin();
    const irf_status status = irf_run_fit(&fit, &ours, error);
    irf_serial_blas_end(blas_threads);
    irf_sized_write(report, &ours, sizeof ours);
    return status;
}

irf_status irf_fit_real(irf_plan *plan, size_t signal_count, const double *values,
                        irf_complex *coefficients, double *residuals, irf_report *report,
                        irf_error *error)
{
    return fit_for_caller((irf_fit){plan, signal_count, 1, values, coefficients, residuals, NULL},
                          report, error);
}

irf_status irf_fit_complex(irf_plan *plan, size_t signal_count, const irf_complex *values,
                           irf_complex *coefficients, irf_complex *residuals, irf_report *report,
                           irf_error *error)
{
    return fit_for_caller((irf_fit){plan, signal_count, 2, (const double *)values, coefficients,
                                    (double *)residuals, NULL},
                          report, error);
}
