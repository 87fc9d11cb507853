/* A fit from end to end: open the signals, prepare the plan, fit a batch at a time, hand it over.
 */
#include "solver/fit.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "base/sized.h"
#include "base/work.h"
#include "basis/real.h"
#include "solver/preparation.h"
#include "solver/strategy/from_moments.h"
#include "solver/strategy/least_squares.h"
#include "solver/strategy/plain_passes.h"
#include "solver/strategy/pseudoinverse.h"

#include <math.h>

typedef struct fit {
    irf_plan *plan;
    const irf_fit_request *request;
    int columns; /* of each signal */
    bool wants_residuals;
    double reduction;         /* above 0 in a trial */
    irf_packed_layout layout; /* where it is needed */
    irf_report *report;
} fit;

static irf_accuracy_goal goal_of(const irf_plan *plan)
{
    return (irf_accuracy_goal){plan->options.tolerance, plan->verdict.condition,
                               plan->options.max_iterations};
}

/* Signal s of the batch is the caller's `number`. Returns its RMS residual, or NaN if its
 * coefficients overflow. */
static double hand_over_signal(const fit *f, const irf_batch *batch, size_t s, size_t number)
{
    const irf_fit_request *request = f->request;
    const irf_design *design = &f->plan->system.design;
    const size_t values = f->columns * irf_rows(design), n = design->basis->length;
    double *coefficients = batch->coefficients + s * f->columns * n, rms = 0;
    if (f->wants_residuals && batch->misfits)
        rms = batch->misfits[s].rms;
    else if (f->wants_residuals)
        rms = irf_signal_residuals_of_model(
            &batch->signals[s], design, batch->residuals + s * values,
            request->residuals ? request->residuals + number * values : NULL);
    if (request->rms)
        request->rms[number] = rms;
    if (request->rms_is_bound && batch->misfits)
        request->rms_is_bound[number] = batch->misfits[s].is_bound;
    if (!request->coefficients && !request->packed)
        return rms;
    const bool finite =
        irf_signal_restore(&batch->signals[s], design->basis, irf_threads(design), coefficients);
    if (request->coefficients)
        irf_basis_join_on(irf_threads(design), design->basis, f->columns, coefficients,
                          request->coefficients + number * n);
    if (request->packed)
        irf_to_packed(&f->layout, coefficients, request->packed + number * f->layout.count);
    return finite ? rms : NAN;
}

static irf_status hand_over(const fit *f, const irf_batch *batch, size_t first, irf_error *error)
{
    const double start = irf_seconds();
    double worst = f->report->rms_residual;
    bool finite = true;
#pragma omp parallel for reduction(max : worst) reduction(&& : finite) num_threads(f->plan->options.threads) if (batch->count > 8)
    for (size_t s = 0; s < batch->count; s++) {
        const double rms = hand_over_signal(f, batch, s, first + s);
        worst = rms > worst ? rms : worst;
        finite = finite && !isnan(rms);
    }
    for (size_t s = 0; batch->misfits && s < batch->count; s++)
        if (batch->misfits[s].rms == worst)
            f->report->rms_is_bound = batch->misfits[s].is_bound;
    f->report->rms_residual = worst;
    f->report->transform_seconds += irf_seconds() - start;
    return finite ? IRF_OK
                  : irf_fail(error, IRF_INVALID,
                             "the coefficients overflow; give the values in a larger unit");
}

static irf_status solve_batch(const fit *f, const irf_batch *batch, size_t first, irf_error *error)
{
    irf_plan *plan = f->plan;
    if (plan->options.passes > 0)
        return irf_fit_by_passes(batch, &plan->sweeper, plan->options.passes, error);
    if (f->reduction == 0 || irf_strategy_factor(&plan->strategy))
        return irf_fit_least_squares(batch, &plan->strategy, goal_of(plan), error);
    irf_basis_split(&plan->basis, f->request->coefficients + first * plan->basis.length, f->columns,
                    batch->coefficients);
    irf_signal_reduce(batch->signals, &plan->basis, batch->coefficients);
    return irf_improve_fit(batch, &plan->strategy, goal_of(plan), f->reduction, error);
}

/* The caller's residuals, where the work can be done in them; otherwise NULL. On a large grid that
 * spares the page faults of an array as large as the samples. */
static double *room_for_residuals(const fit *f)
{
    const irf_fit_request *request = f->request;
    return f->columns == 1 && request->residuals != request->values ? request->residuals : NULL;
}

