#include "partitions/splitter.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "partitions/real_basis.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdbool.h>

/* The sphere's symmetries make many eigenvalues equal. Those closer than this, relatively, count as
 * tied and are told apart by a fixed rule, so that rounding never picks the blocks. */
static const double tie = 1e-9;

/* Each matrix is L^2 x L^2, by columns. A subspace is a range of the vectors. */
typedef struct splitter {
    int bandlimit, dimension;
    double *vectors;        /* an orthonormal basis, in the real harmonics */
    double *coordinates[3]; /* in that basis; right only within each subspace */
    double *criterion;      /* the matrix to diagonalise next, packed to its own size */
    double *eigenvalues;
    double *work; /* LAPACK's, and scratch between its calls */
    lapack_int *integer_work;
    bool failed;
} splitter;

static int work_size(int dimension)
{
    return 1 + 6 * dimension + 2 * dimension * dimension;
}

static double *corner(const splitter *split, int axis, int first)
{
    return split->coordinates[axis] + (size_t)first * (split->dimension + 1);
}

/* Turns a subspace's vectors into the criterion's eigenvectors, with the eigenvalues rising. The
 * coordinates follow within the enclosing subspace of `span` vectors from `start`. */
static void diagonalise(splitter *split, int first, int count, int start, int span)
{
    const int n = split->dimension;
    double *turn = split->criterion, *work = split->work;
    split->failed |=
        LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, 'V', 'U', count, turn, count, split->eigenvalues,
                            work, work_size(n), split->integer_work, 3 + 5 * n) != 0;
    double *vectors = split->vectors + (size_t)first * n;
    LAPACKE_dlacpy_work(LAPACK_COL_MAJOR, 'A', n, count, vectors, n, work, n);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, count, count, 1, work, n, turn, count,
                0, vectors, n);
    for (int axis = 0; axis < 3; axis++) {
        double *rows = corner(split, axis, start) + (first - start);
        double *columns = corner(split, axis, start) + (size_t)(first - start) * n;
        LAPACKE_dlacpy_work(LAPACK_COL_MAJOR, 'A', span, count, columns, n, work, span);
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, span, count, count, 1, work, span,
                    turn, count, 0, columns, n);
        LAPACKE_dlacpy_work(LAPACK_COL_MAJOR, 'A', count, span, rows, n, work, count);
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, count, span, count, 1, turn, count,
                    work, count, 0, rows, n);
    }
}

/* Sorts a subspace by the criterion, so that its lowest `kept` vectors come first. A tie across
 * that boundary is settled by the harmonics' indices, which share no symmetry with the sphere. */
static void cut(splitter *split, int first, int count, int kept)
{
    diagonalise(split, first, count, first, count);
    const double *values = split->eigenvalues;
    const double close = tie * fmax(fabs(values[0]), fabs(values[count - 1]));
    int low = kept, high = kept + 1;
    while (low > 0 && values[kept] - values[low - 1] <= close)
        low--;
    while (high < count && values[high] - values[kept] <= close)
        high++;
    if (low == kept)
        return;
    const int n = split->dimension, tied = high - low;
    const double *vectors = split->vectors + (size_t)(first + low) * n;
    for (size_t i = 0; i < (size_t)tied * n; i++)
        split->work[i] = vectors[i] * log(2.0 + (double)(i % n));
    cblas_dsyrk(CblasColMajor, CblasUpper, CblasTrans, tied, n, 1, split->work, n, 0,
                split->criterion, tied);
    diagonalise(split, first + low, tied, first, count);
}

/* The covariance of the positions along two axes. */
static double covariance(const splitter *split, int a, int b, int first, int count)
{
    const double *left = corner(split, a, first), *right = corner(split, b, first);
    double product = 0, left_sum = 0, right_sum = 0;
    for (size_t j = 0; j < (size_t)count; j++) {
        const size_t column = j * split->dimension;
        product += cblas_ddot(count, left + column, 1, right + column, 1);
        left_sum += left[column + j];
        right_sum += right[column + j];
    }
    return (product - left_sum * right_sum / count) / count;
}

/* Of the directions of greatest spread, the nearest to z; if all are far from z, to y, then x. That
 * fixes its sign too. */
