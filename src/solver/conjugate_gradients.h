/* Preconditioned conjugate gradients on the plan's normal equations, a step at a time. */
#ifndef IRF_SOLVER_CONJUGATE_GRADIENTS_H
#define IRF_SOLVER_CONJUGATE_GRADIENTS_H

#include "solver/plan.h"

#define IRF_ROUGH_CONDITION 50.0

/* The caller sets the first eight fields; each vector has L^2 entries for each part. */
typedef struct irf_descent {
    const irf_plan *plan;
    const irf_preconditioner *preconditioner;
    int parts;
    double *solution;
    double *residual;          /* at the start, the right-hand side */
    double *direction, *image; /* of the last step; image = A direction */
    /* If this is set, the steps take rough products, and it holds the right-hand side from which
     * the residual is renewed. Only for a condition number below IRF_ROUGH_CONDITION. */
    double *right;
    double curvature;                     /* direction . image */
    double right_norm, relative_residual; /* the vectors but the solution are over right_norm */
    double renewed_at;                    /* the relative residual when it was last exact */
    double overlap;                       /* residual . preconditioned residual */
    int iterations;
} irf_descent;

/* The length of a residual of `parts` parts, in the plan's inverse metric. */
double irf_residual_norm(const irf_plan *plan, int parts, const double *residual);

/* Whether rough products would save time on this plan. */
bool irf_rough_steps_pay(const irf_plan *plan);

/* From zero. */
void irf_descent_start(irf_descent *descent);

/* False, with the solution unchanged, if the direction shows no curvature: it is then a signal that
 * the samples miss, or rounding is all that is left. */
bool irf_descent_step(irf_descent *descent);

#endif
