/* Variances and draws from A^-1, on the scale of irf_weight and for one real signal. */
#ifndef IRF_SOLVER_TRUST_COVARIANCE_H
#define IRF_SOLVER_TRUST_COVARIANCE_H

#include "solver/trust/perturbation.h"

/* Both return IRF_OK, IRF_NO_MEMORY or IRF_CANCELLED. */

/* Writes the diagonal of A^-1 at the factor's positions. */
irf_status irf_exact_variances(const irf_factorisation *factor, double *variances,
                               irf_error *error);

/* Writes the draws from N(0, A^-1) that have the numbers from `first` on. */
irf_status irf_draw(irf_covariance *covariance, uint64_t seed, size_t first, size_t count,
                    double *draws, irf_error *error);

#endif
