/* A forward and a backward IRF pass from zero: symmetric block Gauss-Seidel. */
#include "solver/plan.h"

/* The sweep is the plan's, and is counted with its partition. */
static double bytes(int bandlimit)
{
    return 8.0 * bandlimit * bandlimit;
}

static irf_status create(void **state, irf_plan *plan, irf_error *error)
{
    *state = NULL;
    return irf_sweeper_start(&plan->sweeper, plan, error);
}

static void apply(void *state, const irf_plan *plan, int parts, const double *residual,
                  double *step)
{
    (void)state;
    const irf_sweeper *sweeper = &plan->sweeper;
    sweeper->engine->start(sweeper->state, &(irf_sweep_input){.parts = parts, .source = residual});
    irf_sweeper_pass(sweeper);
    irf_sweeper_return(sweeper);
    sweeper->engine->coefficients(sweeper->state, parts, step);
}

const irf_preconditioner_type irf_symmetric_passes = {
    IRF_METHOD_IRF_PASSES, false, bytes, create, NULL, apply};
