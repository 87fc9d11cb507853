/* Preconditioned conjugate gradients on the normal equations, a step at a time.
 * M. R. Hestenes and E. Stiefel, "Methods of conjugate gradients for solving linear systems",
 * Journal of Research of the National Bureau of Standards 49, 1952. */
#ifndef IRF_SOLVER_ITERATION_CONJUGATE_GRADIENTS_H
#define IRF_SOLVER_ITERATION_CONJUGATE_GRADIENTS_H

#include "solver/preconditioners/preconditioner.h"

/* The vectors that irf_cg_start takes from its workspace. */
enum { IRF_CG_VECTORS = 3 };

/* The caller sets the first six fields. Each vector has `columns` columns. */
typedef struct irf_cg {
    const irf_system *system;
    const irf_preconditioner *preconditioner;
    int columns;
    irf_precision precision; /* single only below irf_single_condition_limit */
    double *solution;
    double *residual; /* at the start, the right-hand side */

    double *direction, *image;            /* of the last step; image = A direction */
    double *right;                        /* kept in single precision, to renew the residual from */
    double curvature;                     /* direction . image */
    double right_norm, relative_residual; /* the vectors but the solution are over right_norm */
    double renewed_at; /* the relative residual when it was last formed in double */
    double overlap; /* residual . preconditioned residual; 0 to begin a new series of directions */
} irf_cg;

/* From zero. */
void irf_cg_start(irf_cg *cg, double *workspace);

/* False, with the solution unchanged, if the direction shows no curvature: it is then a signal that
 * the samples miss, or rounding is all that is left. */
bool irf_cg_step(irf_cg *cg);

/* Whether the relative residual is within the tolerance. After steps in single precision that is
 * decided by a residual formed afresh in double, and any further steps are in double. */
bool irf_cg_has_converged(irf_cg *cg, double tolerance);

#endif
