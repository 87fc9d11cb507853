#include "experiments/compare/comparison.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "experiments/record.h"
#include "experiments/results.h"

#include <math.h>
#include <string.h>

typedef enum quantity {
    PASSES,
    PREDICTED_PASSES,
    PREDICTED_RATE,
    OBSERVED_RATE,
    FINAL_ERROR,
    SECONDS,
    SECONDS_TO_TOLERANCE,
    QUANTITY_COUNT
} quantity;

typedef struct contest {
    const irf_comparison_request *request;
    irf_hdf5 *file;
    irf_comparison *comparison;
    double *outcomes;                              /* by contender, quantity and trial */
    irf_problem previous;                          /* the last trial's */
    irf_partition *partitions[IRF_MAX_CONTENDERS]; /* for its points */
    double partition_seconds[IRF_MAX_CONTENDERS];  /* to make them */
    irf_radius radii[IRF_MAX_CONTENDERS];          /* on its points */
} contest;

static double *outcomes_of(const contest *state, size_t contender, quantity which)
{
    return state->outcomes + (contender * QUANTITY_COUNT + which) * (size_t)state->request->trials;
}

static irf_status draw_problem(const irf_comparison_request *request, int trial,
                               irf_problem *problem, irf_error *error)
{
    const uint64_t seed = request->seed + (uint64_t)trial;
    const irf_status status =
        request->sampler
            ? irf_problem_from_sampler(problem, request->sampler, request->samples,
                                       request->bandlimit, seed, error)
            : irf_problem_from_points(problem, request->points, request->bandlimit, seed, error);
    return status == IRF_OK ? irf_problem_set_spin(problem, request->spin, error) : status;
}

/* Passes make no check of their own, and on a singular system they settle on a wrong answer. */
static irf_status check_determined(const irf_problem *problem, const irf_run_options *run,
                                   irf_error *error)
{
    irf_options options = IRF_OPTIONS_INIT;
    options.spin = problem->spin;
    options.progress = run->progress;
    options.progress_context = run->progress_context;
    irf_plan *plan = NULL;
    double *zeros = irf_allocate(irf_problem_value_count(problem), sizeof(double));
    irf_complex *coefficients =
        irf_allocate(irf_problem_coefficient_count(problem), sizeof(irf_complex));
    irf_status status = zeros && coefficients ? irf_plan_create(&plan, problem->bandlimit,
                                                                &problem->points, &options, error)
                                              : irf_out_of_memory(error);
    if (status == IRF_OK)
        status = irf_fit_real(plan, 1, zeros, coefficients, NULL, NULL, error);
    irf_plan_destroy(plan);
    irf_release(zeros);
    irf_release(coefficients);
    return status;
}

static bool same_points(const irf_points *first, const irf_points *second)
{
    const size_t bytes = first->count * sizeof(double);
    return second->theta && first->count == second->count &&
           memcmp(first->theta, second->theta, bytes) == 0 &&
           memcmp(first->phi, second->phi, bytes) == 0;
}

static void keep_run(contest *state, size_t index, int trial, const char *group, const irf_run *run)
{
    irf_contender *contender = &state->comparison->contenders[index];
    contender->block_count = run->block_count;
    if (run->largest_block > contender->largest_block)
        contender->largest_block = run->largest_block;
    contender->capped += run->capped;
    contender->unsettled += !run->radius.settled;
    contender->straight += !isnan(run->observed_rate);

    const double predicted = irf_predicted_passes(&run->radius, state->request->run.tolerance);
    outcomes_of(state, index, PASSES)[trial] = irf_run_passes_needed(run);
    outcomes_of(state, index, PREDICTED_PASSES)[trial] = predicted;
    outcomes_of(state, index, PREDICTED_RATE)[trial] = run->radius.value;
    outcomes_of(state, index, OBSERVED_RATE)[trial] =
        isnan(run->observed_rate) ? irf_mean_rate(run->eps_max, run->passes) : run->observed_rate;
    outcomes_of(state, index, FINAL_ERROR)[trial] = run->eps_max[run->passes - 1];
    outcomes_of(state, index, SECONDS)[trial] = run->seconds;
    outcomes_of(state, index, SECONDS_TO_TOLERANCE)[trial] = run->seconds_to_tolerance;

    irf_record_run(state->file, group, contender->partition, run);
    const irf_path path = irf_run_path(group, contender->partition, "");
    irf_hdf5_set_real(state->file, path.text, "predicted_passes", predicted);
    irf_hdf5_set_integer(state->file, path.text, "radius_settled", run->radius.settled);
    irf_hdf5_set_real(state->file, path.text, "seconds", run->seconds);
}

