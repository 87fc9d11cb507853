/* The normal equations square the condition number c: a relative residual r may leave a relative
 * error of c^2 r, and rounding in the matrix one of c^2 1e-14. We aim for an error of 1000 times
 * the tolerance. So as c grows the iterations go past the tolerance, and then the solution is
 * corrected from the true residual at the samples, which loses only a factor of c. */
#include "solver/solve.h"

#include "base/machine.h"
#include "solver/conjugate_gradients.h"
#include "solver/preconditioners/direct.h"
#include "solver/vectors.h"

#include <math.h>

static const double ERROR_OVER_TOLERANCE = 1e3, MATRIX_ROUNDING = 1e-14, LEAST_TOLERANCE = 1e-16;

/* Corrections that stop shrinking while larger than this have not found the solution. */
static const double LARGEST_FLOOR = 1e-5;

typedef struct outcome {
    int iterations, refinements;
    double right_norm; /* of the batch's first signal */
    double relative_residual;
    bool converged;
} outcome;

/* A correction's own residual may be far smaller than rounding lets the solution's be. */
static double visible(double relative_residual)
{
    return fmax(relative_residual, LEAST_TOLERANCE);
}

static size_t total_parts(const irf_batch *batch)
{
    return batch->count * batch->parts;
}

static double *scratch_vector(const irf_batch *batch, size_t number)
{
    return batch->scratch + number * total_parts(batch) * batch->plan->dimension;
}

/* Leaves in `work` the residuals of the model in `forms`, or of none. */
static void find_residuals(const irf_batch *batch, bool has_model)
{
    const irf_plan *plan = batch->plan;
    const double start = irf_seconds();
    if (has_model)
        irf_plan_synthesize(plan, total_parts(batch), batch->forms, batch->work);
#pragma omp parallel for num_threads(irf_plan_threads(plan)) if (batch->count > 8)
    for (size_t s = 0; s < batch->count; s++)
        irf_signal_subtract(&batch->signals[s], plan, has_model,
                            batch->work + s * batch->parts * plan->sampling.points.count);
    batch->report->transform_seconds += irf_seconds() - start;
}

/* Uses up those residuals to form the normal equations' own. */
static void find_right_side(const irf_batch *batch, bool has_model, double *right)
{
    const irf_plan *plan = batch->plan;
    const size_t n = plan->dimension;
    const double start = irf_seconds();
    irf_weigh(plan, total_parts(batch), batch->work);
    irf_plan_adjoint(plan, total_parts(batch), batch->work, right);
    for (size_t i = 0; plan->penalty && i < total_parts(batch); i++) {
        right[i * n] -=
            plan->penalty[0] *
            irf_signal_offset_coefficient(&batch->signals[i / batch->parts], (int)i % batch->parts);
        if (has_model)
            irf_add_products(irf_plan_threads(plan), n, -1, plan->penalty, batch->forms + i * n,
                             right + i * n);
    }
    batch->report->transform_seconds += irf_seconds() - start;
}

static irf_status report_progress(const irf_batch *batch, const outcome *so_far, irf_error *error)
{
    batch->plan->sampling.monitor.signal = batch->first;
    return irf_monitor_report(&batch->plan->sampling.monitor, IRF_STAGE_SOLVE, so_far->iterations,
                              so_far->relative_residual, error);
}

static irf_status solve_directly(const irf_batch *batch, double *right, double *solution,
                                 outcome *so_far, irf_error *error)
{
    const irf_plan *plan = batch->plan;
    const size_t length = batch->parts * plan->dimension;
    double *norms = scratch_vector(batch, 2); /* kept from the first solve to the corrections */
    for (size_t s = 0; so_far->iterations == 0 && s < batch->count; s++)
        norms[s] = irf_residual_norm(plan, batch->parts, right + s * length);
    irf_direct_solve(plan->preconditioner.state, plan, total_parts(batch), right, solution);
    so_far->iterations++;
    so_far->relative_residual = 0;
    for (size_t s = 0; s < batch->count; s++)
        if (norms[s] > 0)
            so_far->relative_residual =
                fmax(so_far->relative_residual,
                     visible(irf_residual_norm(plan, batch->parts, right + s * length) / norms[s]));
    return report_progress(batch, so_far, error);
}

/* Until the residual is `target` times the first right-hand side, and a tenth of this one. */
static irf_status iterate(const irf_batch *batch, double *right, double *solution, double target,
                          outcome *so_far, irf_error *error)
{
    const irf_plan *plan = batch->plan;
    irf_descent descent = {.plan = plan,
                           .preconditioner = &plan->preconditioner,
                           .parts = batch->parts,
                           .solution = solution,
                           .residual = right,
                           .direction = scratch_vector(batch, 2),
                           .image = scratch_vector(batch, 3)};
    if (plan->checked && plan->condition < IRF_ROUGH_CONDITION && irf_rough_steps_pay(plan))
        descent.right = scratch_vector(batch, 4);
    irf_descent_start(&descent);
    if (so_far->iterations == 0)
        so_far->right_norm = descent.right_norm;
    const double share = descent.right_norm > 0 ? descent.right_norm / so_far->right_norm : 0;
    const double tolerance = so_far->iterations == 0 ? target : fmin(target / share, 0.1);
    irf_status status = IRF_OK;
    while (status == IRF_OK && descent.relative_residual > fmax(tolerance, LEAST_TOLERANCE)) {
        if (so_far->iterations >= plan->options.max_iterations || !irf_descent_step(&descent)) {
            so_far->converged = false;
            break;
        }
        so_far->iterations++;
        so_far->relative_residual = visible(share * descent.relative_residual);
        status = report_progress(batch, so_far, error);
    }
    return status;
}

