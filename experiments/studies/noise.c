/* IRF converges to the least-squares fit, so what the samples hold besides the signal sets a floor
 * under its error. That is white noise, or degrees beyond the band-limit. */
#include "experiments/studies/notebook.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/random.h"
#include "experiments/studies/sampled_basis.h"

#include <cblas.h>
#include <complex.h>
#include <irf/harmonics.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* `aliasing` is 0 for white noise, and 1 for higher degrees. `level` is their RMS value over the
 * signal's, on the sphere. An error is the RMS over the coefficients and draws, relative likewise.
 */
IRF_ROW_TYPE(pass_row, sampler, aliasing, level, pass, error);

/* `least_squares` is LAPACK's error on the same samples, and `expected` its theoretical value for
 * white noise. `passes_to_limit` brings IRF within 10% of it. */
IRF_ROW_TYPE(limit_row, sampler, bandlimit, samples, aliasing, level, final_error, least_squares,
             expected, passes_to_limit);

/* The same at the highest level, as medians of many sets with their intervals. Each set has its own
 * signal and disturbance, and its own points if they are random. `gain` is the error of least
 * squares over the level. */
IRF_ROW_TYPE(median_row, sampler, aliasing, sets, gain, gain_low, gain_high, passes, passes_low,
             passes_high);

enum { PASSES, LIMITS, MEDIANS, MEDIAN_COLUMNS = sizeof(median_row) / sizeof(double) };
enum { PASS_COUNT = 150, DRAWS = 8, QUICK_DRAWS = 2, TAIL_FACTOR = 3, DISTURBANCE_STREAM = 2 };

static const double LEVELS[] = {1e-1, 1e-3, 1e-5, 1e-7, 1e-9};
static const int PANELS[] = {2, 1}; /* random and HEALPix */

typedef struct bench {
    irf_notebook *notebook;
    irf_problem problem;
    int count, unknowns;
    double signal_norm; /* of the coefficients */
    irf_plan *plan, *tail_plan;
    irf_passes *passes;
    irf_complex *factors; /* the QR factorisation of the harmonics at the samples */
    irf_complex *vectors; /* storage for the rest */
    irf_complex *clean, *values, *reflectors, *coefficients, *tail;
} bench;

static irf_status make_plans(bench *work, irf_error *error)
{
    const irf_problem *problem = &work->problem;
    const irf_options options = irf_notebook_plan_options(work->notebook);
    irf_status status = irf_plan_create(&work->tail_plan, TAIL_FACTOR * problem->bandlimit,
                                        &problem->points, &options, error);
    if (status == IRF_OK)
        status = irf_notebook_plan(work->notebook, &work->plan, problem, IRF_BY_ORDER_WRAP,
                                   IRF_ENGINE_DENSE, error);
    return status == IRF_OK ? irf_passes_create(&work->passes, work->plan, error) : status;
}

static irf_status prepare(bench *work, irf_error *error)
{
    const irf_problem *problem = &work->problem;
    const size_t count = problem->points.count, n = (size_t)problem->bandlimit * problem->bandlimit;
    work->count = (int)count;
    work->unknowns = (int)n;
    work->signal_norm = cblas_dznrm2(work->unknowns, problem->truth, 1);
    work->vectors =
        irf_allocate(2 * count + 2 * n + n * TAIL_FACTOR * TAIL_FACTOR, sizeof(irf_complex));
    if (!work->vectors)
        return irf_out_of_memory(error);
    work->clean = work->vectors;
    work->values = work->clean + count;
    work->reflectors = work->values + count;
    work->coefficients = work->reflectors + n;
    work->tail = work->coefficients + n;
    irf_status status = make_plans(work, error);
    if (status == IRF_OK)
        status = irf_synthesize_complex(work->plan, 1, problem->truth, work->clean, error);
    if (status == IRF_OK)
        status =
            irf_sampled_basis(&work->factors, problem->bandlimit, &problem->points, NULL, error);
    if (status != IRF_OK)
        return status;
    return irf_lapack_outcome(LAPACKE_zgeqrf(LAPACK_COL_MAJOR, work->count, work->unknowns,
                                             work->factors, work->count, work->reflectors),
                              error);
}

