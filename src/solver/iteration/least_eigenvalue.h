/* The least eigenvalue of A in the penalty's metric, a step at a time. Each step takes the least
 * Rayleigh quotient in the span of the last vector, its preconditioned residual and the last step.
 * A. V. Knyazev, "Toward the optimal preconditioned eigensolver: locally optimal block
 * preconditioned conjugate gradient method", SIAM Journal on Scientific Computing 23, 2001. */
#ifndef IRF_SOLVER_ITERATION_LEAST_EIGENVALUE_H
#define IRF_SOLVER_ITERATION_LEAST_EIGENVALUE_H

#include "solver/preconditioners/preconditioner.h"

enum { IRF_EIGENVALUE_VECTORS = 6 };

typedef struct irf_least_eigenvalue {
    const irf_preconditioner *preconditioner;
    double *vectors[3], *images[3]; /* that span, and A times it */
    int size;                       /* of the span in the next step */
    double quotient;                /* of vectors[0], which has unit length */
} irf_least_eigenvalue;

/* `workspace` has IRF_EIGENVALUE_VECTORS vectors. The first is a guess, and becomes vectors[0]. */
void irf_least_eigenvalue_start(irf_least_eigenvalue *search,
                                const irf_preconditioner *preconditioner, double *workspace);

/* False, with the quotient unchanged, if the span has collapsed: rounding is all that is left. */
bool irf_least_eigenvalue_step(irf_least_eigenvalue *search);

#endif
