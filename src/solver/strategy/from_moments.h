/* What a fit takes from its samples, taken from their moments. With b = Y^T W g, the residual's sum
 * of squares is
 *
 *     g^T W g - 2 a^T b + a^T (Y^T W Y) a.
 *
 * A refinement reads the samples again for the moments of the residuals. The same formula then
 * holds with those for g and the correction for a, and cancels far less. */
#ifndef IRF_SOLVER_STRATEGY_FROM_MOMENTS_H
#define IRF_SOLVER_STRATEGY_FROM_MOMENTS_H

#include "solver/strategy/batch.h"

/* As irf_signal_open, centred, for the moments' signal `number`. */
void irf_signal_from_moments(irf_signal *signal, const irf_system *system, size_t number);

/* Sets `right` to Y^T W r, for the values less the model if there is one. Returns IRF_OK,
 * IRF_NO_MEMORY or what irf_sum_residuals does. */
irf_status irf_adjoint_from_moments(const irf_batch *batch, bool has_model, irf_error *error);

/* Sets the batch's misfits, after its last solve. Returns IRF_OK or IRF_NO_MEMORY. */
irf_status irf_misfits_from_moments(const irf_batch *batch, irf_error *error);

/* The weighted sum of squares of one real signal at the samples, by reading them again. */
irf_status irf_squares_by_rereading(const irf_system *system, const double *coefficients,
                                    double *squares, irf_error *error);

#endif
