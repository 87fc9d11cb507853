/* The paper's method as a fit: a given number of IRF passes from zero. */
#ifndef IRF_SOLVER_STRATEGY_PLAIN_PASSES_H
#define IRF_SOLVER_STRATEGY_PLAIN_PASSES_H

#include "solver/iteration/sweeper.h"
#include "solver/strategy/batch.h"

/* On a batch of one signal. Leaves its coefficients, and its residuals if it wants them. Returns
 * IRF_OK or IRF_CANCELLED. */
irf_status irf_fit_by_passes(const irf_batch *batch, const irf_sweeper *sweeper, int passes,
                             irf_error *error);

#endif
