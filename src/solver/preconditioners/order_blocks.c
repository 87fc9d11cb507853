#include "solver/preconditioners/order_blocks.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/rings/gram.h"
#include "harmonics/direct.h"
#include "harmonics/real_form.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>
#include <omp.h>

typedef struct order_blocks {
    const irf_plan *plan;
    int bandlimit;
    irf_factor *factors;
    irf_complex *scratch; /* L for each thread */
} order_blocks;

static irf_status factorise_order(irf_factor *factor, const irf_plan *plan, int m)
{
    int degrees[IRF_MAX_BANDLIMIT];
    const irf_order_run run = {m, plan->sampling.bandlimit - m, degrees, 0};
    for (int j = 0; j < run.count; j++)
        degrees[j] = m + j;
    return irf_ring_factor(factor, plan->engine, &(irf_block){false, 1, &run, (size_t)run.count},
                           plan->degree_penalty);
}

irf_status irf_least_zonal_eigenvalue(const irf_plan *plan, double *eigenvalue, irf_error *error)
{
    irf_factor factor = {0};
    const irf_status status = factorise_order(&factor, plan, 0);
    *eigenvalue = status == IRF_OK ? factor.least_eigenvalue : 0;
    irf_factor_release(&factor);
    return status == IRF_NO_MEMORY ? irf_out_of_memory(error) : IRF_OK;
}

static double bytes(int bandlimit)
{
    return 8 * (pow(bandlimit, 3) / 6 + 20 * pow(bandlimit, 2));
}

static void destroy(void *state)
{
    order_blocks *blocks = state;
    for (int m = 0; blocks->factors && m < blocks->bandlimit; m++)
        irf_factor_release(&blocks->factors[m]);
    irf_release(blocks->factors);
    irf_release(blocks->scratch);
    irf_release(blocks);
}

static irf_status factorise(void *state, size_t m)
{
    order_blocks *blocks = state;
    return factorise_order(&blocks->factors[m], blocks->plan, (int)m);
}

static irf_status create(void **state, irf_plan *plan, irf_error *error)
{
    const size_t orders = (size_t)plan->sampling.bandlimit;
    order_blocks *blocks = *state = irf_allocate(1, sizeof *blocks);
    if (!blocks)
        return irf_out_of_memory(error);
    *blocks = (order_blocks){plan, (int)orders, irf_allocate(orders, sizeof(irf_factor)),
                             irf_allocate(irf_plan_threads(plan) * orders, sizeof(irf_complex))};
    if (!blocks->factors || !blocks->scratch)
        return irf_out_of_memory(error);
    return irf_factor_blocks(orders, factorise, blocks, irf_plan_threads(plan),
                             &plan->sampling.monitor, error);
}

static void apply(void *state, const irf_plan *plan, int parts, const double *residual,
                  double *step)
{
    const order_blocks *blocks = state;
    const int bandlimit = blocks->bandlimit;
#pragma omp parallel for schedule(dynamic) num_threads(irf_plan_threads(plan))
    for (int m = 0; m < bandlimit; m++) {
        irf_complex *order = blocks->scratch + (size_t)omp_get_thread_num() * bandlimit;
        const size_t count = (size_t)(bandlimit - m);
        for (int part = 0; part < parts; part++) {
            const size_t first = part * plan->dimension + irf_order_offset(bandlimit, m);
            for (size_t j = 0; j < count; j++)
                order[j] =
                    irf_make_complex(residual[first + j], m ? residual[first + count + j] : 0);
            irf_factor_solve(&blocks->factors[m], m ? 2 : 1, order);
            for (size_t j = 0; j < count; j++) {
                step[first + j] = creal(order[j]);
                if (m)
                    step[first + count + j] = cimag(order[j]);
            }
        }
    }
}

const irf_preconditioner_type irf_order_blocks = {
    IRF_METHOD_ORDER_BLOCKS, true, bytes, create, destroy, apply};
