#include "solver/factorisation.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/algebra.h"
#include "harmonics/vectors.h"

#include <cblas.h>
#include <math.h>

double irf_factorisation_bytes(size_t unknowns, int bandlimit)
{
    return 8 * (double)unknowns * ((double)unknowns + 2.0 * bandlimit);
}

void irf_factorisation_release(irf_factorisation *factor)
{
    irf_release(factor->positions);
    irf_release(factor->matrix);
    irf_release(factor->diagonal);
    *factor = (irf_factorisation){0};
}

/* Copies the lower triangle to the upper, or back. */
static void mirror(double *matrix, size_t n, bool upwards, int threads)
{
    enum { BAND = 16 };
#pragma omp parallel for schedule(dynamic) num_threads(irf_threads_for(threads, n *n))
    for (size_t first = 0; first < n; first += BAND)
        for (size_t i = first + 1; i < n; i++)
            for (size_t j = first; j < first + BAND && j < i; j++)
                matrix[upwards ? i * n + j : j * n + i] = matrix[upwards ? j * n + i : i * n + j];
}

static irf_status factorise(irf_factorisation *factor, irf_error *error)
{
    const irf_design *design = &factor->system->design;
    const irf_penalty *penalty = &factor->system->penalty;
    const size_t n = factor->size;
    for (size_t i = 0; i < n; i++)
        factor->diagonal[i] = factor->matrix[i * n + i] +
                              (penalty->weights ? penalty->weights[factor->positions[i]] : 0);
    for (factor->shift = 0; factor->shift < 1; factor->shift = fmax(10 * factor->shift, 1e-14)) {
        mirror(factor->matrix, n, factor->shift == 0, irf_threads(design));
        for (size_t i = 0; i < n; i++)
            factor->matrix[i * n + i] =
                factor->diagonal[i] +
                factor->shift * (penalty->metric ? penalty->metric[factor->positions[i]] : 1);
        const irf_status status =
            irf_cholesky(irf_threads(design), n, factor->matrix, design->monitor, error);
        if (status != IRF_UNDETERMINED)
            return status;
    }
    return irf_fail(error, IRF_UNDETERMINED, "the normal matrix cannot be factorised");
}

static irf_status assemble(irf_factorisation *factor, const irf_block *block, irf_error *error)
{
    const irf_system *system = factor->system;
    const size_t n = factor->size = block->size;
    factor->positions = irf_allocate_uncleared(n, sizeof(size_t));
    factor->matrix = irf_allocate_uncleared(n, n * sizeof(double));
    factor->diagonal = irf_allocate_uncleared(n, sizeof(double));
    if (!factor->positions || !factor->matrix || !factor->diagonal)
        return irf_out_of_memory(error);
    irf_block_positions(system->design.basis, block, factor->positions);
    return system->engine_type->assemble(system->engine, block, factor->matrix, error);
}

irf_status irf_factorisation_create(irf_factorisation *factor, const irf_system *system,
                                    int bandlimit, irf_error *error)
{
    *factor = (irf_factorisation){.system = system};
    irf_blocks whole;
    const irf_status status = irf_blocks_create_whole(&whole, system->design.basis, bandlimit)
                                  ? assemble(factor, whole.blocks, error)
                                  : irf_out_of_memory(error);
    irf_blocks_release(&whole);
    return status == IRF_OK ? factorise(factor, error) : status;
}

static void gather(const irf_factorisation *factor, size_t columns, const double *from, double *to)
{
    for (size_t column = 0; column < columns; column++, from += irf_length(factor->system))
        for (size_t i = 0; i < factor->size; i++)
            *to++ = from[factor->positions[i]];
}

static void add_scattered(const irf_factorisation *factor, size_t columns, const double *from,
                          double *to)
{
    for (size_t column = 0; column < columns; column++, to += irf_length(factor->system))
        for (size_t i = 0; i < factor->size; i++)
            to[factor->positions[i]] += *from++;
}

void irf_factorisation_solve(const irf_factorisation *factor, size_t columns, const double *right,
                             double *solution, double *scratch)
{
    if (factor->size == 0)
        return;
    gather(factor, columns, right, scratch);
    irf_cholesky_solve(irf_threads(&factor->system->design), factor->size, factor->matrix, columns,
                       scratch);
    add_scattered(factor, columns, scratch, solution);
}

/* images = -A solutions */
static void multiply(const irf_factorisation *factor, size_t columns, const double *solutions,
                     double *images)
{
    const int n = (int)factor->size;
    if (columns == 1)
        cblas_dsymv(CblasColMajor, CblasUpper, n, -1, factor->matrix, n, solutions, 1, 0, images,
                    1);
    else
        cblas_dsymm(CblasColMajor, CblasLeft, CblasUpper, n, (int)columns, -1, factor->matrix, n,
                    solutions, n, 0, images, n);
    /* That took the factor's diagonal for the matrix's. */
    for (size_t i = 0; i < factor->size; i++) {
        const double missing = factor->diagonal[i] - factor->matrix[i * n + i];
        for (size_t column = 0; column < columns; column++)
            images[column * n + i] -= missing * solutions[column * n + i];
    }
}

void irf_factorisation_residuals(const irf_factorisation *factor, size_t columns, double *right,
                                 double *scratch)
{
    const int threads = irf_threads(&factor->system->design),
              shares = columns < (size_t)threads ? 1 : threads;
#pragma omp parallel for num_threads(shares)
    for (int share = 0; share < shares; share++) {
        const size_t first = columns * share / shares,
                     count = columns * (share + 1) / shares - first;
        double *images = scratch + (columns + first) * factor->size;
        multiply(factor, count, scratch + first * factor->size, images);
        add_scattered(factor, count, images, right + first * irf_length(factor->system));
    }
}
