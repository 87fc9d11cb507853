#include "engines/dense/dense.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/algebra.h"
#include "harmonics/real_form.h"

#include <math.h>
#include <string.h>

enum { CHUNK = 512 }; /* points between two chances to cancel */

static size_t chunk_from(const irf_sampling *sampling, size_t first)
{
    return sampling->points.count - first < CHUNK ? sampling->points.count - first : CHUNK;
}

static double bytes(int bandlimit, size_t points, bool prepared)
{
    return 8 * ((double)points + (prepared ? CHUNK : 0)) * ((double)irf_dimension(bandlimit) + 1);
}

static void destroy(void *engine)
{
    irf_dense *dense = engine;
    if (!dense)
        return;
    irf_release(dense->basis);
    irf_release(dense->values);
    irf_release(dense);
}

static irf_status create(void **engine, const irf_sampling *sampling, irf_error *error)
{
    const irf_points *points = &sampling->points;
    const size_t n = irf_dimension(sampling->bandlimit);
    irf_dense *dense = *engine = irf_allocate(1, sizeof *dense);
    if (!dense)
        return irf_out_of_memory(error);
    *dense = (irf_dense){sampling, irf_allocate_uncleared(points->count, n * sizeof(double)),
                         irf_allocate(points->count, sizeof(double))};
    if (!dense->basis || !dense->values)
        return irf_out_of_memory(error);
    irf_status status = IRF_OK;
    for (size_t first = 0; first < points->count && status == IRF_OK; first += CHUNK) {
        const size_t end = first + chunk_from(sampling, first);
#pragma omp parallel for num_threads(sampling->workers.threads)
        for (size_t p = first; p < end; p++)
            irf_real_form_basis(sampling->bandlimit, points->theta[p], points->phi[p],
                                dense->basis + p * n);
        status = irf_monitor_poll(&sampling->monitor, error);
    }
    return status;
}

static void synthesize(void *engine, size_t count, const double *forms, double *values)
{
    const irf_dense *dense = engine;
    const irf_sampling *sampling = dense->sampling;
    irf_matrix_product(sampling->workers.threads, true, sampling->points.count, count,
                       irf_dimension(sampling->bandlimit), dense->basis, forms, values);
}

static void adjoint(void *engine, size_t count, const double *values, double *forms)
{
    const irf_dense *dense = engine;
    const irf_sampling *sampling = dense->sampling;
    irf_matrix_product(sampling->workers.threads, false, irf_dimension(sampling->bandlimit), count,
                       sampling->points.count, dense->basis, values, forms);
}

static irf_status prepare(void *engine, irf_error *error)
{
    (void)engine;
    (void)error;
    return IRF_OK;
}

static void multiply(void *engine, bool rough, const double *form, double *product)
{
    const irf_dense *dense = engine;
    (void)rough;
    synthesize(engine, 1, form, dense->values);
    for (size_t p = 0; p < dense->sampling->points.count; p++)
        dense->values[p] *= irf_weight(dense->sampling, p);
    adjoint(engine, 1, dense->values, product);
}

static irf_status assemble(void *engine, double *matrix, irf_error *error)
{
    const irf_dense *dense = engine;
    const irf_sampling *sampling = dense->sampling;
    const size_t n = irf_dimension(sampling->bandlimit);
    double *weighted = irf_allocate_uncleared(chunk_from(sampling, 0) * n, sizeof *weighted);
    if (!weighted)
        return irf_out_of_memory(error);
    memset(matrix, 0, n * n * sizeof *matrix);
    irf_status status = IRF_OK;
    for (size_t first = 0; first < sampling->points.count && status == IRF_OK; first += CHUNK) {
        const size_t count = chunk_from(sampling, first);
        for (size_t p = 0; p < count; p++) {
            const double root = sqrt(irf_weight(sampling, first + p));
            for (size_t i = 0; i < n; i++)
                weighted[p * n + i] = root * dense->basis[(first + p) * n + i];
        }
        irf_add_square(sampling->workers.threads, n, count, 1, weighted, matrix, n);
        status = irf_monitor_poll(&sampling->monitor, error);
    }
    irf_release(weighted);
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
