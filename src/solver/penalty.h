/* The penalty on the coefficients, on the scale of irf_weight. */
#ifndef IRF_SOLVER_PENALTY_H
#define IRF_SOLVER_PENALTY_H

#include "engines/engine.h"

typedef struct irf_penalty {
    double *by_degree; /* for each set and degree */
    /* These have an entry for each coefficient, and are NULL if there is no penalty. Lengths of
     * coefficients are measured with `metric`, and of residuals with its inverse, so that a heavy
     * penalty on some degrees does not hide the others. */
    double *weights, *metric /* 1 + weights */, *inverse_metric;
} irf_penalty;

/* smooth (l (l + 1))^2 + ridge + 1 / prior, in the caller's units. `prior` has a value for each set
 * and degree, or is NULL; where it is 0 it adds nothing. False if memory runs out, with nothing to
 * release. */
bool irf_penalty_create(irf_penalty *penalty, const irf_design *design, double smooth, double ridge,
                        const double *prior);
void irf_penalty_release(irf_penalty *penalty);

/* The least and the greatest over the degrees that are fitted. The least passes over a scalar's
 * degree 0, which any sample determines. */
double irf_least_penalty(const irf_penalty *penalty, const irf_basis *basis);
double irf_greatest_penalty(const irf_penalty *penalty, const irf_basis *basis);

#endif
