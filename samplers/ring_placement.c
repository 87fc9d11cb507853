/* The candidates are the L equiangular colatitudes. Ring L - 1 takes the one nearest the equator.
 * Then, for m = L - 2 down to 0, ring m takes the unused one that minimises the condition number of
 * the square matrix P_lm(theta_k), l, k = m..L-1.
 *
 * A singular value decomposition for each candidate would cost O(L^5). But a candidate only adds a
 * row r to the rings already placed, A. With A^T A = V D V^T and z = V^T r, the squared singular
 * values are the roots of 1 + sum_i z_i^2 / (d_i - x): one eigenproblem for each order, O(L^4). */
#include "samplers/ring_placement.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "harmonics/direct.h"
#include "samplers/geometry.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { BISECTIONS = 100 };

/* A^T A for one order. */
typedef struct placed_rings {
    int size;
    double *vectors, *values; /* V, and D rising */
    double *work;
    lapack_int *integer_work;
    lapack_int work_size, integer_work_size;
} placed_rings;

static lapack_int diagonalise(placed_rings *placed, int bandlimit, int m, const double *colatitudes)
{
    const int size = placed->size = bandlimit - m;
    double row[IRF_MAX_PLACED_RINGS];
    memset(placed->vectors, 0, sizeof(double) * size * size);
    for (int k = m + 1; k < bandlimit; k++) {
        irf_legendre_order(bandlimit, m, colatitudes[k], row);
        cblas_dsyr(CblasColMajor, CblasLower, size, 1, row, 1, placed->vectors, size);
    }
    const lapack_int info = LAPACKE_dsyevd_work(
        LAPACK_COL_MAJOR, 'V', 'L', size, placed->vectors, size, placed->values, placed->work,
        placed->work_size, placed->integer_work, placed->integer_work_size);
    placed->values[0] = 0; /* A has one row fewer than it has columns */
    return info;
}

/* The one root in an interval that holds no d_i, where the function rises. */
static double secular_root(const placed_rings *placed, const double *z, double low, double high)
{
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = (low + high) / 2;
        if (middle <= low || middle >= high)
            break;
        double value = 1;
        for (int i = 0; i < placed->size; i++)
            value += z[i] * z[i] / (placed->values[i] - middle);
        *(value < 0 ? &low : &high) = middle;
    }
    return low;
}

/* 1 / condition^2 with one more ring; 0 where that ring adds nothing. */
static double merit(const placed_rings *placed, int bandlimit, int m, double colatitude)
{
    const int size = placed->size;
    double row[IRF_MAX_PLACED_RINGS], z[IRF_MAX_PLACED_RINGS];
    irf_legendre_order(bandlimit, m, colatitude, row);
    cblas_dgemv(CblasColMajor, CblasTrans, size, size, 1, placed->vectors, size, row, 1, 0, z, 1);
    const double top = placed->values[size - 1];
    return secular_root(placed, z, 0, placed->values[1]) /
           secular_root(placed, z, top, top + cblas_ddot(size, z, 1, z, 1));
}

static void swap(double *colatitudes, int first, int second)
{
    const double kept = colatitudes[first];
    colatitudes[first] = colatitudes[second];
    colatitudes[second] = kept;
}

/* While ring m is chosen, colatitudes[0..m] hold the unused candidates. */
static irf_status choose_rings(placed_rings *placed, int bandlimit, double *colatitudes,
                               irf_error *error)
{
    for (int t = 0; t < bandlimit; t++)
        colatitudes[t] = irf_equiangular_colatitude((size_t)t, (size_t)bandlimit);
    swap(colatitudes, (bandlimit - 1) / 2, bandlimit - 1);
    for (int m = bandlimit - 2; m > 0; m--) {
        if (diagonalise(placed, bandlimit, m, colatitudes) != 0)
            return irf_fail(error, IRF_INVALID, "LAPACK found no eigenvalues to place ring %d", m);
        int best = 0;
        double best_merit = -1;
        for (int t = 0; t <= m; t++) {
            const double candidate_merit = merit(placed, bandlimit, m, colatitudes[t]);
            if (candidate_merit > best_merit) {
                best_merit = candidate_merit;
                best = t;
            }
        }
        swap(colatitudes, best, m);
    }
    return IRF_OK;
}

irf_status irf_place_optimal_rings(int bandlimit, double *colatitudes, irf_error *error)
{
    const size_t size = (size_t)bandlimit;
    /* The workspace sizes are those that dsyevd documents. */
    placed_rings placed = {.work_size = 1 + 6 * bandlimit + 2 * bandlimit * bandlimit,
                           .integer_work_size = 3 + 5 * bandlimit};
    placed.vectors = irf_allocate(size * size, sizeof(double));
    placed.values = irf_allocate(size, sizeof(double));
    placed.work = irf_allocate((size_t)placed.work_size, sizeof(double));
    placed.integer_work = irf_allocate((size_t)placed.integer_work_size, sizeof(lapack_int));
    const int threads = irf_serial_blas_begin();
    const irf_status status = placed.vectors && placed.values && placed.work && placed.integer_work
                                  ? choose_rings(&placed, bandlimit, colatitudes, error)
                                  : irf_out_of_memory(error);
    irf_serial_blas_end(threads);
    irf_release(placed.vectors);
    irf_release(placed.values);
    irf_release(placed.work);
    irf_release(placed.integer_work);
    return status;
}