/* All at once, so that one which cannot be made is refused before any long run. */
static irf_status make_partitions(contest *state, const irf_problem *problem, irf_error *error)
{
    irf_status status = IRF_OK;
    for (size_t i = 0; i < state->request->partition_count && status == IRF_OK; i++) {
        irf_partition_destroy(state->partitions[i]);
        const double start = irf_seconds();
        status = irf_partition_create(&state->partitions[i],
                                      irf_partition_builtin_name(state->request->partitions[i]),
                                      problem->bandlimit, &problem->points, error);
        state->partition_seconds[i] = irf_seconds() - start;
    }
    return status;
}

/* The radius depends on the points alone. Finding all the eigenvalues costs more than the run, so
 * many trials make do with the largest. */
static irf_status run_contenders(contest *state, int trial, const irf_problem *problem,
                                 bool new_points, irf_error *error)
{
    const irf_comparison_request *request = state->request;
    const irf_path group = irf_trial_name(trial);
    irf_record_problem(state->file, group.text, problem,
                       request->sampler ? request->sampler : "points");
    irf_run_options options = request->run;
    options.with_radius = new_points;
    options.radius_method = trial > 0 ? IRF_RADIUS_ARNOLDI : IRF_RADIUS_AUTO;
    for (size_t i = 0; i < request->partition_count; i++) {
        irf_run run;
        const irf_status status =
            irf_run_partition(&run, problem, state->partitions[i], &options, error);
        if (status != IRF_OK)
            return status;
        if (new_points)
            state->radii[i] = run.radius;
        run.radius = state->radii[i];
        run.seconds += state->partition_seconds[i];
        run.seconds_to_tolerance += state->partition_seconds[i];
        keep_run(state, i, trial, group.text, &run);
        irf_run_release(&run);
    }
    return IRF_OK;
}

/* A single block is the direct solve, and takes no part in the race. */
static double ranked_passes(const contest *state, size_t contender, int trial)
{
    return state->comparison->contenders[contender].block_count == 1
               ? INFINITY
               : outcomes_of(state, contender, PASSES)[trial];
}

static void award_win(contest *state, int trial)
{
    irf_comparison *comparison = state->comparison;
    double fewest = INFINITY;
    int winners = 0;
    for (size_t i = 0; i < comparison->count; i++)
        fewest = fmin(fewest, ranked_passes(state, i, trial));
    for (size_t i = 0; i < comparison->count; i++)
        winners += ranked_passes(state, i, trial) == fewest;
    for (size_t i = 0; i < comparison->count && isfinite(fewest); i++)
        if (ranked_passes(state, i, trial) == fewest)
            comparison->contenders[i].wins += 1.0 / winners;
}

static irf_status run_trial(contest *state, int trial, irf_error *error)
{
    irf_problem problem;
    irf_status status = draw_problem(state->request, trial, &problem, error);
    const bool new_points =
        status == IRF_OK && !same_points(&problem.points, &state->previous.points);
    if (new_points)
        status = make_partitions(state, &problem, error);
    if (status == IRF_OK && trial == 0)
        status = check_determined(&problem, &state->request->run, error);
    if (status == IRF_OK)
        status = run_contenders(state, trial, &problem, new_points, error);
    if (status == IRF_OK)
        award_win(state, trial);
    state->comparison->samples = problem.points.count;
    irf_problem_release(&state->previous);
    state->previous = problem;
    return status;
}

static irf_spread spread_of(const contest *state, size_t contender, quantity which)
{
    return irf_spread_of(outcomes_of(state, contender, which), (size_t)state->request->trials);
}