static irf_complex unit_normal(irf_random *random)
{
    const double real = irf_random_normal(random);
    return (real + I * irf_random_normal(random)) / M_SQRT2;
}

/* Writes a disturbance whose mean square on the sphere is 1. */
static irf_status draw_disturbance(bench *work, bool aliasing, int draw, irf_error *error)
{
    irf_random random;
    irf_random_seed(&random, work->problem.seed + draw, DISTURBANCE_STREAM);
    if (!aliasing) {
        for (int p = 0; p < work->count; p++)
            work->values[p] = unit_normal(&random);
        return IRF_OK;
    }
    const int top = TAIL_FACTOR * work->problem.bandlimit;
    for (int l = work->problem.bandlimit; l < top; l++)
        for (int m = -l; m <= l; m++)
            work->tail[irf_index(l, m)] = unit_normal(&random) / (l * l);
    cblas_zdscal(top * top, sqrt(4 * M_PI) / cblas_dznrm2(top * top, work->tail, 1), work->tail, 1);
    return irf_synthesize_complex(work->tail_plan, 1, work->tail, work->values, error);
}

/* Overwrites `estimate`. */
static double squared_error(const bench *work, irf_complex *estimate)
{
    const irf_complex minus_one = -1;
    cblas_zaxpy(work->unknowns, &minus_one, work->problem.truth, 1, estimate, 1);
    return pow(cblas_dznrm2(work->unknowns, estimate, 1) / work->signal_norm, 2);
}

/* Leaves the coefficients at the start of the values. */
static irf_status solve_least_squares(bench *work, irf_error *error)
{
    const int rows = work->count, n = work->unknowns;
    int info = LAPACKE_zunmqr(LAPACK_COL_MAJOR, 'L', 'C', rows, 1, n, work->factors, rows,
                              work->reflectors, work->values, rows);
    if (info == 0)
        info = LAPACKE_ztrtrs(LAPACK_COL_MAJOR, 'U', 'N', 'N', n, 1, work->factors, rows,
                              work->values, rows);
    return irf_lapack_outcome(info, error);
}

/* Adds one draw's squared errors: after each pass, and last that of least squares. */
static irf_status add_draw(bench *work, const limit_row *row, int draw, double sums[PASS_COUNT + 1],
                           irf_error *error)
{
    if (irf_notebook_progress(NULL, work->notebook))
        return irf_fail(error, IRF_CANCELLED, "cancelled");
    irf_status status = draw_disturbance(work, row->aliasing != 0, draw, error);
    const double amplitude = row->level * work->signal_norm / sqrt(4 * M_PI);
    for (int p = 0; p < work->count; p++)
        work->values[p] = work->clean[p] + amplitude * work->values[p];
    if (status == IRF_OK)
        status = irf_passes_start(work->passes, work->values, NULL, error);
    for (int i = 0; i < PASS_COUNT && status == IRF_OK; i++) {
        irf_passes_step(work->passes);
        irf_passes_coefficients(work->passes, work->coefficients);
        sums[i] += squared_error(work, work->coefficients);
    }
    if (status == IRF_OK)
        status = solve_least_squares(work, error);
    sums[PASS_COUNT] += squared_error(work, work->values);
    return status;
}

/* The first pass within 10% of least squares, from the squared errors of add_draw. */
static double passes_to_limit(const double sums[PASS_COUNT + 1])
{
    for (int i = 0; i < PASS_COUNT; i++)
        if (sqrt(sums[i]) <= 1.1 * sqrt(sums[PASS_COUNT]))
            return i + 1;
    return INFINITY;
}

