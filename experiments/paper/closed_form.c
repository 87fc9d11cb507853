/* Matrices are in column-major order. */
#include "experiments/paper/closed_form.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"

#include <cblas.h>
#include <complex.h>
#include <irf/irf.h>
#include <lapacke.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

/* Columns of the product that pass through all the factors together, staying in cache. */
enum { STRIP = 32 };

static const irf_complex ONE = 1, MINUS_ONE = -1, ZERO = 0;

typedef struct projectors {
    const irf_partition *partition;
    size_t samples, unknowns;
    irf_complex *y;       /* each block's Y_k, M x N_k, one after another */
    irf_complex *a;       /* each block's A_k, N_k x M, likewise */
    irf_complex *product; /* M x M */
    irf_complex *signal;  /* G */
    irf_complex *scratch; /* L^2 x M */
} projectors;

/* Fills Y and G = Y g. */
static irf_status evaluate_harmonics(projectors *work, const irf_problem *problem, irf_error *error)
{
    irf_complex *row = work->scratch;
    for (size_t p = 0; p < work->samples; p++) {
        const irf_status status = irf_harmonics(problem->bandlimit, problem->points.theta[p],
                                                problem->points.phi[p], row, error);
        if (status != IRF_OK)
            return status;
        size_t column = 0;
        for (size_t k = 0; k < irf_partition_block_count(work->partition); k++) {
            const size_t *indices = irf_partition_block_indices(work->partition, k);
            for (size_t j = 0; j < irf_partition_block_size(work->partition, k); j++) {
                work->y[column++ * work->samples + p] = row[indices[j]];
                work->signal[p] += row[indices[j]] * problem->truth[indices[j]];
            }
        }
    }
    return IRF_OK;
}

static irf_status invert_blocks(projectors *work, irf_error *error)
{
    const size_t samples = work->samples;
    const irf_complex *y = work->y;
    irf_complex *a = work->a, *gram = work->scratch;
    for (size_t k = 0; k < irf_partition_block_count(work->partition); k++) {
        const size_t size = irf_partition_block_size(work->partition, k);
        const int n = (int)size, m = (int)samples;
        for (size_t p = 0; p < samples; p++)
            for (size_t j = 0; j < size; j++)
                a[p * size + j] = conj(y[j * samples + p]);
        cblas_zherk(CblasColMajor, CblasLower, CblasConjTrans, n, m, 1, y, m, 0, gram, n);
        if (LAPACKE_zposv_work(LAPACK_COL_MAJOR, 'L', n, m, gram, n, a, n) != 0)
            return irf_fail(error, IRF_UNDETERMINED, "block %zu is singular", k + 1);
        y += size * samples;
        a += size * samples;
    }
    return IRF_OK;
}

/* Multiplies `count` columns by I - C_1 first and I - C_K last, or the other way round. `fitted`
 * has room for L^2 numbers for each column. */
static void apply_factors(const projectors *work, bool reversed, int count, irf_complex *columns,
                          irf_complex *fitted)
{
    const size_t blocks = irf_partition_block_count(work->partition);
    const int m = (int)work->samples;
    size_t done = 0;
    for (size_t step = 0; step < blocks; step++) {
        const size_t size =
            irf_partition_block_size(work->partition, reversed ? blocks - 1 - step : step);
        const size_t start = (reversed ? work->unknowns - done - size : done) * work->samples;
        const int n = (int)size;
        cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, count, m, &ONE, work->a + start,
                    n, columns, m, &ZERO, fitted, n);
        cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, m, count, n, &MINUS_ONE,
                    work->y + start, m, fitted, n, &ONE, columns, m);
        done += size;
    }
}

static void form_product(projectors *work)
{
    const size_t samples = work->samples;
    for (size_t p = 0; p < samples; p++)
        work->product[p * samples + p] = 1;
#pragma omp parallel for schedule(dynamic)
    for (size_t first = 0; first < samples; first += STRIP)
        apply_factors(work, false, samples - first < STRIP ? (int)(samples - first) : STRIP,
                      work->product + first * samples, work->scratch + first * work->unknowns);
}

