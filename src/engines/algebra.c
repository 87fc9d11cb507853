#include "engines/algebra.h"

#include <cblas.h>
#include <lapacke.h>
#include <omp.h>

enum { PANEL = 256 };

static size_t panel_from(size_t first, size_t size)
{
    return size - first < PANEL ? size - first : PANEL;
}

void irf_matrix_product(int threads, bool transposed, size_t rows, size_t columns, size_t inner,
                        const double *a, const double *b, double *c)
{
    const CBLAS_TRANSPOSE form = transposed ? CblasTrans : CblasNoTrans;
    const int stride = (int)(transposed ? inner : rows);
    const bool is_small = (double)rows * (double)inner * (double)columns < 1e6;
    const int shares = is_small || omp_in_parallel() ? 1 : threads;
#pragma omp parallel for num_threads(shares)
    for (int share = 0; share < shares; share++) {
        const size_t first = rows * share / shares;
        const int count = (int)(rows * (share + 1) / shares - first);
        const double *part = a + (transposed ? first * inner : first);
        if (columns == 1)
            cblas_dgemv(CblasColMajor, form, transposed ? (int)inner : count,
                        transposed ? count : (int)inner, 1, part, stride, b, 1, 0, c + first, 1);
        else
            cblas_dgemm(CblasColMajor, form, CblasNoTrans, count, (int)columns, (int)inner, 1, part,
                        stride, b, (int)inner, 0, c + first, (int)rows);
    }
}

void irf_add_square(int threads, size_t size, size_t inner, double sign, const double *a, double *c,
                    size_t stride)
{
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (size > PANEL)
    for (size_t first = 0; first < size; first += PANEL) {
        const int width = (int)panel_from(first, size), below = (int)(size - first) - width;
        double *corner = c + first * stride + first;
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, width, (int)inner, sign, a + first,
                    (int)stride, 1, corner, (int)stride);
        if (below > 0)
            cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, below, width, (int)inner, sign,
                        a + first + width, (int)stride, a + first, (int)stride, 1, corner + width,
                        (int)stride);
    }
}

irf_status irf_cholesky(int threads, size_t size, double *matrix, const irf_monitor *monitor,
                        irf_error *error)
{
    for (size_t first = 0; first < size; first += PANEL) {
        const size_t width = panel_from(first, size), below = size - first - width;
        double *corner = matrix + first * size + first;
        const irf_status status = irf_monitor_poll(monitor, error);
        if (status != IRF_OK)
            return status;
        if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', (int)width, corner, (int)size) != 0)
            return IRF_UNDETERMINED;
        if (below == 0)
            break;
#pragma omp parallel for schedule(dynamic) num_threads(threads)
        for (size_t row = 0; row < below; row += PANEL)
            cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit,
                        (int)panel_from(row, below), (int)width, 1, corner, (int)size,
                        corner + width + row, (int)size);
        irf_add_square(threads, below, width, -1, corner + width, corner + width * size + width,
                       size);
    }
    return IRF_OK;
}

void irf_cholesky_solve(int threads, size_t size, const double *factor, size_t count,
                        double *vectors)
{
    const int n = (int)size, shares = count < (size_t)threads ? (int)count : threads;
#pragma omp parallel for num_threads(shares)
    for (int share = 0; share < shares; share++) {
        const size_t first = count * share / shares;
        const int columns = (int)(count * (share + 1) / shares - first);
        double *part = vectors + first * size;
        for (int way = 0; way < 2; way++) {
            const CBLAS_TRANSPOSE form = way ? CblasTrans : CblasNoTrans;
            if (columns == 1)
                cblas_dtrsv(CblasColMajor, CblasLower, form, CblasNonUnit, n, factor, n, part, 1);
            else
                cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, form, CblasNonUnit, n, columns, 1,
                            factor, n, part, n);
        }
    }
}
