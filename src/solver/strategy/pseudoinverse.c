#include "solver/strategy/pseudoinverse.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "engines/algebra.h"
#include "harmonics/vectors.h"

#include <math.h>
#include <omp.h>
#include <string.h>

enum { CHUNK = IRF_PSEUDOINVERSE_CHUNK };

/* Multiply-adds for each thread between two chances to cancel. Threads take long runs of chunks, or
 * two of them would fault in the same huge page of the output. */
static const double ROUND_WORK = 5e8;

typedef struct product {
    const irf_system *system;
    const irf_packed_layout *layout;
    const irf_fit_request *request;
    bool wants_residuals;
    size_t rows;
    double *matrix;  /* P, by columns, with packed rows */
    double *scratch; /* for each thread: a chunk's packed values, coefficients and residuals */
} product;

bool irf_pseudoinverse_pays(const irf_job *job)
{
    return irf_job_holds_matrix(job) && job->options->passes == 0 &&
           job->columns >= job->extent.components * job->extent.points;
}

static size_t scratch_length(const product *p)
{
    return CHUNK * (2 * irf_length(p->system) + p->rows);
}

/* Column r of P is the fit to a signal that is 1 in row r. Returns their worst relative residual.
 */
static double form_matrix(const product *p, const irf_factorisation *factor, double *work)
{
    const irf_design *design = &p->system->design;
    const irf_points *points = &design->sampling->points;
    const size_t n = irf_length(p->system), columns = (size_t)design->basis->components;
    double *right = work, *solution = right + columns * CHUNK * n,
           *scratch = solution + columns * CHUNK * n, worst = 0;
    for (size_t first = 0; first < points->count; first += CHUNK) {
        const size_t count = points->count - first < CHUNK ? points->count - first : CHUNK;
        double norms[IRF_MAX_COMPONENTS * CHUNK];
        for (size_t i = 0; i < count; i++)
            irf_basis_evaluate(design->basis, points->theta[first + i], points->phi[first + i],
                               count * n, right + i * n);
        irf_basis_project(design->basis, columns * count, right);
        for (size_t i = 0; i < columns * count; i++)
            norms[i] = irf_residual_norm(p->system, 1, right + i * n);
        memset(solution, 0, columns * count * n * sizeof *solution);
        irf_factorisation_solve(factor, columns * count, right, solution, scratch);
        irf_factorisation_residuals(factor, columns * count, right, scratch);
        for (size_t i = 0; i < columns * count; i++) {
            double *column =
                p->matrix + (i / count * points->count + first + i % count) * p->layout->count;
            irf_to_packed(p->layout, solution + i * n, column);
            irf_combine(1, p->layout->count, 0, column,
                        irf_weight(design->sampling, first + i % count), column);
            worst =
                fmax(worst,
                     norms[i] > 0 ? irf_residual_norm(p->system, 1, right + i * n) / norms[i] : 0);
        }
    }
    return worst;
}

/* A value that is not finite spreads to every coefficient, so the first few tell enough. */
static bool is_ordinary(const product *p, size_t count, const double *packed)
{
    const size_t n = p->layout->count, looked_at = n < 4 ? n : 4;
    bool ordinary = true;
    for (size_t s = 0; s < count; s++, packed += n) {
        double size = 0;
        for (size_t i = 0; i < looked_at; i++)
            size += fabs(packed[i]);
        ordinary &= size == 0 || (size > 1e-100 && size < 1e100);
    }
    return ordinary;
}

/* Returns the worst RMS. */
static double find_residuals(const product *p, size_t first, size_t count,
                             const double *coefficients, double *model)
{
    const irf_fit_request *request = p->request;
    const irf_sampling *sampling = p->system->design.sampling;
    const size_t points = sampling->points.count;
    double worst = 0;
    irf_system_synthesize(p->system, count, coefficients, model);
    for (size_t s = first; s < first + count; s++, model += p->rows) {
        double squares = 0;
        irf_combine(1, p->rows, 1, request->values + s * p->rows, -1, model);
        for (size_t r = 0; r < p->rows; r += points)
            squares += irf_dot(1, points, model + r, model + r, sampling->points.weights);
        const double rms = sqrt(squares * sampling->weight_scale / (4 * M_PI));
        worst = fmax(worst, rms);
        if (request->rms)
            request->rms[s] = rms;
        if (request->residuals)
            memcpy(request->residuals + s * p->rows, model, p->rows * sizeof *model);
    }
    return worst;
}

