#include "engines/dense/dense.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/algebra.h"
#include "harmonics/layout.h"

#include <math.h>
#include <string.h>

enum { CHUNK = 512 }; /* points or rows between two chances to cancel */

static size_t chunk_from(size_t first, size_t count)
{
    return count - first < CHUNK ? count - first : CHUNK;
}

static double bytes(const irf_extent *extent, bool prepared)
{
    const double rows = (double)extent->components * (double)extent->points;
    return 8 * (rows + (prepared ? CHUNK : 0)) *
           (extent->components * (double)irf_dimension(extent->bandlimit) + 1);
}

static void destroy(void *engine)
{
    irf_dense *dense = engine;
    if (!dense)
        return;
    irf_release(dense->matrix);
    irf_release(dense->values);
    irf_release(dense);
}

static irf_status create(void **engine, const irf_design *design, irf_error *error)
{
    const irf_points *points = &design->sampling->points;
    const size_t n = design->basis->length;
    irf_dense *dense = *engine = irf_allocate(1, sizeof *dense);
    if (!dense)
        return irf_out_of_memory(error);
    *dense = (irf_dense){design, irf_allocate_uncleared(irf_rows(design), n * sizeof(double)),
                         irf_allocate(irf_rows(design), sizeof(double))};
    if (!dense->matrix || !dense->values)
        return irf_out_of_memory(error);
    irf_status status = IRF_OK;
    for (size_t first = 0; first < points->count && status == IRF_OK; first += CHUNK) {
        const size_t end = first + chunk_from(first, points->count);
#pragma omp parallel for num_threads(irf_threads(design))
        for (size_t p = first; p < end; p++)
            irf_basis_evaluate(design->basis, points->theta[p], points->phi[p], points->count * n,
                               dense->matrix + p * n);
        status = irf_monitor_poll(design->monitor, error);
    }
    return status;
}

static void synthesize(void *engine, size_t columns, const double *coefficients, double *values)
{
    const irf_dense *dense = engine;
    const irf_design *design = dense->design;
    irf_matrix_product(irf_threads(design), true, irf_rows(design), columns, design->basis->length,
                       dense->matrix, coefficients, values);
}

static void adjoint(void *engine, size_t columns, const double *values, double *coefficients)
{
    const irf_dense *dense = engine;
    const irf_design *design = dense->design;
    irf_matrix_product(irf_threads(design), false, design->basis->length, columns, irf_rows(design),
                       dense->matrix, values, coefficients);
}

static irf_status prepare(void *engine, irf_error *error)
{
    (void)engine;
    (void)error;
    return IRF_OK;
}

static void multiply(void *engine, irf_precision precision, const double *coefficients,
                     double *product)
{
    const irf_dense *dense = engine;
    (void)precision;
    synthesize(engine, 1, coefficients, dense->values);
    irf_weigh(dense->design->sampling, (size_t)dense->design->basis->components, dense->values);
    adjoint(engine, 1, dense->values, product);
}

static irf_status assemble(void *engine, const irf_block *block, double *matrix, irf_error *error)
{
    const irf_dense *dense = engine;
    const irf_design *design = dense->design;
    const size_t n = block->size, rows = irf_rows(design);
    double *weighted = irf_allocate_uncleared(chunk_from(0, rows) * n, sizeof *weighted);
    size_t *positions = irf_allocate_uncleared(n, sizeof *positions);
    irf_status status = weighted && positions ? IRF_OK : irf_out_of_memory(error);
    if (status == IRF_OK)
        irf_block_positions(design->basis, block, positions);
    memset(matrix, 0, n * n * sizeof *matrix);
    for (size_t first = 0; first < rows && status == IRF_OK; first += CHUNK) {
        const size_t count = chunk_from(first, rows);
        for (size_t r = 0; r < count; r++) {
            const double root =
                sqrt(irf_weight(design->sampling, (first + r) % design->sampling->points.count));
            const double *functions = dense->matrix + (first + r) * design->basis->length;
            for (size_t i = 0; i < n; i++)
                weighted[r * n + i] = root * functions[positions[i]];
        }
        irf_add_square(irf_threads(design), n, count, 1, weighted, matrix, n);
        status = irf_monitor_poll(design->monitor, error);
    }
    irf_release(weighted);
    irf_release(positions);
    return status;
}

const irf_engine_type irf_dense_engine = {
    .id = IRF_ENGINE_DENSE,
    .bytes = bytes,
    .create = create,
    .destroy = destroy,
    .synthesize = synthesize,
    .adjoint = adjoint,
    .prepare = prepare,
    .multiply = multiply,
    .assemble = assemble,
    .sweep = &irf_dense_sweep,
};
