/* The Cholesky factor of A, or of its lowest degrees: IRF with a single block. */
#ifndef IRF_SOLVER_FACTORISATION_H
#define IRF_SOLVER_FACTORISATION_H

#include "solver/system.h"

typedef struct irf_factorisation {
    const irf_system *system;
    size_t size;
    size_t *positions; /* of its unknowns among a signal's coefficients */
    double *matrix;    /* the factor below the diagonal and on it; above, A still */
    double *diagonal;  /* of A */
    /* Above 0 if A was singular to rounding: the factor is then of A plus this times the metric,
     * and still serves to find the signal that the samples miss. */
    double shift;
} irf_factorisation;

double irf_factorisation_bytes(size_t unknowns, int bandlimit);

/* For the degrees below `bandlimit`, on a system that is prepared. Returns IRF_OK,
 * IRF_UNDETERMINED, IRF_NO_MEMORY or IRF_CANCELLED; release it either way. */
irf_status irf_factorisation_create(irf_factorisation *factor, const irf_system *system,
                                    int bandlimit, irf_error *error);
void irf_factorisation_release(irf_factorisation *factor);

/* Adds the solutions for `columns` right-hand sides to `solution`. `scratch` has `size` for each.
 */
void irf_factorisation_solve(const irf_factorisation *factor, size_t columns, const double *right,
                             double *solution, double *scratch);

/* Subtracts from `right` A times the solutions that the last solve left in `scratch`, which here
 * has twice the room. */
void irf_factorisation_residuals(const irf_factorisation *factor, size_t columns, double *right,
                                 double *scratch);

#endif