static void widest_direction(splitter *split, int first, int count, double direction[3])
{
    double axes[3][3], spread[3], work[16];
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            axes[a][b] = covariance(split, a, b, first, count);
    split->failed |=
        LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', 3, (double *)axes, 3, spread, work, 16) != 0;
    for (int preferred = 2; preferred >= 0; preferred--) {
        direction[0] = direction[1] = direction[2] = 0;
        for (int k = 0; k < 3; k++)
            if (spread[2] - spread[k] <= tie)
                cblas_daxpy(3, axes[k][preferred], axes[k], 1, direction, 1);
        /* The three squared lengths add up to at least 1, so one of them passes. */
        if (direction[preferred] > 0.3)
            return;
    }
}

static void bisect(splitter *split, int first_block, int block_count)
{
    if (block_count < 2 || split->failed)
        return;
    const int first = first_block * split->bandlimit, count = block_count * split->bandlimit;
    double direction[3];
    widest_direction(split, first, count, direction);
    for (size_t j = 0; j < (size_t)count; j++) {
        for (size_t i = 0; i <= j; i++) {
            double sum = 0;
            for (int axis = 0; axis < 3; axis++)
                sum += direction[axis] * corner(split, axis, first)[j * split->dimension + i];
            split->criterion[j * count + i] = sum;
        }
    }
    const int lower = block_count / 2;
    cut(split, first, count, lower * split->bandlimit);
    bisect(split, first_block, lower);
    bisect(split, first_block + lower, block_count - lower);
}

static void split_all(splitter *split, irf_splitter_matrix first_block, const void *context)
{
    const int bandlimit = split->bandlimit, threads = irf_serial_blas_begin();
    for (size_t j = 0; j < (size_t)split->dimension; j++)
        split->vectors[j * split->dimension + j] = 1;
    irf_real_basis_coordinates(bandlimit, split->coordinates);
    const int set_apart = first_block && bandlimit > 1;
    if (set_apart) {
        first_block(bandlimit, context, split->criterion, split->work);
        cut(split, 0, split->dimension, bandlimit);
    }
    bisect(split, set_apart, bandlimit - set_apart);
    irf_serial_blas_end(threads);
}

static irf_status make_partition(irf_partition **partition, const splitter *split, irf_error *error)
{
    const size_t n = (size_t)split->dimension;
    if (split->failed)
        return irf_fail(error, IRF_INVALID, "LAPACK found no eigenvectors for the patches");
    size_t *labels = irf_allocate(n, sizeof *labels);
    if (!labels)
        return irf_out_of_memory(error);
    irf_complex *basis = (irf_complex *)split->work;
    for (size_t j = 0; j < n; j++) {
        labels[j] = j / split->bandlimit;
        irf_real_basis_to_complex(split->bandlimit, split->vectors + j * n, basis + j * n);
    }
    const irf_status status =
        irf_partition_create_from_basis(partition, split->bandlimit, labels, basis, error);
    irf_release(labels);
    return status;
}

irf_status irf_split_into_patches(irf_partition **partition, int bandlimit,
                                  irf_splitter_matrix first_block, const void *context,
                                  irf_error *error)
{
    if (bandlimit > IRF_PATCHES_MAX_BANDLIMIT)
        return irf_fail(error, IRF_TOO_LARGE,
                        "patches go up to band-limit %d, not %d, since building them takes time "
                        "that grows as L^6; use a lower band-limit, or the partition order-pair",
                        IRF_PATCHES_MAX_BANDLIMIT, bandlimit);
    const int n = bandlimit * bandlimit;
    const size_t square = (size_t)n * n;
    double *storage = irf_allocate(5 * square + n, sizeof *storage);
    splitter split = {
        .bandlimit = bandlimit,
        .dimension = n,
        .work = irf_allocate((size_t)work_size(n), sizeof(double)),
        .integer_work = irf_allocate(3 + 5 * (size_t)n, sizeof(lapack_int)),
    };
    irf_status status = IRF_OK;
    if (storage && split.work && split.integer_work) {
        for (int axis = 0; axis < 3; axis++)
            split.coordinates[axis] = storage + axis * square;
        split.vectors = storage + 3 * square;
        split.criterion = storage + 4 * square;
        split.eigenvalues = storage + 5 * square;
        split_all(&split, first_block, context);
        status = make_partition(partition, &split, error);
    } else {
        status = irf_out_of_memory(error);
    }
    irf_release(storage);
    irf_release(split.work);
    irf_release(split.integer_work);
    return status;
}
