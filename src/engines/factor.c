#include "engines/factor.h"

#include "base/error.h"
#include "base/memory.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* Rounding can leave a singular matrix with positive pivots, but not with a large eigenvalue. */
static double least_eigenvalue(const irf_factor *factor, irf_complex *vector)
{
    for (int i = 0; i < factor->size; i++)
        vector[i] = sin(1.0 + (double)i * i);
    double growth = 0;
    for (int step = 0; step < 2; step++) {
        cblas_zdscal(factor->size, 1 / cblas_dznrm2(factor->size, vector, 1), vector, 1);
        irf_factor_solve(factor, 1, vector);
        growth = cblas_dznrm2(factor->size, vector, 1);
    }
    return 1 / growth;
}

irf_status irf_factor_create(irf_factor *factor, int size, bool is_complex, void *matrix)
{
    const size_t n = (size_t)size, width = is_complex ? 2 : 1;
    *factor = (irf_factor){size, is_complex, INFINITY, NULL};
    if (size == 0)
        return IRF_OK;
    if ((is_complex ? LAPACKE_zpotrf_work(LAPACK_COL_MAJOR, 'L', size, matrix, size)
                    : LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', size, matrix, size)) != 0)
        return IRF_UNDETERMINED;
    factor->packed = irf_allocate_uncleared(n * (n + 1) / 2 * width, sizeof(double));
    irf_complex *vector = irf_allocate_uncleared(n, sizeof *vector);
    const bool allocated = factor->packed && vector;
    if (allocated) {
        double *column = factor->packed;
        for (size_t j = 0; j < n; column += (n - j++) * width)
            memcpy(column, (double *)matrix + j * (n + 1) * width,
                   (n - j) * width * sizeof(double));
        factor->least_eigenvalue = least_eigenvalue(factor, vector);
    }
    irf_release(vector);
    if (!allocated)
        return IRF_NO_MEMORY;
    const double least = 1 / (IRF_CONDITION_REFUSE * IRF_CONDITION_REFUSE);
    return factor->least_eigenvalue > least ? IRF_OK : IRF_UNDETERMINED;
}

void irf_factor_release(irf_factor *factor)
{
    irf_release(factor->packed);
    factor->packed = NULL;
}

void irf_factor_solve(const irf_factor *factor, int columns, irf_complex *vector)
{
    for (int way = 0; factor->size > 0 && way < 2; way++) {
        if (factor->is_complex)
            cblas_ztpsv(CblasColMajor, CblasLower, way ? CblasConjTrans : CblasNoTrans,
                        CblasNonUnit, factor->size, factor->packed, vector, 1);
        else
            for (int part = 0; part < columns; part++)
                cblas_dtpsv(CblasColMajor, CblasLower, way ? CblasTrans : CblasNoTrans,
                            CblasNonUnit, factor->size, factor->packed, (double *)vector + part, 2);
    }
}

irf_status irf_factor_blocks(size_t count, irf_status (*factorise)(void *context, size_t block),
                             void *context, int threads, const irf_monitor *monitor,
                             irf_error *error)
{
    enum { ROUND = 32 }; /* blocks between two chances to cancel */
    for (size_t first = 0; first < count; first += ROUND) {
        const size_t size = count - first < ROUND ? count - first : ROUND;
        irf_status statuses[ROUND];
        const irf_status status = irf_monitor_poll(monitor, error);
        if (status != IRF_OK)
            return status;
#pragma omp parallel for schedule(dynamic) num_threads(threads)
        for (size_t k = 0; k < size; k++)
            statuses[k] = factorise(context, first + k);
        for (size_t k = 0; k < size; k++) {
            if (statuses[k] == IRF_NO_MEMORY)
                return irf_out_of_memory(error);
            if (statuses[k] != IRF_OK)
                return irf_fail(error, IRF_UNDETERMINED,
                                "the samples do not determine the coefficients: block %zu of %zu "
                                "is singular",
                                first + k + 1, count);
        }
    }
    return IRF_OK;
}
