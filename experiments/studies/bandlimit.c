/* The paper's experiment at growing band-limits, on the ring engine: plain IRF, beside conjugate
 * gradients that are preconditioned with a forward and a backward pass of the same partition. */
#include "experiments/studies/notebook.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"

#include <math.h>

/* An iteration of conjugate gradients counts as two passes. In a capped run, `passes` and `seconds`
 * are those spent until then, and `eps_max` is NaN if it was time that ran out. The same run at a
 * larger L is not started: it is marked as capped, with NaN for all three. */
IRF_ROW_TYPE(run_row, sampler, bandlimit, samples, partition, accelerated, passes, seconds, eps_max,
             capped);

/* Quick mode has a cap that some runs meet. */
enum { RUNS, LARGEST_FOR_DEGREES = 128, QUICK_MAX_PASSES = 40 };

static const int BANDLIMITS[] = {15, 32, 64, 128, 256, 512}, QUICK_BANDLIMITS[] = {4, 8, 12};
static const irf_study_sampler SAMPLERS[] = {IRF_ON_EQUIANGULAR, IRF_ON_HEALPIX, IRF_ON_RANDOM};
static const double RATIO = 4, TARGET = 1e-8, SECONDS_CAP = 30;

/* Ends a run at the cap, through the library's callback. */
typedef struct stopwatch {
    irf_notebook *notebook;
    double start, first_pass; /* the cap counts from the latter */
    int iterations;
    bool expired;
} stopwatch;

static int check_time(const irf_progress *progress, void *context)
{
    stopwatch *watch = context;
    if (irf_notebook_progress(progress, watch->notebook))
        return 1;
    if (progress->stage != IRF_STAGE_SOLVE)
        return 0;
    watch->iterations = progress->iteration;
    if (watch->first_pass < watch->start)
        watch->first_pass = irf_seconds();
    watch->expired = irf_seconds() - watch->first_pass > SECONDS_CAP;
    return watch->expired;
}

static irf_status run_plain(stopwatch *watch, const irf_problem *problem,
                            const irf_partition *partition, run_row *row, irf_error *error)
{
    irf_run_options options = irf_notebook_run_options(watch->notebook, IRF_ENGINE_RINGS);
    options.tolerance = TARGET;
    options.progress = check_time;
    options.progress_context = watch;
    irf_run run;
    watch->start = irf_seconds();
    const irf_status status = irf_run_partition(&run, problem, partition, &options, error);
    row->passes = watch->iterations - 1;
    if (status == IRF_OK) {
        row->passes = run.passes;
        row->seconds = run.seconds;
        row->eps_max = run.eps_max[run.passes - 1];
    }
    irf_run_release(&run);
    return status;
}