static void summarise(contest *state)
{
    for (size_t i = 0; i < state->comparison->count; i++) {
        irf_contender *contender = &state->comparison->contenders[i];
        contender->passes = spread_of(state, i, PASSES);
        contender->predicted_passes = spread_of(state, i, PREDICTED_PASSES).median;
        contender->predicted_rate = spread_of(state, i, PREDICTED_RATE).median;
        contender->observed_rate = spread_of(state, i, OBSERVED_RATE).median;
        contender->final_error = spread_of(state, i, FINAL_ERROR).median;
        contender->seconds = spread_of(state, i, SECONDS).median;
        contender->seconds_to_tolerance = spread_of(state, i, SECONDS_TO_TOLERANCE).median;
        contender->median_passes = irf_median_interval(
            outcomes_of(state, i, PASSES), (size_t)state->request->trials, IRF_SIGNIFICANCE);
    }
}

irf_status irf_compare(const irf_comparison_request *request, irf_hdf5 *file,
                       irf_comparison *comparison, irf_error *error)
{
    *comparison = (irf_comparison){.count = request->partition_count};
    for (size_t i = 0; i < comparison->count; i++)
        comparison->contenders[i].partition = request->partitions[i];
    contest state = {
        .request = request,
        .file = file,
        .comparison = comparison,
        .outcomes = irf_allocate((size_t)request->trials,
                                 comparison->count * QUANTITY_COUNT * sizeof(double)),
    };
    irf_hdf5_set_text(file, "/", IRF_RESULT_KIND_ATTRIBUTE, "compare");
    irf_hdf5_set_text(file, "/", "points", request->points_name);
    irf_hdf5_set_real(file, "/", "tolerance", request->run.tolerance);
    irf_hdf5_set_integer(file, "/", "max_passes", request->run.max_passes);

    irf_status status = state.outcomes ? IRF_OK : irf_out_of_memory(error);
    for (int trial = 0; trial < request->trials && status == IRF_OK; trial++)
        status = run_trial(&state, trial, error);
    if (status == IRF_OK) {
        summarise(&state);
        irf_hdf5_set_text(file, "/", "recommended",
                          irf_partition_builtin_name(irf_recommend(comparison)->partition));
        irf_hdf5_set_text(file, "/", "fewest_passes",
                          irf_partition_builtin_name(irf_fewest_passes(comparison)->partition));
        status = irf_hdf5_status(file, error);
    }
    for (size_t i = 0; i < comparison->count; i++)
        irf_partition_destroy(state.partitions[i]);
    irf_problem_release(&state.previous);
    irf_release(state.outcomes);
    return status;
}

static bool has_fewer_passes(const irf_contender *first, const irf_contender *second)
{
    if ((first->block_count == 1) != (second->block_count == 1))
        return second->block_count == 1;
    if (first->passes.median != second->passes.median)
        return first->passes.median < second->passes.median;
    if (first->predicted_passes != second->predicted_passes)
        return first->predicted_passes < second->predicted_passes;
    return first->largest_block < second->largest_block;
}

static bool is_quicker(const irf_contender *first, const irf_contender *second)
{
    if (first->block_count == 1 || second->block_count == 1 ||
        first->seconds_to_tolerance == second->seconds_to_tolerance)
        return has_fewer_passes(first, second);
    return first->seconds_to_tolerance < second->seconds_to_tolerance;
}

static const irf_contender *best_by(const irf_comparison *comparison,
                                    bool (*is_better)(const irf_contender *, const irf_contender *))
{
    const irf_contender *best = &comparison->contenders[0];
    for (size_t i = 1; i < comparison->count; i++)
        if (is_better(&comparison->contenders[i], best))
            best = &comparison->contenders[i];
    return best;
}

const irf_contender *irf_fewest_passes(const irf_comparison *comparison)
{
    return best_by(comparison, has_fewer_passes);
}

const irf_contender *irf_recommend(const irf_comparison *comparison)
{
    return best_by(comparison, is_quicker);
}
