/* A preconditioner is a symmetric, positive approximation to the inverse of the normal matrix.
 * There is one for each irf_method: a file here, and a row in table.c. */
#ifndef IRF_SOLVER_PRECONDITIONERS_PRECONDITIONER_H
#define IRF_SOLVER_PRECONDITIONERS_PRECONDITIONER_H

#include <irf/plan.h>
#include <stdbool.h>

typedef struct irf_preconditioner_type {
    irf_method method;
    bool needs_rings;
    double (*bytes)(int bandlimit);
    /* The plan's engine is prepared. The caller destroys `*state` even on failure. */
    irf_status (*create)(void **state, irf_plan *plan, irf_error *error);
    void (*destroy)(void *state);
    /* On the real form of a signal with one part or two. */
    void (*apply)(void *state, const irf_plan *plan, int parts, const double *residual,
                  double *step);
} irf_preconditioner_type;

extern const irf_preconditioner_type irf_direct, irf_diagonal, irf_inverse_density,
    irf_order_blocks, irf_symmetric_passes;

/* For any method but IRF_METHOD_AUTO. */
const irf_preconditioner_type *irf_preconditioner_for(irf_method method);

typedef struct irf_preconditioner {
    const irf_preconditioner_type *type; /* NULL until it is made */
    void *state;
} irf_preconditioner;

/* On failure there is nothing to release. */
irf_status irf_preconditioner_create(irf_preconditioner *preconditioner, irf_method method,
                                     irf_plan *plan, irf_error *error);
void irf_preconditioner_release(irf_preconditioner *preconditioner);

#endif
