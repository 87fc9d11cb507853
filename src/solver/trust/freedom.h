/* The residual degrees of freedom of one real signal: its values of positive weight, less the trace
 * of the influence matrix H, which takes them to their fit. */
#ifndef IRF_SOLVER_TRUST_FREEDOM_H
#define IRF_SOLVER_TRUST_FREEDOM_H

#include "solver/trust/perturbation.h"

enum { IRF_MOST_PROBES = 32 };

typedef struct irf_freedom {
    double residual;
    double error; /* a bound on its standard error */
} irf_freedom;

static inline double irf_count_values(const irf_system *system)
{
    return (double)system->design.sampling->samples_used * system->design.basis->components;
}

/* From irf_exact_variances, which may be NULL if there is no penalty. */
irf_freedom irf_exact_freedom(const irf_system *system, const double *variances);

/* From random probes, fewer on more samples, which are the same for every penalty. Each is solved
 * to the relative residual `tolerance`; 0 picks one that is sure to be enough. Returns IRF_OK,
 * IRF_NO_MEMORY or IRF_CANCELLED. */
irf_status irf_estimate_freedom(irf_covariance *covariance, double tolerance, int most_probes,
                                irf_freedom *freedom, irf_error *error);

/* Exactly where that is cheap, and otherwise by that estimate. Returns the same. */
irf_status irf_find_freedom(irf_covariance *covariance, double tolerance, irf_freedom *freedom,
                            irf_error *error);

#endif