/* `signals` are the caller's from `first` on. */
static irf_status fit_batches(const fit *f, const irf_signal *signals, size_t first, size_t count,
                              irf_error *error)
{
    irf_plan *plan = f->plan;
    const int passes = plan->options.passes;
    const irf_job job = irf_plan_job(plan, count * f->columns);
    const size_t capacity =
        !passes && irf_strategy_factor(&plan->strategy) ? irf_batch_size(&job) / f->columns : 1;
    irf_batch batch;
    irf_status status = irf_batch_create(&batch, &plan->system, capacity, f->columns)
                            ? IRF_OK
                            : irf_out_of_memory(error);
    batch.wants_residuals = f->wants_residuals;
    batch.report = f->report;
    double *const own = batch.residuals, *const room = room_for_residuals(f);
    for (size_t done = 0; status == IRF_OK && done < count; done += capacity) {
        batch.residuals = room ? room + (first + done) * irf_rows(&plan->system.design) : own;
        batch.signals = signals + done;
        batch.count = count - done < capacity ? count - done : capacity;
        plan->monitor.signal = first + done;
        status = solve_batch(f, &batch, first + done, error);
        if (status == IRF_OK)
            status = hand_over(f, &batch, first + done, error);
    }
    batch.residuals = own;
    irf_batch_release(&batch);
    return status;
}

/* The values are checked before the plan's long work. */
static irf_status fit_range(const fit *f, size_t first, size_t count, irf_error *error)
{
    irf_plan *plan = f->plan;
    const size_t values = f->columns * irf_rows(&plan->system.design);
    const double start = irf_seconds();
    irf_signal *signals = irf_allocate_uncleared(count, sizeof *signals);
    irf_status status = signals ? IRF_OK : irf_out_of_memory(error);
    for (size_t s = 0; status == IRF_OK && s < count; s++) {
        if (irf_sampling_moments(&plan->sampling))
            irf_signal_from_moments(&signals[s], &plan->system, first + s);
        else
            status = irf_signal_open(&signals[s], &plan->system,
                                     f->request->values + (first + s) * values, f->columns,
                                     first + s, plan->options.passes == 0, error);
    }
    f->report->transform_seconds += irf_seconds() - start;
    if (status == IRF_OK)
        status = irf_plan_prepare(plan, count * f->columns, f->report, error);
    if (status == IRF_OK)
        status = fit_batches(f, signals, first, count, error);
    irf_release(signals);
    return status;
}

/* By the pseudoinverse if the plan allows it, and the chunks that it skips in the ordinary way. */
static irf_status fit_very_many(const fit *f, irf_error *error)
{
    const size_t total = f->request->signal_count, size = IRF_PSEUDOINVERSE_CHUNK,
                 chunks = (total + size - 1) / size;
    irf_status status = irf_plan_prepare(f->plan, total, f->report, error);
    const irf_factorisation *factor = irf_strategy_factor(&f->plan->strategy);
    if (status != IRF_OK)
        return status;
    if (!factor || !(f->plan->verdict.condition <= IRF_PSEUDOINVERSE_CONDITION) ||
        irf_needs_refinement(goal_of(f->plan)))
        return fit_range(f, 0, total, error);
    bool *skipped = irf_allocate(chunks, sizeof *skipped);
    status = skipped ? irf_fit_by_pseudoinverse(factor, &f->layout, f->request, f->wants_residuals,
                                                skipped, f->report, error)
                     : irf_out_of_memory(error);
    for (size_t first = 0; status == IRF_OK && first < total; first += size)
        if (skipped[first / size])
            status = fit_range(f, first, total - first < size ? total - first : size, error);
    irf_release(skipped);
    return status;
}

static irf_status fit_all(fit *f, irf_error *error)
{
    const irf_fit_request *request = f->request;
    const irf_job job = irf_plan_job(f->plan, request->signal_count);
    const bool is_very_many = !request->is_complex && irf_pseudoinverse_pays(&job);
    irf_status status = IRF_OK;
    if ((request->packed || is_very_many) &&
        !irf_packed_layout_create(&f->layout, &f->plan->basis,
                                  request->packed ? request->convention : (irf_real_convention){0}))
        status = irf_out_of_memory(error);
    if (status == IRF_OK)
        status =
            is_very_many ? fit_very_many(f, error) : fit_range(f, 0, request->signal_count, error);
    irf_packed_layout_release(&f->layout);
    return status;
}

