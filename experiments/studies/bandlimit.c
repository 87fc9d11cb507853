/* The paper's experiment at growing band-limits, on the ring engine: plain IRF, beside conjugate
 * gradients that are preconditioned with a forward and a backward pass of the same partition. */
#include "experiments/studies/notebook.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "experiments/statistics.h"

#include <math.h>

/* An iteration of conjugate gradients counts as two passes. `passes` is the median of `sets` runs,
 * with its interval, and `eps_max` the median of their last errors. `capped` says that the median
 * run did not arrive; a bound beyond the cap is infinite. `seconds` is a median too, and the only
 * column that depends on the machine. */
IRF_ROW_TYPE(run_row, sampler, bandlimit, samples, partition, accelerated, passes, seconds, eps_max,
             capped, sets, passes_low, passes_high);

/* Quick mode has a cap that some runs meet. */
enum { RUNS, SERIES = 2 * IRF_CHOICE_COUNT, MAX_PASSES = 1000, QUICK_MAX_PASSES = 40 };

/* A pass over degrees costs many over orders, and random points need many sets. */
enum { LARGEST_FOR_DEGREES = 64, LARGEST_RANDOM = 64, LARGEST_RANDOM_FOR_DEGREES = 32 };

static const int BANDLIMITS[] = {8, 15, 32, 64, 128, 256}, QUICK_BANDLIMITS[] = {4, 8, 12};
static const irf_study_sampler SAMPLERS[] = {IRF_ON_EQUIANGULAR, IRF_ON_HEALPIX, IRF_ON_RANDOM};
static const double RATIO = 4, TARGET = 1e-8;

typedef struct outcome {
    double passes, seconds, eps_max;
} outcome;

static irf_status run_plain(irf_notebook *notebook, const irf_problem *problem,
                            const irf_partition *partition, outcome *result, irf_error *error)
{
    irf_run_options options = irf_notebook_run_options(notebook, IRF_ENGINE_RINGS);
    options.tolerance = TARGET;
    irf_run run;
    const irf_status status = irf_run_partition(&run, problem, partition, &options, error);
    if (status == IRF_OK)
        *result = (outcome){run.passes, run.seconds, run.eps_max[run.passes - 1]};
    irf_run_release(&run);
    return status;
}

/* One fit, with a plan of its own so that its time includes the planning. */
static irf_status fit(const irf_problem *problem, const irf_options *options, irf_complex *values,
                      outcome *result, irf_error *error)
{
    irf_complex *coefficients = values + problem->points.count;
    irf_report report = IRF_REPORT_INIT;
    irf_plan *plan = NULL;
    const double start = irf_seconds();
    irf_status status =
        irf_plan_create(&plan, problem->bandlimit, &problem->points, options, error);
    if (status == IRF_OK)
        status = irf_fit_complex(plan, 1, values, coefficients, NULL, &report, error);
    irf_plan_destroy(plan);
    if (status != IRF_OK && status != IRF_NOT_CONVERGED)
        return status;
    *result = (outcome){2.0 * report.iterations, irf_seconds() - start,
                        irf_problem_error(problem, coefficients)};
    return IRF_OK;
}

static irf_status synthesize(irf_notebook *notebook, const irf_problem *problem,
                             irf_complex *values, irf_error *error)
{
    const irf_options options = irf_notebook_plan_options(notebook);
    irf_plan *plan = NULL;
    irf_status status =
        irf_plan_create(&plan, problem->bandlimit, &problem->points, &options, error);
    if (status == IRF_OK)
        status = irf_synthesize_complex(plan, 1, problem->truth, values, error);
    irf_plan_destroy(plan);
    return status;
}

/* A fit stops on its residual and not on the error, so its tolerance is tightened until the error
 * meets the target. The last fit counts. */
static irf_status run_accelerated(irf_notebook *notebook, const irf_problem *problem,
                                  const irf_partition *partition, outcome *result, irf_error *error)
{
    irf_complex *values = irf_allocate(
        problem->points.count + irf_problem_coefficient_count(problem), sizeof *values);
    irf_status status =
        values ? synthesize(notebook, problem, values, error) : irf_out_of_memory(error);
    irf_options options = irf_notebook_plan_options(notebook);
    options.engine = IRF_ENGINE_RINGS;
    options.method = IRF_METHOD_IRF_PASSES;
    options.partition = partition;
    options.max_iterations = notebook->max_passes / 2;
    options.skip_check = 1;
    options.tolerance = TARGET / 100;
    *result = (outcome){NAN, NAN, NAN};
    while (status == IRF_OK && !(result->eps_max < TARGET) && options.tolerance > 1e-14) {
        status = fit(problem, &options, values, result, error);
        options.tolerance *= 0.3 * TARGET / result->eps_max;
    }
    irf_release(values);
    return status;
}

/* Series 2 c is choice c plain, and the next is the same with conjugate gradients. */
static irf_status run_series(irf_notebook *notebook, const irf_problem *problem, int series,
                             outcome *result, irf_error *error)
{
    const irf_partition *partition = NULL;
    const irf_status status = irf_notebook_partition(
        notebook, problem, (irf_study_partition)(series / 2), &partition, error);
    if (status != IRF_OK)
        return status;
    return (series % 2 ? run_accelerated : run_plain)(notebook, problem, partition, result, error);
}

