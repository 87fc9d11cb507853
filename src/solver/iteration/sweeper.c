/* Multi-pass iterative residual fitting (Elahi, Khalid, Kennedy and McEwen 2017), which is block
 * Gauss-Seidel on the normal equations. */
#include "solver/iteration/sweeper.h"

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

irf_status irf_sweeper_create(irf_sweeper *sweeper, const irf_system *system,
                              const irf_partition *partition, irf_error *error)
{
    *sweeper = (irf_sweeper){.engine = system->engine_type->sweep};
    irf_status status = partition
                            ? IRF_OK
                            : irf_partition_create(&sweeper->own_partition, IRF_DEFAULT_PARTITION,
                                                   system->design.basis->bandlimit, NULL, error);
    sweeper->partition = partition ? partition : sweeper->own_partition;
    if (status == IRF_OK)
        status = sweeper->engine->create(&sweeper->state, system->engine, sweeper->partition,
                                         system->penalty.by_degree, error);
    if (status != IRF_OK)
        irf_sweeper_release(sweeper);
    return status;
}

void irf_sweeper_release(irf_sweeper *sweeper)
{
    if (sweeper->state)
        sweeper->engine->destroy(sweeper->state);
    irf_partition_destroy(sweeper->own_partition);
    *sweeper = (irf_sweeper){0};
}