static irf_status measure_level(bench *work, limit_row row, int draws, irf_error *error)
{
    double sums[PASS_COUNT + 1] = {0};
    irf_status status = IRF_OK;
    for (int draw = 0; draw < draws && status == IRF_OK; draw++)
        status = add_draw(work, &row, draw, sums, error);
    row.least_squares = sqrt(sums[PASS_COUNT] / draws);
    row.passes_to_limit = passes_to_limit(sums);
    for (int pass = 1; pass <= PASS_COUNT; pass++) {
        row.final_error = sqrt(sums[pass - 1] / draws);
        const pass_row point = {row.sampler, row.aliasing, row.level, pass, row.final_error};
        irf_study_table_append(&work->notebook->tables[PASSES], &point);
    }
    irf_study_table_append(&work->notebook->tables[LIMITS], &row);
    work->notebook->steps_done++;
    return status;
}

/* Noise of variance s^2 leaves a squared error of s^2 trace (Y^H Y)^-1, which is the squared
 * Frobenius norm of R^-1. Returns the error for a level of 1. */
static double noise_gain(const bench *work)
{
    double trace = 0;
    for (int j = 0; j < work->unknowns; j++) {
        memset(work->coefficients, 0, (size_t)work->unknowns * sizeof *work->coefficients);
        work->coefficients[j] = 1;
        cblas_ztrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, j + 1, work->factors,
                    work->count, work->coefficients, 1);
        trace += pow(cblas_dznrm2(j + 1, work->coefficients, 1), 2);
    }
    return sqrt(trace / (4 * M_PI));
}

/* The caller releases `work`, whatever comes back. */
static irf_status set_up(bench *work, irf_notebook *notebook, irf_scene scene, int set,
                         irf_error *error)
{
    *work = (bench){.notebook = notebook};
    const irf_status status =
        irf_scene_problem(&work->problem, scene, notebook->options.seed + set, error);
    return status == IRF_OK ? prepare(work, error) : status;
}

static void release(bench *work)
{
    irf_passes_destroy(work->passes);
    irf_plan_destroy(work->plan);
    irf_plan_destroy(work->tail_plan);
    irf_problem_release(&work->problem);
    irf_release(work->factors);
    irf_release(work->vectors);
}

static irf_status measure_curves(irf_notebook *notebook, irf_scene scene, int draws,
                                 irf_error *error)
{
    bench work;
    irf_status status = set_up(&work, notebook, scene, 0, error);
    const double gain = status == IRF_OK ? noise_gain(&work) : NAN;
    for (int aliasing = 0; aliasing < 2; aliasing++) {
        for (int i = 0; i < IRF_COUNT_OF(LEVELS) && status == IRF_OK; i++) {
            const limit_row row = {.sampler = scene.sampler,
                                   .bandlimit = scene.bandlimit,
                                   .samples = work.count,
                                   .aliasing = aliasing,
                                   .level = LEVELS[i],
                                   .expected = aliasing ? NAN : gain * LEVELS[i]};
            status = measure_level(&work, row, draws, error);
        }
    }
    release(&work);
    return status;
}

static irf_status measure_medians(irf_notebook *notebook, irf_scene scene, int sets,
                                  irf_error *error)
{
    double gains[2][IRF_ENOUGH_SETS], passes[2][IRF_ENOUGH_SETS];
    irf_status status = IRF_OK;
    for (int set = 0; set < sets && status == IRF_OK; set++, notebook->steps_done++) {
        bench work;
        status = set_up(&work, notebook, scene, set, error);
        for (int aliasing = 0; aliasing < 2 && status == IRF_OK; aliasing++) {
            double sums[PASS_COUNT + 1] = {0};
            status = add_draw(&work, &(limit_row){.aliasing = aliasing, .level = LEVELS[0]}, 0,
                              sums, error);
            gains[aliasing][set] = sqrt(sums[PASS_COUNT]) / LEVELS[0];
            passes[aliasing][set] = passes_to_limit(sums);
        }
        release(&work);
    }
    for (int aliasing = 0; aliasing < 2 && status == IRF_OK; aliasing++) {
        const irf_interval gain = irf_median_interval(gains[aliasing], sets, IRF_SIGNIFICANCE);
        const irf_interval count = irf_median_interval(passes[aliasing], sets, IRF_SIGNIFICANCE);
        const median_row row = {scene.sampler, aliasing,     sets,      gain.median, gain.low,
                                gain.high,     count.median, count.low, count.high};
        irf_study_table_append(&notebook->tables[MEDIANS], &row);
    }
    return status;
}

