#include "experiments/convergence.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "experiments/statistics.h"

#include <math.h>

/* Only rounding holds an error this small still: the coefficients are of order 1. */
static const double HIGHEST_FLOOR = 1e-9;

typedef struct workspace {
    irf_plan *plan;
    irf_passes *passes;
    irf_complex *values, *coefficients;
} workspace;

/* Whether the last passes brought no new low. A slow run's error may pause on its way down, so the
 * patience grows with the run. */
static bool at_floor(const irf_run *run)
{
    const int patience = 3 + run->passes / 10;
    double earlier = INFINITY, recent = INFINITY;
    for (int i = 0; i < run->passes; i++) {
        double *lowest = i < run->passes - patience ? &earlier : &recent;
        *lowest = fmin(*lowest, run->eps_max[i]);
    }
    return recent < HIGHEST_FLOOR && recent >= 0.9 * earlier;
}

static bool finished(const irf_run *run, irf_run_end end)
{
    if (end == IRF_END_AT_TOLERANCE && run->passes_to_tolerance > 0)
        return true;
    return end != IRF_END_AT_CAP && at_floor(run);
}

static irf_status record_pass(irf_run *run, workspace *work, const irf_problem *problem,
                              const irf_run_options *options, irf_error *error)
{
    const irf_progress progress = {sizeof progress, IRF_STAGE_SOLVE, run->passes + 1, 0, NAN};
    if (options->progress && options->progress(&progress, options->progress_context))
        return irf_fail(error, IRF_CANCELLED, "cancelled");
    const double start = irf_seconds();
    irf_passes_step(work->passes);
    run->seconds += irf_seconds() - start;

    const int i = run->passes++;
    irf_passes_coefficients(work->passes, work->coefficients);
    run->eps_max[i] = irf_problem_error(problem, work->coefficients);
    if (run->passes_to_tolerance == 0 && run->eps_max[i] < options->tolerance) {
        run->passes_to_tolerance = run->passes;
        run->seconds_to_tolerance = run->seconds;
    }
    run->residual_norm[i] = NAN;
    return options->skip_residual
               ? IRF_OK
               : irf_passes_residual(work->passes, NULL, &run->residual_norm[i], error);
}

static irf_status start_passes(irf_run *run, workspace *work, const irf_problem *problem,
                               const irf_partition *partition, const irf_run_options *options,
                               irf_error *error)
{
    irf_options plan_options = IRF_OPTIONS_INIT;
    plan_options.spin = problem->spin;
    plan_options.engine = options->engine;
    plan_options.partition = partition;
    plan_options.threads = options->threads;
    plan_options.progress = options->progress;
    plan_options.progress_context = options->progress_context;
    double start = irf_seconds();
    irf_status status =
        irf_plan_create(&work->plan, problem->bandlimit, &problem->points, &plan_options, error);
    if (status == IRF_OK)
        status = irf_passes_create(&work->passes, work->plan, error);
    run->seconds = irf_seconds() - start;
    if (status == IRF_OK)
        status = irf_synthesize_complex(work->plan, 1, problem->truth, work->values, error);
    start = irf_seconds();
    if (status == IRF_OK)
        status = irf_passes_start(work->passes, work->values, NULL, error);
    run->seconds += irf_seconds() - start;
    return status;
}

static irf_status run_passes(irf_run *run, workspace *work, const irf_problem *problem,
                             const irf_run_options *options, irf_error *error)
{
    while (run->passes < options->max_passes && !finished(run, options->end)) {
        const irf_status status = record_pass(run, work, problem, options, error);
        if (status != IRF_OK)
            return status;
    }
    run->capped = run->passes_to_tolerance == 0 && !at_floor(run);
    run->observed_rate = irf_observed_rate(run->eps_max, run->passes);
    if (!options->with_radius)
        return IRF_OK;
    const irf_radius_options radius_options = {.method = options->radius_method,
                                               .spin = problem->spin,
                                               .progress = options->progress,
                                               .progress_context = options->progress_context};
    return irf_spectral_radius(work->passes, problem->bandlimit, &radius_options, &run->radius,
                               error);
}

irf_status irf_run_partition(irf_run *run, const irf_problem *problem,
                             const irf_partition *partition, const irf_run_options *options,
                             irf_error *error)
{
    irf_run_options chosen = options ? *options : (irf_run_options){0};
    if (chosen.max_passes <= 0)
        chosen.max_passes = IRF_RUN_MAX_PASSES;
    if (chosen.tolerance <= 0)
        chosen.tolerance = IRF_RUN_TOLERANCE;
    *run = (irf_run){
        .partition = irf_partition_name(partition),
        .block_count = irf_partition_block_count(partition),
        .eps_max = irf_allocate_uncleared((size_t)chosen.max_passes, sizeof(double)),
        .residual_norm = irf_allocate_uncleared((size_t)chosen.max_passes, sizeof(double)),
        .radius = {.value = NAN},
        .seconds_to_tolerance = INFINITY,
    };
    for (size_t k = 0; k < run->block_count; k++)
        if (irf_partition_block_size(partition, k) > run->largest_block)
            run->largest_block = irf_partition_block_size(partition, k);

    workspace work = {
        .values = irf_allocate(irf_problem_value_count(problem), sizeof(irf_complex)),
        .coefficients = irf_allocate(irf_problem_coefficient_count(problem), sizeof(irf_complex))};
    irf_status status = run->eps_max && run->residual_norm && work.values && work.coefficients
                            ? start_passes(run, &work, problem, partition, &chosen, error)
                            : irf_out_of_memory(error);
    if (status == IRF_OK)
        status = run_passes(run, &work, problem, &chosen, error);
    irf_passes_destroy(work.passes);
    irf_plan_destroy(work.plan);
    irf_release(work.values);
    irf_release(work.coefficients);
    if (status != IRF_OK)
        irf_run_release(run);
    return status;
}

irf_status irf_run_convergence(irf_run *run, const irf_problem *problem, const char *partition,
                               const irf_run_options *options, irf_error *error)
{
    *run = (irf_run){0};
    irf_partition *blocks = NULL;
    irf_status status =
        irf_partition_create(&blocks, partition, problem->bandlimit, &problem->points, error);
    if (status == IRF_OK)
        status = irf_run_partition(run, problem, blocks, options, error);
    irf_partition_destroy(blocks);
    return status;
}

void irf_run_release(irf_run *run)
{
    irf_release(run->eps_max);
    irf_release(run->residual_norm);
    *run = (irf_run){0};
}

double irf_run_passes_needed(const irf_run *run)
{
    return run->passes_to_tolerance > 0 ? (double)run->passes_to_tolerance : INFINITY;
}