/* One fit, with a plan of its own so that its time includes the planning. */
static irf_status time_fit(stopwatch *watch, const irf_problem *problem, const irf_options *options,
                           irf_complex *values, run_row *row, irf_error *error)
{
    irf_complex *coefficients = values + problem->points.count;
    irf_report report = IRF_REPORT_INIT;
    irf_plan *plan = NULL;
    watch->start = irf_seconds();
    irf_status status =
        irf_plan_create(&plan, problem->bandlimit, &problem->points, options, error);
    if (status == IRF_OK)
        status = irf_fit_complex(plan, 1, values, coefficients, NULL, &report, error);
    row->seconds = irf_seconds() - watch->start;
    irf_plan_destroy(plan);
    if (status == IRF_NOT_CONVERGED)
        status = IRF_OK;
    row->passes = 2 * (status == IRF_OK ? report.iterations : watch->iterations);
    row->eps_max = status == IRF_OK ? irf_problem_error(problem, coefficients) : NAN;
    return status;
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
static irf_status run_accelerated(stopwatch *watch, const irf_problem *problem,
                                  const irf_partition *partition, run_row *row, irf_error *error)
{
    irf_complex *values = irf_allocate(
        problem->points.count + (size_t)problem->bandlimit * problem->bandlimit, sizeof *values);
    irf_status status =
        values ? synthesize(watch->notebook, problem, values, error) : irf_out_of_memory(error);
    irf_options options = irf_notebook_plan_options(watch->notebook);
    options.engine = IRF_ENGINE_RINGS;
    options.method = IRF_METHOD_IRF_PASSES;
    options.partition = partition;
    options.max_iterations = watch->notebook->max_passes / 2;
    options.skip_check = 1;
    options.progress = check_time;
    options.progress_context = watch;
    options.tolerance = TARGET / 100;
    while (status == IRF_OK && !(row->eps_max < TARGET) && options.tolerance > 1e-14) {
        status = time_fit(watch, problem, &options, values, row, error);
        options.tolerance *= 0.3 * TARGET / row->eps_max;
    }
    irf_release(values);
    return status;
}

static bool was_capped(const irf_study_table *table, const run_row *run)
{
    const run_row *rows = table->rows;
    for (size_t i = 0; i < table->count; i++)
        if (rows[i].sampler == run->sampler && rows[i].partition == run->partition &&
            rows[i].accelerated == run->accelerated && rows[i].capped != 0)
            return true;
    return false;
}

static irf_status measure_run(irf_notebook *notebook, const irf_problem *problem, run_row row,
                              irf_error *error)
{
    stopwatch watch = {.notebook = notebook};
    const irf_partition *partition = NULL;
    irf_status status = irf_notebook_partition(
        notebook, problem, (irf_study_partition)row.partition, &partition, error);
    row.passes = row.seconds = row.eps_max = NAN;
    if (status == IRF_OK && !was_capped(&notebook->tables[RUNS], &row))
        status = row.accelerated ? run_accelerated(&watch, problem, partition, &row, error)
                                 : run_plain(&watch, problem, partition, &row, error);
    if (status == IRF_CANCELLED && watch.expired) {
        row.seconds = irf_seconds() - watch.start;
        status = IRF_OK;
    }
    row.capped = !(row.eps_max < TARGET);
    irf_study_table_append(&notebook->tables[RUNS], &row);
    return status;
}

static irf_status measure_scene(irf_notebook *notebook, irf_scene scene, irf_error *error)
{
    irf_problem problem;
    irf_status status = irf_scene_problem(&problem, scene, notebook->options.seed, error);
    run_row row = {.sampler = scene.sampler,
                   .bandlimit = scene.bandlimit,
                   .samples = (double)problem.points.count};
    const int first = scene.bandlimit > LARGEST_FOR_DEGREES ? IRF_BY_ORDER : IRF_BY_DEGREE;
    for (int choice = first; choice < IRF_CHOICE_COUNT; choice++) {
        for (int accelerated = 0; accelerated < 2 && status == IRF_OK; accelerated++) {
            row.partition = choice;
            row.accelerated = accelerated;
            status = measure_run(notebook, &problem, row, error);
        }
    }
    irf_problem_release(&problem);
    notebook->steps_done++;
    return status;
}

static irf_status measure(irf_notebook *notebook, irf_error *error)
{
    const bool quick = notebook->options.quick;
    const int *bandlimits = quick ? QUICK_BANDLIMITS : BANDLIMITS;
    const int count = quick ? IRF_COUNT_OF(QUICK_BANDLIMITS) : IRF_COUNT_OF(BANDLIMITS);
    if (quick)
        notebook->max_passes = QUICK_MAX_PASSES;
    notebook->step_count = count * IRF_COUNT_OF(SAMPLERS);
    irf_note(notebook->method,
             "About %g L² points and a complex signal, on the ring engine, until the largest "
             "coefficient error is below %g; conjugate gradients stop on their residual, and go a "
             "little further. Their iteration holds a forward and a backward pass, and counts as "
             "two. Seconds include planning. A run is capped at %d passes or %g s of them, and is "
             "then not tried at a larger L. Choices 1 and 2 end at L = %d. The random points are "
             "one set at each L, as an example.",
             RATIO, TARGET, notebook->max_passes, SECONDS_CAP, LARGEST_FOR_DEGREES);
    irf_status status = IRF_OK;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < IRF_COUNT_OF(SAMPLERS) && status == IRF_OK; j++)
            status = measure_scene(notebook, (irf_scene){SAMPLERS[j], bandlimits[i], RATIO}, error);
    return status;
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
    if (last)
        irf_note(notebook->finding, " %g and %g on %s points at L = %g;", last->passes,
                 last[1].passes, irf_study_samplers[sampler], last->bandlimit);
}

static void conclude(irf_notebook *notebook)
{
    irf_note(notebook->finding, "Passes of choice 4, plain and with conjugate gradients:");
    for (int j = 0; j < IRF_COUNT_OF(SAMPLERS); j++)
        if (SAMPLERS[j] != IRF_ON_RANDOM)
            note_sampler(notebook, SAMPLERS[j]);
    const irf_study_table *table = &notebook->tables[RUNS];
    const run_row *rows = table->rows;
    int finished[2] = {0, 0};
    for (size_t i = 0; i < table->count; i++)
        finished[rows[i].accelerated != 0] += rows[i].capped == 0;
    irf_note(notebook->finding,
             " each the largest L at which both finished. Of %zu cases, plain IRF finished %d "
             "within the cap, and conjugate gradients %d.",
             table->count / 2, finished[0], finished[1]);
}

const irf_study irf_study_bandlimit = {
    .name = "bandlimit",
    .question = "How do passes and seconds grow with the band-limit?",
    .tables = {{"runs", run_row_columns, 0}},
    .measure = measure,
    .conclude = conclude,
    .script = "study_bandlimit",
    .figure_height = 7.05,
};
