/* Solves with random right-hand sides, on the scale of irf_weight and for one real signal. */
#ifndef IRF_SOLVER_TRUST_PERTURBATION_H
#define IRF_SOLVER_TRUST_PERTURBATION_H

#include "base/random.h"
#include "solver/strategy/strategy.h"

/* The means of applying A^-1. */
typedef struct irf_covariance {
    const irf_strategy *strategy; /* of a plan that is prepared */
    double condition;             /* its verdict's, or NaN */
    int max_iterations;           /* of one solve */
    bool stalled;                 /* set once a solve has run out of them */
} irf_covariance;

/* False where only the samples' moments are known. */
static inline bool irf_has_samples(const irf_system *system)
{
    return system->design.sampling->points.count > 0;
}

/* The relative residual that leaves a solution wrong by at most `allowed` in the norm of A, which
 * counts standard deviations. */
double irf_tolerance_for(const irf_covariance *covariance, double allowed);

typedef struct irf_perturbation {
    irf_covariance *covariance;
    const irf_system *system;
    double *right; /* the right-hand side */
    double *spare; /* two vectors, for the caller */
    double *workspace, *values;
} irf_perturbation;

/* Returns IRF_OK or IRF_NO_MEMORY; release it either way. */
irf_status irf_perturbation_create(irf_perturbation *s, irf_covariance *covariance,
                                   irf_error *error);
void irf_perturbation_release(irf_perturbation *s);

typedef double irf_random_number(irf_random *random);

/* right = Y^T W^1/2 z, and right += penalty^1/2 z */
void irf_perturb_samples(const irf_perturbation *s, irf_random_number *number, irf_random *random);
void irf_perturb_penalty(const irf_perturbation *s, irf_random_number *number, irf_random *random);

/* Uses up `right`. Returns IRF_OK or IRF_CANCELLED. */
irf_status irf_solve_perturbed(const irf_perturbation *s, double tolerance, double *solution,
                               irf_error *error);

#endif
