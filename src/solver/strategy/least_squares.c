#include "solver/strategy/least_squares.h"

#include "base/machine.h"
#include "harmonics/vectors.h"

#include <math.h>

static const double ERROR_OVER_TOLERANCE = 1e3, MATRIX_ROUNDING = 1e-14;

/* Corrections that stop shrinking while larger than this have not found the solution. */
static const double LARGEST_FLOOR = 1e-5;

/* The relative residual that keeps the error within its aim. */
static double needed_residual(irf_accuracy_goal goal)
{
    const double squared = isnan(goal.condition) ? 1 : goal.condition * goal.condition;
    return fmax(goal.tolerance, 1e-14) * ERROR_OVER_TOLERANCE / squared;
}

bool irf_needs_refinement(irf_accuracy_goal goal)
{
    return needed_residual(goal) < MATRIX_ROUNDING;
}

/* Solves for what the model leaves unexplained at the samples. */
static irf_status solve_from_samples(const irf_batch *batch, const irf_strategy *strategy,
                                     irf_equations *equations, bool has_model, double target,
                                     irf_error *error)
{
    irf_status status = irf_batch_pose(batch, has_model, error);
    if (status != IRF_OK)
        return status;
    const double start = irf_seconds();
    status = irf_strategy_solve(strategy, equations, target,
                                has_model ? batch->correction : batch->coefficients, error);
    batch->report->solve_seconds += irf_seconds() - start;
    return status;
}

/* Adds the correction, and returns its greatest size relative to a solution. */
static double apply_correction(const irf_batch *batch)
{
    const int threads = irf_threads(&batch->system->design);
    const size_t length = batch->columns * irf_length(batch->system);
    double change = 0;
    for (size_t s = 0; s < batch->count; s++) {
        const double *correction = batch->correction + s * length;
        double *solution = batch->coefficients + s * length;
        irf_combine(threads, length, 1, correction, 1, solution);
        const double square = irf_dot(threads, length, solution, solution, NULL);
        if (square > 0)
            change = fmax(change, irf_dot(threads, length, correction, correction, NULL) / square);
    }
    return sqrt(change);
}

static irf_equations equations_of(const irf_batch *batch, irf_accuracy_goal goal)
{
    return (irf_equations){.signals = batch->count,
                           .columns = batch->columns,
                           .right = batch->right,
                           .workspace = batch->workspace,
                           .first_norms = batch->norms,
                           .precision = goal.condition < irf_single_condition_limit(batch->system)
                                            ? IRF_SINGLE
                                            : IRF_DOUBLE,
                           .stage = IRF_STAGE_SOLVE,
                           .max_iterations = goal.max_iterations};
}

static irf_status conclude(const irf_batch *batch, const irf_equations *equations, int refinements,
                           irf_error *error)
{
    const irf_status status = irf_batch_finish(batch, error);
    if (status == IRF_OK)
        irf_batch_enter_outcome(batch, equations->iterations, refinements,
                                equations->relative_residual,
                                equations->stalled ? IRF_STOP_LIMIT : IRF_STOP_CONVERGED);
    return status;
}

irf_status irf_fit_least_squares(const irf_batch *batch, const irf_strategy *strategy,
                                 irf_accuracy_goal goal, irf_error *error)
{
    irf_equations equations = equations_of(batch, goal);
    const double needed = needed_residual(goal);
    irf_status status =
        solve_from_samples(batch, strategy, &equations, false,
                           fmin(goal.tolerance, fmax(needed, MATRIX_ROUNDING)), error);

    /* Rounding in A spoils each solve in proportion to its size, `change`: 1 for the first, and
     * then that of the last correction. Corrections go on until that no longer matters, or until
     * they stop shrinking, which means that only the rounding of the samples' own residuals is
     * left. */
    int refinements = 0;
    double change = 1, previous_change = INFINITY;
    while (status == IRF_OK && !equations.stalled && MATRIX_ROUNDING * change > needed) {
        if (!irf_sampling_reaches_samples(batch->system->design.sampling)) {
            batch->report->unrefined_error = MATRIX_ROUNDING * goal.condition * goal.condition;
            break;
        }
        if (change > 0.9 * previous_change || equations.iterations >= goal.max_iterations) {
            equations.stalled = change > LARGEST_FLOOR;
            break;
        }
        status = solve_from_samples(batch, strategy, &equations, true, fmin(needed, goal.tolerance),
                                    error);
        previous_change = change;
        change = apply_correction(batch);
        refinements++;
    }
    return status == IRF_OK ? conclude(batch, &equations, refinements, error) : status;
}

irf_status irf_improve_fit(const irf_batch *batch, const irf_strategy *strategy,
                           irf_accuracy_goal goal, double reduction, irf_error *error)
{
    const irf_system *system = batch->system;
    irf_status status = irf_batch_pose(batch, false, error);
    if (status != IRF_OK)
        return status;
    irf_system_multiply(system, batch->columns, IRF_DOUBLE, batch->coefficients, batch->correction);
    irf_combine(irf_threads(&system->design), batch->columns * irf_length(system), -1,
                batch->correction, 1, batch->right);
    irf_equations equations = equations_of(batch, goal);
    status = irf_strategy_solve(strategy, &equations, reduction, batch->correction, error);
    if (status != IRF_OK)
        return status;
    (void)apply_correction(batch);
    return conclude(batch, &equations, 0, error);
}
