/* Draws from N(0, A^-1) by products with A alone. */
#ifndef IRF_SOLVER_TRUST_INVERSE_ROOT_H
#define IRF_SOLVER_TRUST_INVERSE_ROOT_H

#include "solver/system.h"

/* result = R z for a matrix with R R^T = A^-1, to within `allowed` in the norm of A. `z` is within
 * the basis. Sets `stalled` if the iterations run out, and otherwise leaves it alone.
 * Returns IRF_OK, IRF_NO_MEMORY or IRF_CANCELLED. */
irf_status irf_apply_inverse_root(const irf_system *system, const double *z, double allowed,
                                  int max_iterations, double *result, bool *stalled,
                                  irf_error *error);

#endif