static irf_status run_fit(irf_plan *plan, const irf_fit_request *request, bool wants_rms,
                          double reduction, irf_report *report, irf_error *error)
{
    fit f = {.plan = plan,
             .request = request,
             .columns = request->is_complex ? 2 : 1,
             .wants_residuals = wants_rms || request->residuals || request->rms,
             .reduction = reduction,
             .report = report};
    report->condition_estimate = NAN;
    for (size_t s = 0; request->rms_is_bound && s < request->signal_count; s++)
        request->rms_is_bound[s] = 0;
    const irf_status status = fit_all(&f, error);
    if (status != IRF_OK || !f.wants_residuals)
        report->rms_residual = NAN;
    if (status != IRF_OK) {
        report->stop_reason = IRF_STOP_NONE;
        report->relative_residual = NAN;
    } else if (plan->verdict.is_out_of_reach && plan->options.passes == 0) {
        report->stop_reason = IRF_STOP_LIMIT;
        return irf_trust_solution(&plan->verdict, error);
    } else if (report->stop_reason == IRF_STOP_LIMIT) {
        return irf_fail(error, IRF_NOT_CONVERGED,
                        "not converged after %d iterations: the relative residual is %.2g",
                        report->iterations, report->relative_residual);
    }
    return status;
}

irf_status irf_run_trial(irf_plan *plan, const irf_fit_request *request, double reduction,
                         irf_report *report, irf_error *error)
{
    return run_fit(plan, request, true, reduction, report, error);
}

irf_status irf_validate_signals(const irf_plan *plan, const irf_fit_request *request,
                                irf_error *error)
{
    const irf_stand_in *moments = plan ? irf_sampling_moments(&plan->sampling) : NULL;
    if (!plan || (!moments && !request->values) || request->signal_count == 0)
        return irf_fail(error, IRF_INVALID,
                        "the plan or the values are NULL, or there is no signal");
    if (moments && (request->values || request->residuals))
        return irf_fail(error, IRF_INVALID,
                        "a plan made from moments takes no values and gives no residuals");
    if (moments && (request->signal_count != moments->signal_count ||
                    (request->is_complex != 0) != (moments->parts == 2)))
        return irf_fail(error, IRF_INVALID, "the moments hold %zu %s signal%s; ask for just that",
                        moments->signal_count, moments->parts == 2 ? "complex" : "real",
                        moments->signal_count == 1 ? "" : "s");
    return IRF_OK;
}

static irf_status fit_for_caller(irf_plan *plan, const irf_fit_request *request, bool wants_rms,
                                 irf_report *report, irf_error *error)
{
    irf_status status = irf_validate_signals(plan, request, error);
    if (status != IRF_OK)
        return status;
    if (!request->coefficients && !request->packed)
        return irf_fail(error, IRF_INVALID, "the coefficients are NULL");
    if (report && report->size < sizeof report->size + sizeof report->engine)
        return irf_fail(error, IRF_INVALID,
                        "the report's size is not set; start from IRF_REPORT_INIT");
    irf_report ours = IRF_REPORT_INIT;
    irf_work work;
    status = irf_begin_work(&work, plan->options.threads, error);
    if (status != IRF_OK)
        return status;
    status = run_fit(plan, request, wants_rms, 0, &ours, error);
    irf_end_work(&work);
    irf_sized_write(report, &ours, sizeof ours);
    return status;
}

irf_status irf_fit_signals(irf_plan *plan, const irf_fit_request *request, irf_report *report,
                           irf_error *error)
{
    irf_fit_request ours;
    irf_status status = irf_sized_read(&ours, sizeof ours, request, "IRF_FIT_REQUEST_INIT", error);
    if (status == IRF_OK && ours.packed && ours.is_complex)
        status = irf_fail(error, IRF_INVALID,
                          "packed coefficients are for real signals; ask for the complex ones");
    if (status == IRF_OK && ours.packed && plan)
        status = irf_validate_convention(ours.convention, plan->basis.bandlimit, error);
    return status == IRF_OK ? fit_for_caller(plan, &ours, false, report, error) : status;
}

irf_status irf_fit_real(irf_plan *plan, size_t signal_count, const double *values,
                        irf_complex *coefficients, double *residuals, irf_report *report,
                        irf_error *error)
{
    const irf_fit_request request = {.signal_count = signal_count,
                                     .values = values,
                                     .coefficients = coefficients,
                                     .residuals = residuals};
    return fit_for_caller(plan, &request, report != NULL, report, error);
}

irf_status irf_fit_complex(irf_plan *plan, size_t signal_count, const irf_complex *values,
                           irf_complex *coefficients, irf_complex *residuals, irf_report *report,
                           irf_error *error)
{
    const irf_fit_request request = {.signal_count = signal_count,
                                     .is_complex = 1,
                                     .values = (const double *)values,
                                     .coefficients = coefficients,
                                     .residuals = (double *)residuals};
    return fit_for_caller(plan, &request, report != NULL, report, error);
}
