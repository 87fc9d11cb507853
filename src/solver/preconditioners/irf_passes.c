/* A forward and a backward IRF pass from zero: symmetric block Gauss-Seidel. */
#include "solver/preconditioners/preconditioner.h"

#include "base/error.h"
#include "base/memory.h"
#include "solver/iteration/sweeper.h"

/* The sweep is counted with its partition. */
static double bytes(const irf_extent *extent)
{
    return 8 * (double)irf_dimension(extent->bandlimit);
}

static irf_status create(void **state, const irf_ingredients *from, irf_error *error)
{
    irf_sweeper *sweeper = *state = irf_allocate(1, sizeof *sweeper);
    return sweeper ? irf_sweeper_create(sweeper, from->system, from->partition, error)
                   : irf_out_of_memory(error);
}

static void destroy(void *state)
{
    irf_sweeper_release(state);
    irf_release(state);
}

static void apply(void *state, const irf_system *system, int columns, const double *residual,
                  double *step)
{
    (void)system;
    const irf_sweeper *sweeper = state;
    sweeper->engine->start(sweeper->state,
                           &(irf_sweep_input){.columns = columns, .source = residual});
    irf_sweeper_pass(sweeper);
    irf_sweeper_return(sweeper);
    sweeper->engine->coefficients(sweeper->state, columns, step);
}

const irf_preconditioner_type irf_symmetric_passes = {
    IRF_METHOD_IRF_PASSES, false, bytes, create, destroy, apply, false};
