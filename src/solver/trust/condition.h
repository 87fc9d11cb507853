/* The condition number of the weighted matrix of harmonics: the square root of the ratio of the
 * normal matrix's extreme eigenvalues, in the penalty's metric. Both come from Rayleigh quotients,
 * so the estimate errs low.
 *
 * A fit's own iterations cannot show that the samples miss a signal, since their right-hand side
 * holds none of it. A random right-hand side holds some of every signal: iterations on it converge
 * only if none is missed, and otherwise their directions turn towards what is. */
#ifndef IRF_SOLVER_TRUST_CONDITION_H
#define IRF_SOLVER_TRUST_CONDITION_H

#include "solver/strategy/strategy.h"

typedef struct irf_condition {
    double estimate;
    int iterations;
    bool settled; /* false if the iterations ran out: the true value may then be far higher */
} irf_condition;

/* Returns IRF_OK, IRF_NO_MEMORY or IRF_CANCELLED. */
irf_status irf_estimate_condition(const irf_strategy *strategy, int max_iterations,
                                  irf_condition *condition, irf_error *error);

/* A lower bound from the largest gap alone, for a system with no penalty; 1 where the basis gives
 * none. Returns IRF_OK or IRF_NO_MEMORY. */
irf_status irf_condition_from_gap(const irf_design *design, double *bound, irf_error *error);

#endif