static irf_status measure(irf_notebook *notebook, irf_error *error)
{
    const int draws = notebook->options.quick ? QUICK_DRAWS : DRAWS, L = notebook->bandlimit;
    const int sets = irf_notebook_sets(notebook, (irf_scene){.sampler = IRF_ON_RANDOM});
    notebook->step_count = IRF_COUNT_OF(PANELS) * (2 * IRF_COUNT_OF(LEVELS) + sets);
    irf_note(notebook->method,
             "Choice 4 at L = %d. The samples also hold complex white noise, or degrees %d to %d "
             "with amplitudes that fall as the square of the degree. The level is its RMS over the "
             "signal's, and the error is the RMS over the coefficients, relative likewise. Least "
             "squares is LAPACK's QR on the same samples. The curves are an example, from %d draws "
             "on one set of points. The figures above are medians of %d sets, with 95%% intervals.",
             L, L, TAIL_FACTOR * L - 1, draws, sets);
    irf_status status = IRF_OK;
    for (int i = 0; i < IRF_COUNT_OF(PANELS) && status == IRF_OK; i++) {
        const irf_scene scene = irf_panel_scene(PANELS[i], L);
        status = measure_curves(notebook, scene, draws, error);
        if (status == IRF_OK)
            status = measure_medians(notebook, scene, sets, error);
    }
    return status;
}

/* `noise` is followed by the row for higher degrees. */
static void note_medians(char *finding, const median_row *noise)
{
    const median_row *tail = noise + 1;
    irf_note(finding, " On %s points it is ", irf_study_samplers[(int)noise->sampler]);
    irf_note_interval(finding, (irf_interval){noise->gain, noise->gain_low, noise->gain_high}, 3);
    irf_note(finding, " of the level of noise, and ");
    irf_note_interval(finding, (irf_interval){tail->gain, tail->gain_low, tail->gain_high}, 3);
    irf_note(finding, " of that of higher degrees; with %g%% noise, pass ", 100 * LEVELS[0]);
    irf_note_interval(finding, (irf_interval){noise->passes, noise->passes_low, noise->passes_high},
                      0);
    irf_note(finding, " is within 10%% of it.");
}

static void conclude(irf_notebook *notebook)
{
    const irf_study_table *table = &notebook->tables[LIMITS];
    const limit_row *rows = table->rows;
    double worst = 0;
    for (size_t i = 0; i < table->count; i++)
        worst = fmax(worst, fabs(rows[i].final_error / rows[i].least_squares - 1));
    irf_note(notebook->finding,
             "After %d passes the error equals that of least squares to %.0e of its size, in all "
             "%zu cases.",
             PASS_COUNT, worst, table->count);
    const irf_study_table *medians = &notebook->tables[MEDIANS];
    for (size_t i = 0; i < medians->count; i += 2)
        note_medians(notebook->finding, (const median_row *)medians->rows + i);
}

const irf_study irf_study_noise = {
    .name = "noise",
    .question = "What do noise and degrees beyond the band-limit do to the error?",
    .tables = {{"passes", pass_row_columns, 0},
               {"limits", limit_row_columns, 0},
               {"medians", median_row_columns, MEDIAN_COLUMNS}},
    .measure = measure,
    .conclude = conclude,
    .script = "study_noise",
    .figure_height = 7.2,
};
