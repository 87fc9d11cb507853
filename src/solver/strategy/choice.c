#include "solver/strategy/choice.h"

enum {
    ALWAYS_DIRECT = 15 * 15, /* the unknowns up to which factorising takes about a millisecond, */
    SMALL_DIRECT = 32 * 32,  /* tens of them, */
    LAST_DIRECT = 128 * 128  /* and seconds */
};

/* Thresholds on the least eigenvalue of order 0, and on the contrast of the density and of the
 * penalty. */
static const double LATITUDE_GAP = 2e-3, WIDE_LATITUDE_GAP = 1e-5, EVEN_DENSITY = 1.5,
                    UNEVEN_PENALTY = 4;

static bool fits_in_memory(const irf_job *job, irf_method method)
{
    irf_job with_method = *job;
    with_method.method = method;
    return irf_require_memory(&with_method, NULL) == IRF_OK;
}

bool irf_direct_is_feasible(const irf_job *job)
{
    return job->extent.unknowns <= LAST_DIRECT && fits_in_memory(job, IRF_METHOD_DIRECT);
}

bool irf_direct_is_cheap(const irf_job *job)
{
    return job->extent.unknowns <= SMALL_DIRECT && irf_direct_is_feasible(job);
}

/* In multiply-adds at the speed of level-3 BLAS; a solve takes about 30 iterations. */
static bool direct_is_quicker(const irf_job *job)
{
    const double bandlimit = job->extent.bandlimit, n = (double)job->extent.unknowns,
                 columns = (double)job->columns;
    const double direct = n * n * (n / 6 + 100 + 2 * columns);
    return direct <
           30 * columns * job->extent.components * bandlimit * bandlimit * (4 * bandlimit + 600);
}

static bool promises_few_iterations(const irf_circumstances *known)
{
    return known->values_per_unknown > 3.5 && known->greatest_penalty == 0;
}

irf_method irf_choose_by_size(const irf_job *job, const irf_circumstances *known)
{
    const bool has_rings = irf_engine_for(job->options)->rings;
    if (job->options->method != IRF_METHOD_AUTO)
        return job->options->method;
    /* A is diagonal. But only a factor takes many signals at once. */
    if (job->is_exact && !irf_job_holds_matrix(job))
        return IRF_METHOD_DIAGONAL;
    if (irf_direct_is_feasible(job) &&
        (job->extent.unknowns <= (promises_few_iterations(known) ? ALWAYS_DIRECT : SMALL_DIRECT) ||
         known->iterations_proved_slow || direct_is_quicker(job) || !has_rings))
        return IRF_METHOD_DIRECT;
    /* A ridge on few samples is the identity plus a matrix of low rank, which needs no help. */
    const bool is_ridge = known->least_penalty == known->greatest_penalty;
    return !has_rings || job->is_uniform || (is_ridge && known->values_per_unknown < 0.5)
               ? IRF_METHOD_DIAGONAL
               : IRF_METHOD_AUTO;
}

bool irf_gaps_are_bands(irf_density_survey survey)
{
    return survey.other_gaps <= IRF_NOTABLE_GAPS + survey.empty_bands / 4;
}

irf_method irf_choose_by_spread(const irf_job *job, const irf_circumstances *known,
                                irf_density_survey survey, double least_zonal)
{
    /* No density undoes an empty band of latitudes, but the blocks of the low orders do. They are
     * no help with a gap of any other shape, even one that covers a pole. */
    if (least_zonal < WIDE_LATITUDE_GAP && !job->options->partition &&
        fits_in_memory(job, IRF_METHOD_IRF_PASSES))
        return IRF_METHOD_IRF_PASSES;
    if (least_zonal < LATITUDE_GAP && fits_in_memory(job, IRF_METHOD_ORDER_BLOCKS))
        return IRF_METHOD_ORDER_BLOCKS;
    /* Where samples are wanting, the penalty is all that holds a signal. If that differs from
     * degree to degree, no division by one density undoes it. */
    const bool has_gaps =
        survey.empty_bands + survey.other_gaps > IRF_NOTABLE_GAPS || known->values_per_unknown < 1;
    if (has_gaps && known->greatest_penalty > UNEVEN_PENALTY * known->least_penalty &&
        fits_in_memory(job, IRF_METHOD_MULTILEVEL))
        return IRF_METHOD_MULTILEVEL;
    return survey.greatest < EVEN_DENSITY * survey.least && known->values_per_unknown >= 1
               ? IRF_METHOD_DIAGONAL
               : IRF_METHOD_INVERSE_DENSITY;
}
