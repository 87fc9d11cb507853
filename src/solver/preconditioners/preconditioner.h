/* A preconditioner is a symmetric, positive approximation to the inverse of A. There is one for
 * each irf_method but the direct solve: a file here, and a row in preconditioner.c. */
#ifndef IRF_SOLVER_PRECONDITIONERS_PRECONDITIONER_H
#define IRF_SOLVER_PRECONDITIONERS_PRECONDITIONER_H

#include "solver/preconditioners/density.h"
#include "solver/system.h"

/* What a preconditioner may be made from. */
typedef struct irf_ingredients {
    const irf_system *system;       /* prepared */
    const irf_partition *partition; /* the caller's, or NULL */
    irf_density *density; /* worked out at its first use, and lent only while they are made */
} irf_ingredients;

typedef struct irf_preconditioner_type {
    irf_method method;
    bool needs_rings;
    double (*bytes)(const irf_extent *extent);
    /* The caller destroys `*state` even on failure. Both are NULL if there is no state. */
    irf_status (*create)(void **state, const irf_ingredients *from, irf_error *error);
    void (*destroy)(void *state);
    /* On one signal of one column or two. It may write where the basis fits nothing. */
    void (*apply)(void *state, const irf_system *system, int columns, const double *residual,
                  double *step);
    /* It magnifies the smooth signals that hide in a gap as much as A shrinks them. */
    bool reaches_gaps;
} irf_preconditioner_type;

/* Even so, the iterations grow as one over the root of the penalty's greatest value. With this
 * much, a fit ends within their default limit. */
#define IRF_LIGHTEST_GAP_PENALTY 1e-3

extern const irf_preconditioner_type irf_diagonal, irf_inverse_density, irf_order_blocks,
    irf_symmetric_passes, irf_multilevel;

/* NULL for IRF_METHOD_AUTO and IRF_METHOD_DIRECT. */
const irf_preconditioner_type *irf_preconditioner_for(irf_method method);

typedef struct irf_preconditioner {
    const irf_preconditioner_type *type; /* NULL until it is made */
    const irf_system *system;
    void *state;
} irf_preconditioner;

/* On failure there is nothing to release. */
irf_status irf_preconditioner_create(irf_preconditioner *preconditioner, irf_method method,
                                     const irf_ingredients *from, irf_error *error);
void irf_preconditioner_release(irf_preconditioner *preconditioner);

void irf_precondition(const irf_preconditioner *preconditioner, int columns, const double *residual,
                      double *step);

#endif