/* Returns the worst RMS, or -1 if the chunk is left alone. */
static double fit_chunk(const product *p, size_t first, double *scratch)
{
    const irf_fit_request *request = p->request;
    const irf_basis *basis = p->system->design.basis;
    const size_t count =
        request->signal_count - first < CHUNK ? request->signal_count - first : CHUNK;
    const size_t n = p->layout->count;
    double *packed = request->packed ? request->packed + first * n : scratch,
           *coefficients = scratch + CHUNK * n;
    /* So few would go through the ring engine, which serves one thread at a time. */
    if (count <= 2)
        return -1;
    irf_matrix_product(1, false, n, count, p->rows, p->matrix, request->values + first * p->rows,
                       packed);
    if (!is_ordinary(p, count, packed))
        return -1;
    for (size_t s = 0; (request->coefficients || p->wants_residuals) && s < count; s++) {
        irf_from_packed(p->layout, packed + s * n, coefficients + s * basis->length);
        if (request->coefficients)
            irf_basis_join(basis, 1, coefficients + s * basis->length,
                           request->coefficients + (first + s) * basis->length);
    }
    return p->wants_residuals
               ? find_residuals(p, first, count, coefficients, coefficients + CHUNK * basis->length)
               : 0;
}

static irf_status fit_chunks(const product *p, bool *skipped, irf_report *report, irf_error *error)
{
    const irf_design *design = &p->system->design;
    const size_t chunks = (p->request->signal_count + CHUNK - 1) / CHUNK;
    const size_t round = (size_t)irf_threads(design) *
                         (size_t)ceil(ROUND_WORK / CHUNK / (double)(p->rows * p->layout->count));
    irf_status status = IRF_OK;
    double worst = report->rms_residual;
    for (size_t begin = 0; status == IRF_OK && begin < chunks; begin += round) {
        const size_t end = chunks - begin < round ? chunks : begin + round;
#pragma omp parallel for schedule(guided) reduction(max : worst) num_threads(irf_threads(design))
        for (size_t chunk = begin; chunk < end; chunk++) {
            const double rms =
                fit_chunk(p, chunk * CHUNK, p->scratch + omp_get_thread_num() * scratch_length(p));
            skipped[chunk] = rms < 0;
            worst = rms > worst ? rms : worst;
        }
        design->monitor->signal = begin * CHUNK;
        status = irf_monitor_report(design->monitor, IRF_STAGE_SOLVE, 1, report->relative_residual,
                                    error);
    }
    report->rms_residual = worst;
    return status;
}

irf_status irf_fit_by_pseudoinverse(const irf_factorisation *factor,
                                    const irf_packed_layout *layout, const irf_fit_request *request,
                                    bool wants_residuals, bool *skipped, irf_report *report,
                                    irf_error *error)
{
    const irf_system *system = factor->system;
    const double start = irf_seconds();
    product p = {system, layout, request, wants_residuals, irf_rows(&system->design), NULL, NULL};
    p.matrix = irf_allocate_uncleared(p.rows, layout->count * sizeof(double));
    p.scratch = irf_allocate_uncleared((size_t)irf_threads(&system->design),
                                       scratch_length(&p) * sizeof(double));
    double *work = irf_allocate_uncleared((size_t)4 * CHUNK * system->design.basis->components,
                                          irf_length(system) * sizeof *work);
    irf_status status = p.matrix && p.scratch && work ? IRF_OK : irf_out_of_memory(error);
    if (status == IRF_OK) {
        report->relative_residual = fmax(form_matrix(&p, factor, work), 1e-16);
        report->iterations = 1;
        report->stop_reason = IRF_STOP_CONVERGED;
        status = fit_chunks(&p, skipped, report, error);
    }
    irf_release(work);
    irf_release(p.matrix);
    irf_release(p.scratch);
    report->solve_seconds += irf_seconds() - start;
    return status;
}