/* Solves for what the residuals in `work` leave, into `forms` at first and then as a correction. */
static irf_status solve_once(const irf_batch *batch, bool has_model, double target, outcome *so_far,
                             irf_error *error)
{
    double *right = scratch_vector(batch, 0);
    double *solution = has_model ? scratch_vector(batch, 1) : batch->forms;
    find_right_side(batch, has_model, right);
    const double start = irf_seconds();
    const irf_status status = batch->plan->preconditioner.type == &irf_direct
                                  ? solve_directly(batch, right, solution, so_far, error)
                                  : iterate(batch, right, solution, target, so_far, error);
    batch->report->solve_seconds += irf_seconds() - start;
    return status;
}

/* Adds the correction, and returns its greatest size relative to a solution. */
static double apply_correction(const irf_batch *batch)
{
    const int threads = irf_plan_threads(batch->plan);
    const size_t length = batch->parts * batch->plan->dimension;
    double change = 0;
    for (size_t s = 0; s < batch->count; s++) {
        const double *correction = scratch_vector(batch, 1) + s * length;
        double *form = batch->forms + s * length;
        irf_combine(threads, length, 1, correction, 1, form);
        const double square = irf_dot(threads, length, form, form, NULL);
        if (square > 0)
            change = fmax(change, irf_dot(threads, length, correction, correction, NULL) / square);
    }
    return sqrt(change);
}

static void enter_outcome(irf_report *report, const outcome *result, irf_stop_reason reason)
{
    if (result->iterations > report->iterations)
        report->iterations = result->iterations;
    if (result->refinements > report->refinements)
        report->refinements = result->refinements;
    report->relative_residual = fmax(report->relative_residual, result->relative_residual);
    if (report->stop_reason != IRF_STOP_LIMIT)
        report->stop_reason = reason;
}

irf_status irf_solve(const irf_batch *batch, irf_error *error)
{
    const irf_options *options = &batch->plan->options;
    const double squared = batch->plan->checked ? pow(batch->plan->condition, 2) : 1;
    const double needed = fmax(options->tolerance, 1e-14) * ERROR_OVER_TOLERANCE / squared;
    outcome result = {.converged = true};
    find_residuals(batch, false);
    irf_status status = solve_once(
        batch, false, fmin(options->tolerance, fmax(needed, MATRIX_ROUNDING)), &result, error);

    for (double change = 1, previous = INFINITY; status == IRF_OK;) {
        find_residuals(batch, true);
        if (!result.converged || MATRIX_ROUNDING * change <= needed)
            break;
        if (change > 0.9 * previous || result.iterations >= options->max_iterations) {
            result.converged = change <= LARGEST_FLOOR;
            break;
        }
        status = solve_once(batch, true, fmin(needed, options->tolerance), &result, error);
        previous = change;
        change = apply_correction(batch);
        result.refinements++;
    }
    if (status == IRF_OK)
        enter_outcome(batch->report, &result,
                      result.converged ? IRF_STOP_CONVERGED : IRF_STOP_LIMIT);
    return status;
}

/* Of the normal equations with that right-hand side, at the coefficients in `forms`. */
static double relative_residual(const irf_batch *batch, const double *right)
{
    const irf_plan *plan = batch->plan;
    double *residual = scratch_vector(batch, 1);
    irf_plan_multiply(plan, batch->parts, false, batch->forms, residual);
    irf_combine(irf_plan_threads(plan), batch->parts * plan->dimension, 1, right, -1, residual);
    const double norm = irf_residual_norm(plan, batch->parts, right);
    return norm > 0 ? irf_residual_norm(plan, batch->parts, residual) / norm : 0;
}

irf_status irf_solve_by_passes(const irf_batch *batch, irf_error *error)
{
    const irf_plan *plan = batch->plan;
    const irf_sweeper *sweeper = &plan->sweeper;
    double *right = scratch_vector(batch, 0);
    find_residuals(batch, false);
    find_right_side(batch, false, right);
    /* An engine with a running residual works from the values, as the paper does. */
    irf_sweep_input input = {.parts = batch->parts, .source = right};
    if (sweeper->engine->residuals) {
        find_residuals(batch, false);
        input = (irf_sweep_input){.parts = batch->parts, .values = batch->work};
    }
    const double start = irf_seconds();
    sweeper->engine->start(sweeper->state, &input);
    outcome result = {0};
    while (result.iterations < plan->options.passes) {
        irf_sweeper_pass(sweeper);
        if (++result.iterations == plan->options.passes || plan->sampling.monitor.callback) {
            sweeper->engine->coefficients(sweeper->state, batch->parts, batch->forms);
            result.relative_residual = relative_residual(batch, right);
        }
        const irf_status status = report_progress(batch, &result, error);
        if (status != IRF_OK)
            return status;
    }
    batch->report->solve_seconds += irf_seconds() - start;
    find_residuals(batch, true);
    enter_outcome(batch->report, &result, IRF_STOP_PASSES);
    return IRF_OK;
}
