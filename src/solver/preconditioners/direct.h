/* The Cholesky factor of the whole normal matrix: IRF with a single block. These take the state
 * that irf_direct made. */
#ifndef IRF_SOLVER_PRECONDITIONERS_DIRECT_H
#define IRF_SOLVER_PRECONDITIONERS_DIRECT_H

#include "solver/plan.h"

/* Whether the matrix was singular to rounding, so that the factor is of it plus a small multiple of
 * the metric. That factor still serves to find the signal that the samples miss. */
bool irf_direct_is_shifted(const void *state);

/* Solves for `count` parts at once, and leaves their residuals in `right`. */
void irf_direct_solve(const void *state, const irf_plan *plan, size_t count, double *right,
                      double *solution);

/* The trace of the influence matrix: the fit's effective number of coefficients.
 * Returns IRF_OK or IRF_NO_MEMORY. */
irf_status irf_direct_influence(const void *state, const irf_plan *plan, double *trace,
                                irf_error *error);

#endif
