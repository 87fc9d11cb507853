#include "solver/choice.h"

#include "harmonics/real_form.h"
#include "solver/plan.h"
#include "solver/preconditioners/inverse_density.h"
#include "solver/preconditioners/order_blocks.h"

#include <math.h>

enum {
    ALWAYS_DIRECT = 32, /* the band-limit up to which factorising takes milliseconds */
    LAST_DIRECT = 128,  /* and up to which it takes seconds */
    LAST_DENSE = 56,    /* above it, a row of Y costs more than spreading a point */
    MANY_PARTS = 64
};

/* Thresholds on the least eigenvalue of order 0, and on the contrast of the density. */
static const double LATITUDE_GAP = 2e-3, WIDE_LATITUDE_GAP = 1e-5, EVEN_DENSITY = 1.5;

const irf_engine_type *irf_choose_engine(const irf_options *options)
{
    return options->engine == IRF_ENGINE_DENSE || (options->partition && options->partition->basis)
               ? &irf_dense_engine
               : &irf_ring_engine;
}

bool irf_moves_in_bulk(const irf_job *job)
{
    const double bytes = irf_dense_engine.bytes(job->bandlimit, job->points, false);
    return job->options->engine == IRF_ENGINE_AUTO &&
           irf_choose_engine(job->options) == &irf_ring_engine && job->parts >= MANY_PARTS &&
           job->bandlimit <= LAST_DENSE &&
           bytes <= fmin(256e6, (double)job->options->memory_limit / 4);
}

static bool fits_in_memory(const irf_plan *plan, irf_method method)
{
    irf_job job = irf_plan_job(plan, 2);
    job.fits = true;
    job.method = method;
    job.partition = method == IRF_METHOD_IRF_PASSES ? plan->partition : NULL;
    return irf_require_memory(&job, NULL) == IRF_OK;
}

bool irf_direct_is_feasible(const irf_plan *plan)
{
    return plan->sampling.bandlimit <= LAST_DIRECT && fits_in_memory(plan, IRF_METHOD_DIRECT);
}

static bool direct_is_best(const irf_plan *plan, size_t parts)
{
    /* In multiply-adds at the speed of level-3 BLAS; a solve takes about 30 iterations. */
    const double bandlimit = plan->sampling.bandlimit, n = (double)plan->dimension;
    const double direct = n * n * (n / 6 + 2 * (double)parts);
    const double iterative = 30 * (double)parts * n * (4 * bandlimit + 600);
    return irf_direct_is_feasible(plan) &&
           (bandlimit <= ALWAYS_DIRECT || irf_plan_top_penalty(plan) <= plan->too_slow ||
            direct < iterative || plan->engine_type == &irf_dense_engine);
}

/* No density undoes an empty band of latitudes, but the blocks of the low orders do. They are no
 * help with a gap of any other shape, even one that covers a pole. */
static irf_status method_for_density(irf_plan *plan, irf_density_survey survey, irf_method *method,
                                     irf_error *error)
{
    *method = survey.greatest < EVEN_DENSITY * survey.least && plan->samples_used >= plan->dimension
                  ? IRF_METHOD_DIAGONAL
                  : IRF_METHOD_INVERSE_DENSITY;
    if (survey.other_gaps > IRF_NOTABLE_GAPS + survey.empty_bands / 4)
        return IRF_OK;
    double least = 0;
    irf_status status = irf_least_zonal_eigenvalue(plan, &least, error);
    if (status == IRF_OK && least < LATITUDE_GAP && fits_in_memory(plan, IRF_METHOD_ORDER_BLOCKS))
        *method = IRF_METHOD_ORDER_BLOCKS;
    if (status == IRF_OK && least < WIDE_LATITUDE_GAP && !plan->options.partition) {
        status = irf_plan_need_partition(plan, error);
        if (status == IRF_OK && fits_in_memory(plan, IRF_METHOD_IRF_PASSES))
            *method = IRF_METHOD_IRF_PASSES;
    }
    return status;
}

irf_status irf_choose_preconditioner(irf_plan *plan, size_t parts, irf_error *error)
{
    irf_preconditioner *made = &plan->preconditioner;
    irf_method method = plan->options.method;
    if (method != IRF_METHOD_AUTO)
        return irf_preconditioner_create(made, method, plan, error);
    if (direct_is_best(plan, parts))
        return irf_preconditioner_create(made, IRF_METHOD_DIRECT, plan, error);
    /* A ridge on few samples is the identity plus a matrix of low rank, which needs no help. */
    if (plan->engine_type != &irf_ring_engine ||
        (plan->options.smooth == 0 && 2 * plan->samples_used < plan->dimension))
        return irf_preconditioner_create(made, IRF_METHOD_DIAGONAL, plan, error);
    irf_status status = irf_preconditioner_create(made, IRF_METHOD_INVERSE_DENSITY, plan, error);
    if (status == IRF_OK)
        status = method_for_density(plan, irf_survey_density(made->state), &method, error);
    if (status == IRF_OK && method == IRF_METHOD_INVERSE_DENSITY)
        return IRF_OK;
    irf_preconditioner_release(made);
    return status == IRF_OK ? irf_preconditioner_create(made, method, plan, error) : status;
}