/* In two fixed halves, so that the bits do not depend on the number of threads. */
static void apply_product(const projectors *work, const irf_complex *before, irf_complex *after)
{
    const int m = (int)work->samples, bounds[] = {0, m / 2, m};
#pragma omp parallel for
    for (int half = 0; half < 2; half++)
        cblas_zgemv(CblasColMajor, CblasNoTrans, bounds[half + 1] - bounds[half], m, &ONE,
                    work->product + bounds[half], m, before, 1, &ZERO, after + bounds[half], 1);
}

static double relative_gap(const projectors *work, const irf_complex *first,
                           const irf_complex *second)
{
    double sum = 0;
    for (size_t p = 0; p < work->samples; p++)
        sum += pow(cabs(first[p] - second[p]), 2);
    return sqrt(sum) / cblas_dznrm2((int)work->samples, work->signal, 1);
}

static irf_status follow_passes(projectors *work, irf_passes *running, int passes, double *gaps,
                                double *reversed_gap, irf_error *error)
{
    const size_t samples = work->samples, bytes = samples * sizeof(irf_complex);
    irf_complex *residual = irf_allocate(4 * samples, sizeof(irf_complex));
    if (!residual)
        return irf_out_of_memory(error);
    irf_complex *before = residual + samples, *after = before + samples,
                *reversed = after + samples;
    memcpy(after, work->signal, bytes);
    memcpy(reversed, work->signal, bytes);
    apply_factors(work, true, 1, reversed, work->scratch);

    irf_status status = irf_passes_start(running, work->signal, NULL, error);
    for (int i = 0; i < passes && status == IRF_OK; i++) {
        irf_passes_step(running);
        status = irf_passes_residual(running, residual, NULL, error);
        memcpy(before, after, bytes);
        apply_product(work, before, after);
        gaps[i] = relative_gap(work, residual, after);
        if (i == 0)
            *reversed_gap = relative_gap(work, residual, reversed);
    }
    irf_release(residual);
    return status;
}

irf_status irf_check_closed_form(const irf_problem *problem, const irf_partition *partition,
                                 int passes, double *gaps, double *reversed_gap, irf_error *error)
{
    if (problem->points.weights || !irf_partition_block_indices(partition, 0))
        return irf_fail(error, IRF_INVALID,
                        "the closed form is checked without weights, on sets of harmonics");
    const size_t samples = problem->points.count;
    const size_t unknowns = (size_t)problem->bandlimit * (size_t)problem->bandlimit;
    projectors work = {
        .partition = partition,
        .samples = samples,
        .unknowns = unknowns,
        .y = irf_allocate(samples * unknowns, sizeof(irf_complex)),
        .a = irf_allocate(samples * unknowns, sizeof(irf_complex)),
        .product = irf_allocate(samples * samples, sizeof(irf_complex)),
        .signal = irf_allocate(samples, sizeof(irf_complex)),
        .scratch = irf_allocate(samples * unknowns, sizeof(irf_complex)),
    };
    irf_options options = IRF_OPTIONS_INIT;
    options.engine = IRF_ENGINE_DENSE;
    options.partition = partition;
    irf_plan *plan = NULL;
    irf_passes *running = NULL;
    const int blas_threads = irf_serial_blas_begin();

    irf_status status =
        work.y && work.a && work.product && work.signal && work.scratch
            ? irf_plan_create(&plan, problem->bandlimit, &problem->points, &options, error)
            : irf_out_of_memory(error);
    if (status == IRF_OK)
        status = irf_passes_create(&running, plan, error);
    if (status == IRF_OK)
        status = evaluate_harmonics(&work, problem, error);
    if (status == IRF_OK)
        status = invert_blocks(&work, error);
    if (status == IRF_OK) {
        form_product(&work);
        status = follow_passes(&work, running, passes, gaps, reversed_gap, error);
    }

    irf_serial_blas_end(blas_threads);
    irf_passes_destroy(running);
    irf_plan_destroy(plan);
    irf_release(work.y);
    irf_release(work.a);
    irf_release(work.product);
    irf_release(work.signal);
    irf_release(work.scratch);
    return status;
}
