#include "experiments/studies/race.h"

#include "base/error.h"
#include "base/memory.h"
#include "experiments/statistics.h"

#include <math.h>

/* Passes stall on points that leave the signal open, as they do on ones that are merely poor. The
 * library's condition estimate tells the two apart. */
static irf_status estimate_condition(irf_notebook *notebook, const irf_problem *problem,
                                     double *condition, irf_error *error)
{
    const size_t count = irf_problem_value_count(problem);
    irf_complex *values =
        irf_allocate(count + irf_problem_coefficient_count(problem), sizeof *values);
    if (!values)
        return irf_out_of_memory(error);
    irf_options options = irf_notebook_plan_options(notebook);
    options.spin = problem->spin;
    options.method = IRF_METHOD_DIRECT;
    irf_report report = IRF_REPORT_INIT;
    irf_plan *plan = NULL;
    irf_status status =
        irf_plan_create(&plan, problem->bandlimit, &problem->points, &options, error);
    if (status == IRF_OK)
        status = irf_synthesize_complex(plan, 1, problem->truth, values, error);
    if (status == IRF_OK)
        status = irf_fit_complex(plan, 1, values, values + count, NULL, &report, error);
    *condition = status == IRF_UNDETERMINED ? INFINITY : report.condition_estimate;
    irf_plan_destroy(plan);
    irf_release(values);
    return status == IRF_UNDETERMINED || status == IRF_NOT_CONVERGED ? IRF_OK : status;
}

static irf_status count_passes(irf_notebook *notebook, const irf_problem *problem,
                               irf_trial_row *row, irf_error *error)
{
    row->passes = NAN;
    if (isinf(row->condition))
        return IRF_OK;
    const irf_run_options options = irf_notebook_run_options(notebook, IRF_ENGINE_DENSE);
    irf_run run;
    const irf_status status = irf_notebook_run(
        notebook, &run, problem, (irf_study_partition)row->partition, &options, error);
    if (status == IRF_OK)
        row->passes = irf_run_passes_needed(&run);
    row->capped = run.capped;
    irf_run_release(&run);
    return status == IRF_UNDETERMINED ? IRF_OK : status;
}

static irf_status run_trial(irf_notebook *notebook, irf_scene scene, int trial, int partition_count,
                            irf_error *error)
{
    irf_problem problem;
    irf_status status = irf_scene_problem(&problem, scene, notebook->options.seed + trial, error);
    irf_trial_row row = {.sampler = scene.sampler,
                         .bandlimit = scene.bandlimit,
                         .samples = (double)problem.points.count,
                         .trial = trial};
    if (status == IRF_OK)
        status = irf_problem_set_spin(&problem, notebook->spin, error);
    if (status == IRF_OK)
        status = estimate_condition(notebook, &problem, &row.condition, error);
    for (int partition = 0; partition < partition_count && status == IRF_OK; partition++) {
        row.partition = partition;
        status = count_passes(notebook, &problem, &row, error);
        irf_study_table_append(&notebook->tables[IRF_TRIALS], &row);
    }
    irf_problem_release(&problem);
    notebook->steps_done++;
    return status;
}

/* `rows` are a scene's, and `scratch` has room for a number from each trial. */
static irf_summary_row summarise_partition(const irf_trial_row *rows, size_t trial_count,
                                           size_t partition_count, size_t partition,
                                           double *scratch)
{
    for (size_t trial = 0; trial < trial_count; trial++) {
        const irf_trial_row *runs = rows + trial * partition_count;
        scratch[trial] = irf_pass_ratio(runs[partition].passes, runs[IRF_BY_DEGREE].passes);
    }
    const irf_paired_test test = irf_test_ratios(scratch, trial_count, IRF_ALTERNATIVE_COUNT);
    for (size_t trial = 0; trial < trial_count; trial++)
        scratch[trial] = rows[trial * partition_count + partition].passes;
    const irf_spread spread = irf_spread_of(scratch, trial_count);
    const irf_interval median = irf_median_interval(scratch, trial_count, IRF_SIGNIFICANCE);
    return (irf_summary_row){.sampler = rows->sampler,
                             .bandlimit = rows->bandlimit,
                             .samples = rows->samples,
                             .trials = (double)trial_count,
                             .partition = (double)partition,
                             .minimum = spread.minimum,
                             .lower_quartile = spread.lower_quartile,
                             .median = spread.median,
                             .upper_quartile = spread.upper_quartile,
                             .maximum = spread.maximum,
                             .median_low = median.low,
                             .median_high = median.high,
                             .ratio = test.ratio.median,
                             .ratio_low = test.ratio.low,
                             .ratio_high = test.ratio.high,
                             .p_value = test.p_value};
}

static irf_status summarise(irf_notebook *notebook, int trial_count, int partition_count,
                            irf_error *error)
{
    const irf_study_table *table = &notebook->tables[IRF_TRIALS];
    double *scratch = table->failed ? NULL : irf_allocate((size_t)trial_count, sizeof *scratch);
    if (!scratch)
        return irf_out_of_memory(error);
    const irf_trial_row *rows = irf_study_table_tail(table, (size_t)trial_count * partition_count);
    for (int partition = 0; partition < partition_count; partition++) {
        const irf_summary_row row =
            summarise_partition(rows, trial_count, partition_count, partition, scratch);
        irf_study_table_append(&notebook->tables[IRF_SUMMARY], &row);
    }
    irf_release(scratch);
    return notebook->tables[IRF_SUMMARY].failed ? irf_out_of_memory(error) : IRF_OK;
}

irf_status irf_race(irf_notebook *notebook, irf_scene scene, int trial_count, int partition_count,
                    irf_error *error)
{
    irf_status status = IRF_OK;
    for (int trial = 0; trial < trial_count && status == IRF_OK; trial++)
        status = run_trial(notebook, scene, trial, partition_count, error);
    return status == IRF_OK ? summarise(notebook, trial_count, partition_count, error) : status;
}

irf_interval irf_summary_median(const irf_summary_row *row)
{
    return (irf_interval){row->median, row->median_low, row->median_high};
}

irf_paired_test irf_summary_test(const irf_summary_row *row)
{
    return (irf_paired_test){{row->ratio, row->ratio_low, row->ratio_high}, row->p_value};
}

double irf_best_choice_median(const irf_summary_row *scene_rows)
{
    double best = NAN;
    for (int choice = 0; choice < IRF_CHOICE_COUNT; choice++)
        best = fmin(best, scene_rows[choice].median);
    return best;
}
