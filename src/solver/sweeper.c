/* Multi-pass iterative residual fitting (Elahi, Khalid, Kennedy and McEwen 2017), which is block
 * Gauss-Seidel on the normal equations. */
#include "solver/sweeper.h"

#include "solver/plan.h"
#include "solver/size.h"

/* One IRF pass: fit each block to what the others leave unexplained. */
void irf_sweeper_pass(const irf_sweeper *sweeper)
{
    for (size_t k = 0; k < sweeper->partition->block_count; k++)
        sweeper->engine->fit_block(sweeper->state, k);
}

void irf_sweeper_return(const irf_sweeper *sweeper)
{
    /* The last block has just been fitted. */
    for (size_t k = sweeper->partition->block_count - 1; k-- > 0;)
        sweeper->engine->fit_block(sweeper->state, k);
}

irf_status irf_sweeper_start(irf_sweeper *sweeper, irf_plan *plan, irf_error *error)
{
    if (sweeper->state)
        return IRF_OK;
    irf_status status = irf_plan_count_samples(plan, error);
    if (status == IRF_OK)
        status = irf_plan_need_partition(plan, error);
    irf_job job = irf_plan_job(plan, 2);
    job.fits = true;
    job.partition = plan->partition;
    if (status == IRF_OK)
        status = irf_require_memory(&job, error);
    if (status == IRF_OK)
        status = irf_plan_start_engine(plan, 2, true, error);
    if (status != IRF_OK)
        return status;
    *sweeper = (irf_sweeper){plan->engine_type->sweep, plan->partition, NULL};
    status = sweeper->engine->create(&sweeper->state, plan->engine, plan->partition,
                                     plan->degree_penalty, error);
    if (status != IRF_OK)
        irf_sweeper_release(sweeper);
    return status;
}

void irf_sweeper_release(irf_sweeper *sweeper)
{
    if (sweeper->state)
        sweeper->engine->destroy(sweeper->state);
    *sweeper = (irf_sweeper){0};
}
