/* The spectral radius of a pass against the slope of the measured error. */
#include "experiments/studies/notebook.h"

#include <math.h>

/* Scenes 0 to 5 are the paper's panels. `observed_rate` is NaN without a straight stretch, and
 * `late_rate` where the radius is 0. A difference is the rate's ratio to `radius`, less 1. */
IRF_ROW_TYPE(rate_row, scene, sampler, bandlimit, samples, partition, matrix_free, settled, radius,
             observed_rate, difference, late_rate, late_difference, predicted_passes, passes);
IRF_ROW_TYPE(curve_row, scene, partition, pass, eps_max, predicted);

/* A pass over degrees costs several over orders. */
enum { RATES, CURVES, LARGEST_FOR_DEGREES = 32, LATE_PASSES = 200, MANY_PASSES = 10 };

/* Too large for the dense eigensolver. Quick mode takes the first alone. */
static const irf_scene LARGER_SCENES[] = {
    {IRF_ON_RANDOM, 17, 12},   {IRF_ON_RANDOM, 32, 4},      {IRF_ON_EQUIANGULAR, 32, 4},
    {IRF_ON_ORBIT, 32, 16},    {IRF_ON_OPTIMAL, 32, 2},     {IRF_ON_RANDOM, 64, 16},
    {IRF_ON_HEALPIX, 64, 1.5}, {IRF_ON_FIBONACCI, 64, 1.5},
};

static irf_status measure_late_rate(irf_notebook *notebook, const irf_problem *problem,
                                    irf_engine engine, rate_row *row, irf_error *error)
{
    irf_plan *plan = NULL;
    irf_passes *passes = NULL;
    irf_status status = irf_notebook_plan(notebook, &plan, problem,
                                          (irf_study_partition)row->partition, engine, error);
    if (status == IRF_OK)
        status = irf_passes_create(&passes, plan, error);
    const irf_radius_options options = {.progress = irf_notebook_progress,
                                        .progress_context = notebook};
    if (status == IRF_OK)
        status = irf_late_rate(passes, problem->bandlimit, &options, problem->truth, LATE_PASSES,
                               &row->late_rate, error);
    irf_passes_destroy(passes);
    irf_plan_destroy(plan);
    return status;
}

static void record(irf_notebook *notebook, rate_row row, const irf_run *run)
{
    row.settled = run->radius.settled;
    row.radius = run->radius.value;
    row.observed_rate = run->observed_rate;
    row.difference = run->observed_rate / run->radius.value - 1;
    row.late_difference = row.late_rate / run->radius.value - 1;
    row.predicted_passes = irf_predicted_passes(&run->radius, IRF_RUN_TOLERANCE);
    row.passes = irf_run_passes_needed(run);
    irf_study_table_append(&notebook->tables[RATES], &row);
    for (int pass = 1; pass <= run->passes; pass++) {
        const curve_row point = {row.scene, row.partition, pass, run->eps_max[pass - 1],
                                 pow(row.radius, pass)};
        irf_study_table_append(&notebook->tables[CURVES], &point);
    }
}

static irf_status measure_scene(irf_notebook *notebook, int index, irf_scene scene,
                                irf_error *error)
{
    const bool large = scene.bandlimit > IRF_RADIUS_DENSE_BANDLIMIT;
    irf_run_options options =
        irf_notebook_run_options(notebook, large ? IRF_ENGINE_RINGS : IRF_ENGINE_DENSE);
    options.with_radius = true;
    irf_problem problem;
    irf_status status = irf_scene_problem(&problem, scene, notebook->options.seed, error);
    const int partition_count = large ? IRF_CHOICE_COUNT : IRF_STUDY_PARTITION_COUNT;
    const int first = scene.bandlimit > LARGEST_FOR_DEGREES ? IRF_BY_ORDER : IRF_BY_DEGREE;
    for (int partition = first; partition < partition_count && status == IRF_OK; partition++) {
        irf_run run;
        status = irf_notebook_run(notebook, &run, &problem, (irf_study_partition)partition,
                                  &options, error);
        rate_row row = {.scene = index,
                        .sampler = scene.sampler,
                        .bandlimit = scene.bandlimit,
                        .samples = (double)problem.points.count,
                        .partition = partition,
                        .matrix_free = large,
                        .late_rate = NAN};
        if (status == IRF_OK && !run.radius.exact_after)
            status = measure_late_rate(notebook, &problem, options.engine, &row, error);
        if (status == IRF_OK)
            record(notebook, row, &run);
        irf_run_release(&run);
    }
    irf_problem_release(&problem);
    notebook->steps_done++;
    return status;
}

static irf_status measure(irf_notebook *notebook, irf_error *error)
{
    const int larger = notebook->options.quick ? 1 : IRF_COUNT_OF(LARGER_SCENES);
    notebook->step_count = IRF_PANEL_COUNT + larger;
    irf_note(notebook->method,
             "The paper's six point sets at L = %d, with the radius from a dense eigensolver, and "
             "%d more up to L = %d, with a matrix-free Arnoldi estimate. The observed rate is "
             "fitted to the later half of a curve, if that is straight and has at least 6 passes. "
             "The late rate is that of passes %d to %d, with the error rescaled after each to keep "
             "it clear of rounding. Passes are those to an error of %g.",
             notebook->bandlimit, larger, LARGER_SCENES[larger - 1].bandlimit, LATE_PASSES / 2 + 1,
             LATE_PASSES, IRF_RUN_TOLERANCE);
    irf_status status = IRF_OK;
    for (int i = 0; i < notebook->step_count && status == IRF_OK; i++) {
        const irf_scene scene = i < IRF_PANEL_COUNT ? irf_panel_scene(i, notebook->bandlimit)
                                                    : LARGER_SCENES[i - IRF_PANEL_COUNT];
        status = measure_scene(notebook, i, scene, error);
    }
    return status;
}

static void conclude(irf_notebook *notebook)
{
    const irf_study_table *table = &notebook->tables[RATES];
    const rate_row *rows = table->rows;
    int straight = 0, agreeing = 0, followed = 0;
    double worst = 0, worst_late = 0, worst_count = 0;
    for (const rate_row *row = rows; row < rows + table->count; row++) {
        straight += !isnan(row->difference);
        agreeing += fabs(row->difference) <= 0.02;
        worst = fmax(worst, fabs(row->difference));
        followed += !isnan(row->late_difference);
        worst_late = fmax(worst_late, fabs(row->late_difference));
        if (row->passes > MANY_PASSES && isfinite(row->passes))
            worst_count = fmax(worst_count, fabs(row->predicted_passes / row->passes - 1));
    }
    irf_note(notebook->finding,
             "Of the %d curves with a straight stretch, %d fall within 2%% of the predicted rate, "
             "and the furthest differs by %.1f%%. Followed beyond rounding, the %d with a radius "
             "above 0 differ by at most %.1f%%. Where a run takes over %d passes, the radius "
             "predicts their number to %.0f%%.",
             straight, agreeing, 100 * worst, followed, 100 * worst_late, MANY_PASSES,
             ceil(100 * worst_count));
}

const irf_study irf_study_rates = {
    .name = "rates",
    .question = "Does the spectral radius of a pass predict the rate of convergence?",
    .tables = {{"rates", rate_row_columns, 0}, {"curves", curve_row_columns, 0}},
    .measure = measure,
    .conclude = conclude,
    .script = "study_rates",
    .figure_height = 9.1,
};