static void summarise(run_row *row, const outcome *results, int max_passes)
{
    const size_t sets = (size_t)row->sets;
    double passes[IRF_ENOUGH_SETS], seconds[IRF_ENOUGH_SETS], errors[IRF_ENOUGH_SETS];
    for (size_t set = 0; set < sets; set++) {
        passes[set] = results[set].eps_max < TARGET ? results[set].passes : INFINITY;
        seconds[set] = results[set].seconds;
        errors[set] = results[set].eps_max;
    }
    const irf_interval interval = irf_median_interval(passes, sets, IRF_SIGNIFICANCE);
    row->passes = fmin(interval.median, max_passes);
    row->passes_low = interval.low;
    row->passes_high = interval.high;
    row->capped = !isfinite(interval.median);
    row->seconds = irf_spread_of(seconds, sets).median;
    row->eps_max = irf_spread_of(errors, sets).median;
}

static int first_series(irf_scene scene)
{
    const int largest =
        irf_scene_is_random(scene) ? LARGEST_RANDOM_FOR_DEGREES : LARGEST_FOR_DEGREES;
    return 2 * (scene.bandlimit > largest ? IRF_BY_ORDER : IRF_BY_DEGREE);
}

static int count_sets(const irf_notebook *notebook, irf_scene scene)
{
    const bool too_large = irf_scene_is_random(scene) && scene.bandlimit > LARGEST_RANDOM;
    return too_large ? 0 : irf_notebook_sets(notebook, scene);
}

static irf_status measure_scene(irf_notebook *notebook, irf_scene scene, irf_error *error)
{
    const int sets = count_sets(notebook, scene);
    outcome results[SERIES][IRF_ENOUGH_SETS] = {0};
    run_row row = {.sampler = scene.sampler, .bandlimit = scene.bandlimit, .sets = sets};
    irf_status status = IRF_OK;
    for (int set = 0; set < sets && status == IRF_OK; set++, notebook->steps_done++) {
        irf_problem problem;
        status = irf_scene_problem(&problem, scene, notebook->options.seed + set, error);
        row.samples = (double)problem.points.count;
        for (int series = first_series(scene); series < SERIES && status == IRF_OK; series++)
            status = run_series(notebook, &problem, series, &results[series][set], error);
        irf_problem_release(&problem);
    }
    for (int series = first_series(scene); series < SERIES && sets && status == IRF_OK; series++) {
        const int choice = series / 2;
        row.partition = choice;
        row.accelerated = series % 2;
        summarise(&row, results[series], notebook->max_passes);
        irf_study_table_append(&notebook->tables[RUNS], &row);
    }
    return status;
}

static irf_status measure(irf_notebook *notebook, irf_error *error)
{
    const bool quick = notebook->options.quick;
    const int *bandlimits = quick ? QUICK_BANDLIMITS : BANDLIMITS;
    const int count = quick ? IRF_COUNT_OF(QUICK_BANDLIMITS) : IRF_COUNT_OF(BANDLIMITS);
    notebook->max_passes = quick ? QUICK_MAX_PASSES : MAX_PASSES;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < IRF_COUNT_OF(SAMPLERS); j++)
            notebook->step_count +=
                count_sets(notebook, (irf_scene){SAMPLERS[j], bandlimits[i], RATIO});
    irf_note(notebook->method,
             "About %g L² points and a complex signal, on the ring engine, until the largest "
             "coefficient error is below %g, or for %d passes. Conjugate gradients stop on their "
             "residual, and go a little further. Their iteration holds a forward and a backward "
             "pass, and counts as two. Random points: the median of %d sets, with its 95%% "
             "interval.",
             RATIO, TARGET, notebook->max_passes,
             irf_notebook_sets(notebook, (irf_scene){.sampler = IRF_ON_RANDOM}));
    irf_status status = IRF_OK;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < IRF_COUNT_OF(SAMPLERS) && status == IRF_OK; j++)
            status = measure_scene(notebook, (irf_scene){SAMPLERS[j], bandlimits[i], RATIO}, error);
    return status;
}

static void note_passes(char *finding, const run_row *row)
{
    irf_note_interval(finding, (irf_interval){row->passes, row->passes_low, row->passes_high},
                      row->passes != floor(row->passes));
}

/* Choice 4 at the largest band-limit where neither method was capped. */
static void note_sampler(irf_notebook *notebook, irf_study_sampler sampler)
{
    const irf_study_table *table = &notebook->tables[RUNS];
    const run_row *rows = table->rows, *last = NULL;
    for (const run_row *plain = rows; plain < rows + table->count; plain += 2)
        if (plain->sampler == sampler && plain->partition == IRF_BY_ORDER_WRAP && !plain->capped &&
            !plain[1].capped)
            last = plain;
    if (!last)
        return;
    irf_note(notebook->finding, " On %s points at L = %g: ", irf_study_samplers[sampler],
             last->bandlimit);
    note_passes(notebook->finding, last);
    irf_note(notebook->finding, " and ");
    note_passes(notebook->finding, last + 1);
    irf_note(notebook->finding, ".");
}

static void conclude(irf_notebook *notebook)
{
    irf_note(notebook->finding, "The passes of choice 4, plain and with conjugate gradients.");
    for (int j = 0; j < IRF_COUNT_OF(SAMPLERS); j++)
        note_sampler(notebook, SAMPLERS[j]);
}

const irf_study irf_study_bandlimit = {
    .name = "bandlimit",
    .question = "How do the passes grow with the band-limit?",
    .tables = {{"runs", run_row_columns, 3}},
    .measure = measure,
    .conclude = conclude,
    .script = "study_bandlimit",
    .figure_height = 4.8,
};
