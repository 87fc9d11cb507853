#include "solver/conjugate_gradients.h"

#include "solver/vectors.h"

#include <math.h>
#include <string.h>

double irf_residual_norm(const irf_plan *plan, int parts, const double *residual)
{
    double square = 0;
    for (int part = 0; part < parts; part++, residual += plan->dimension)
        square += irf_dot(irf_plan_threads(plan), plan->dimension, residual, residual,
                          plan->inverse_metric);
    return sqrt(square);
}

bool irf_rough_steps_pay(const irf_plan *plan)
{
    return plan->engine_type == &irf_ring_engine && plan->sampling.bandlimit >= IRF_ROUGH_BANDLIMIT;
}

void irf_descent_start(irf_descent *descent)
{
    memset(descent->solution, 0, descent->parts * descent->plan->dimension * sizeof(double));
    descent->right_norm = irf_residual_norm(descent->plan, descent->parts, descent->residual);
    descent->relative_residual = descent->right_norm > 0 ? 1 : 0;
    descent->renewed_at = 1;
    descent->iterations = 0;
    const int threads = irf_plan_threads(descent->plan);
    const size_t length = descent->parts * descent->plan->dimension;
    if (descent->right_norm > 0)
        irf_combine(threads, length, 0, descent->residual, 1 / descent->right_norm,
                    descent->residual);
    if (descent->right)
        irf_copy(threads, length, descent->residual, descent->right);
}

/* Rough products let the running residual drift by about 1e-5 of what it was when last exact, so it
 * is formed afresh each time that it has fallen a thousandfold. Near rounding that would do harm.
 */
static void renew_residual(irf_descent *descent)
{
    if (descent->relative_residual > 1e-3 * descent->renewed_at ||
        descent->relative_residual < 1e-13)
        return;
    const irf_plan *plan = descent->plan;
    irf_plan_multiply(plan, descent->parts, false, descent->solution, descent->residual);
    irf_combine(irf_plan_threads(plan), descent->parts * plan->dimension, 1, descent->right,
                -1 / descent->right_norm, descent->residual);
    descent->renewed_at = descent->relative_residual;
}

bool irf_descent_step(irf_descent *descent)
{
    const irf_plan *plan = descent->plan;
    const irf_preconditioner *preconditioner = descent->preconditioner;
    const int threads = irf_plan_threads(plan);
    const size_t length = descent->parts * plan->dimension;

    if (descent->right)
        renew_residual(descent);
    double *preconditioned = descent->iterations == 0 ? descent->direction : descent->image;
    preconditioner->type->apply(preconditioner->state, plan, descent->parts, descent->residual,
                                preconditioned);
    const double overlap = irf_dot(threads, length, descent->residual, preconditioned, NULL);
    if (descent->iterations++ > 0)
        irf_combine(threads, length, 1, preconditioned, overlap / descent->overlap,
                    descent->direction);
    descent->overlap = overlap;

    irf_plan_multiply(plan, descent->parts, descent->right != NULL, descent->direction,
                      descent->image);
    descent->curvature = irf_dot(threads, length, descent->direction, descent->image, NULL);
    if (!(descent->curvature > 0 && overlap > 0))
        return false;
    const double distance = overlap / descent->curvature;
    irf_combine(threads, length, distance * descent->right_norm, descent->direction, 1,
                descent->solution);
    irf_combine(threads, length, -distance, descent->image, 1, descent->residual);
    descent->relative_residual = irf_residual_norm(plan, descent->parts, descent->residual);
    return true;
}
