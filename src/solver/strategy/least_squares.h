/* The least-squares fit of a batch, with iterative refinement.
 *
 * The normal equations square the condition number c: a relative residual r may leave a relative
 * error of c^2 r, and rounding in A one of c^2 1e-14. We aim for an error of 1000 times the
 * tolerance. So as c grows the iterations go past the tolerance, and then the solution is corrected
 * from the true residual at the samples, which loses only a factor of c.
 * A. Bjorck, "Stability analysis of the method of seminormal equations for linear least squares
 * problems", Linear Algebra and its Applications 88, 1987. */
#ifndef IRF_SOLVER_STRATEGY_LEAST_SQUARES_H
#define IRF_SOLVER_STRATEGY_LEAST_SQUARES_H

#include "solver/strategy/batch.h"
#include "solver/strategy/strategy.h"

typedef struct irf_accuracy_goal {
    double tolerance;
    double condition; /* NaN if it is not known */
    int max_iterations;
} irf_accuracy_goal;

/* Whether one solve leaves too great an error, so that the fit needs its samples again. */
bool irf_needs_refinement(irf_accuracy_goal goal);

/* Leaves the batch's coefficients, and its residuals if it wants them. Returns IRF_OK or
 * IRF_CANCELLED; with moments, also what irf_adjoint_from_moments does. */
irf_status irf_fit_least_squares(const irf_batch *batch, const irf_strategy *strategy,
                                 irf_accuracy_goal goal, irf_error *error);

/* For a strategy that iterates: starts from the batch's coefficients, and only brings their
 * residual down to `reduction` times itself. Leaves and returns the same. */
irf_status irf_improve_fit(const irf_batch *batch, const irf_strategy *strategy,
                           irf_accuracy_goal goal, double reduction, irf_error *error);

#endif
