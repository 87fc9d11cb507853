/* Divides each degree by its mean diagonal entry: all that evenly spread points need. */
#include "solver/plan.h"
#include "solver/vectors.h"

static double bytes(int bandlimit)
{
    (void)bandlimit;
    return 0;
}

static irf_status create(void **state, irf_plan *plan, irf_error *error)
{
    (void)plan;
    (void)error;
    *state = NULL;
    return IRF_OK;
}

static void apply(void *state, const irf_plan *plan, int parts, const double *residual,
                  double *step)
{
    (void)state;
    const size_t n = plan->dimension;
    for (size_t first = 0; first < parts * n; first += n)
        irf_products(irf_plan_threads(plan), n, plan->inverse_metric, residual + first,
                     step + first);
}

const irf_preconditioner_type irf_diagonal = {
    IRF_METHOD_DIAGONAL, false, bytes, create, NULL, apply};
