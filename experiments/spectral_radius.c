#include "experiments/spectral_radius.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "base/random.h"

#include <cblas.h>
#include <complex.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { PROBE_PASSES = 6, KRYLOV_SIZE = 60, KRYLOV_CHECK_EVERY = 4, ARNOLDI_PASSES = 234 };

/* What is left of a unit vector that a pass removes, allowing for the blocks' conditioning. */
static const double rounding_level = 1e-11;

typedef struct iteration_matrix {
    irf_passes *passes;
    int dimension;
    irf_radius_options options;
    int products;
} iteration_matrix;

static iteration_matrix matrix_of(irf_passes *passes, int bandlimit,
                                  const irf_radius_options *options)
{
    iteration_matrix matrix = {.passes = passes};
    if (options)
        matrix.options = *options;
    matrix.dimension = bandlimit * bandlimit * (matrix.options.spin ? 2 : 1);
    return matrix;
}

static irf_status multiply(iteration_matrix *matrix, const irf_complex *vector,
                           irf_complex *product, irf_error *error)
{
    const irf_progress progress = {sizeof progress, IRF_STAGE_CHECK, ++matrix->products, 0, NAN};
    if (matrix->options.progress &&
        matrix->options.progress(&progress, matrix->options.progress_context))
        return irf_fail(error, IRF_CANCELLED, "cancelled");
    const irf_status status = irf_passes_start(matrix->passes, NULL, vector, error);
    if (status != IRF_OK)
        return status;
    irf_passes_step(matrix->passes);
    irf_passes_coefficients(matrix->passes, product);
    return IRF_OK;
}

/* Returns the length that the vector had. */
static double normalise(irf_complex *vector, int dimension)
{
    const double length = cblas_dznrm2(dimension, vector, 1);
    if (length > 0)
        cblas_zdscal(dimension, 1 / length, vector, 1);
    return length;
}

/* A few steps of the power method from a random vector: they find a matrix that is zero or
 * nilpotent, and otherwise leave a good unit vector for Arnoldi to start from. */
static irf_status probe(iteration_matrix *matrix, irf_complex *vector, int *exact_after,
                        irf_error *error)
{
    irf_random random;
    irf_random_seed(&random, 0, UINT64_MAX);
    for (int i = 0; i < matrix->dimension; i++) {
        const double real = irf_random_normal(&random);
        vector[i] = real + I * irf_random_normal(&random);
    }
    normalise(vector, matrix->dimension);
    /* One pass that leaves only rounding shows that the radius is 0, but the passes before it may
     * together have done as much. */
    double left = 1;
    int needed = 0;
    for (int pass = 1; pass <= PROBE_PASSES && !*exact_after; pass++) {
        const irf_status status = multiply(matrix, vector, vector, error);
        if (status != IRF_OK)
            return status;
        const double factor = normalise(vector, matrix->dimension);
        needed += left > 100 * DBL_EPSILON;
        left *= factor;
        if (factor < rounding_level)
            *exact_after = needed;
    }
    return IRF_OK;
}

/* The largest modulus of an eigenvalue of the leading `size` rows and columns of `matrix`, and its
 * unit eigenvector unless that is NULL. */
static irf_status largest_eigenvalue(const irf_complex *matrix, int stride, int size,
                                     double *modulus, irf_complex *eigenvector, irf_error *error)
{
    const size_t square = (size_t)size * size;
    irf_complex *copy = irf_allocate(2 * square + size, sizeof *copy);
    if (!copy)
        return irf_out_of_memory(error);
    irf_complex *vectors = copy + square, *values = vectors + square;
    LAPACKE_zlacpy_work(LAPACK_COL_MAJOR, 'A', size, size, matrix, stride, copy, size);
    const int info = LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', eigenvector ? 'V' : 'N', size, copy, size,
                                   values, NULL, 1, vectors, size);
    size_t largest = 0;
    for (int i = 1; i < size; i++)
        if (cabs(values[i]) > cabs(values[largest]))
            largest = (size_t)i;
    *modulus = cabs(values[largest]);
    if (eigenvector)
        memcpy(eigenvector, vectors + largest * size, size * sizeof *eigenvector);
    irf_release(copy);
    if (info == LAPACK_WORK_MEMORY_ERROR)
        return irf_out_of_memory(error);
    if (info != 0 || !isfinite(*modulus))
        return irf_fail(error, IRF_UNDETERMINED, "the eigenvalues of a pass could not be found");
    return IRF_OK;
}

static irf_status dense_radius(iteration_matrix *matrix, irf_radius *radius, irf_error *error)
{
    const size_t n = (size_t)matrix->dimension;
    irf_complex *columns = irf_allocate(n * n, sizeof *columns);
    irf_status status = columns ? IRF_OK : irf_out_of_memory(error);
    for (size_t j = 0; j < n && status == IRF_OK; j++) {
        columns[j * n + j] = 1;
        status = multiply(matrix, columns + j * n, columns + j * n, error);
    }
    if (status == IRF_OK)
        status = largest_eigenvalue(columns, (int)n, (int)n, &radius->value, NULL, error);
    irf_release(columns);
    return status;
}

/* Takes from `vector` its parts along the `count` basis vectors, and adds them to `parts`.
 * Gram-Schmidt needs its second round to keep the basis orthogonal. */
static void orthogonalise(irf_complex *vector, const irf_complex *basis, int dimension, int count,
                          irf_complex *parts)
{
    const irf_complex one = 1, minus_one = -1, zero = 0;
    irf_complex overlaps[KRYLOV_SIZE];
    for (int round = 0; round < 2; round++) {
        cblas_zgemv(CblasColMajor, CblasConjTrans, dimension, count, &one, basis, dimension, vector,
                    1, &zero, overlaps, 1);
        cblas_zgemv(CblasColMajor, CblasNoTrans, dimension, count, &minus_one, basis, dimension,
                    overlaps, 1, &one, vector, 1);
        cblas_zaxpy(count, &one, overlaps, 1, parts, 1);
    }
}

/* Up to `size` Arnoldi steps from the unit vector `start`, which becomes the best eigenvector. */
static irf_status arnoldi_cycle(iteration_matrix *matrix, irf_complex *start, irf_complex *basis,
                                int size, irf_radius *radius, irf_error *error)
{
    const int n = matrix->dimension;
    irf_complex hessenberg[KRYLOV_SIZE][KRYLOV_SIZE + 1] = {{0}}, ritz[KRYLOV_SIZE];
    memcpy(basis, start, n * sizeof *basis);
    int count = 0;
    while (count < size && !radius->settled) {
        irf_complex *next = basis + (size_t)++count * n, *column = hessenberg[count - 1];
        irf_status status = multiply(matrix, next - n, next, error);
        if (status != IRF_OK)
            return status;
        orthogonalise(next, basis, n, count, column);
        const double remainder = normalise(next, n);
        column[count] = remainder;
        if (count % KRYLOV_CHECK_EVERY != 0 && count < size && remainder > rounding_level)
            continue;
        status = largest_eigenvalue((irf_complex *)hessenberg, KRYLOV_SIZE + 1, count,
                                    &radius->value, ritz, error);
        if (status != IRF_OK)
            return status;
        /* Passes go as 1 / log(radius), so near 1 it is the distance from 1 that must be right. */
        const double allowed = 1e-5 * radius->value * fabs(1 - radius->value);
        radius->settled = remainder * cabs(ritz[count - 1]) <= fmax(allowed, 1e-14);
    }
    const irf_complex one = 1, zero = 0;
    cblas_zgemv(CblasColMajor, CblasNoTrans, n, count, &one, basis, n, ritz, 1, &zero, start, 1);
    normalise(start, n);
    return IRF_OK;
}

static irf_status arnoldi_radius(iteration_matrix *matrix, irf_complex *start, irf_radius *radius,
                                 irf_error *error)
{
    /* A shorter cycle keeps the basis near 256 MB at large band-limits. */
    const int n = matrix->dimension;
    const int size = (int)fmin(fmin(KRYLOV_SIZE, n), fmax(8, 0x1p24 / n));
    irf_complex *basis = irf_allocate_uncleared((size_t)(size + 1) * n, sizeof *basis);
    irf_status status = basis ? IRF_OK : irf_out_of_memory(error);
    radius->settled = false;
    for (int left = ARNOLDI_PASSES; left > 0 && status == IRF_OK && !radius->settled; left -= size)
        status = arnoldi_cycle(matrix, start, basis, left < size ? left : size, radius, error);
    irf_release(basis);
    return status;
}

irf_status irf_spectral_radius(irf_passes *passes, int bandlimit, const irf_radius_options *options,
                               irf_radius *radius, irf_error *error)
{
    iteration_matrix matrix = matrix_of(passes, bandlimit, options);
    const bool dense = matrix.options.method == IRF_RADIUS_AUTO
                           ? bandlimit <= IRF_RADIUS_DENSE_BANDLIMIT
                           : matrix.options.method == IRF_RADIUS_DENSE;
    *radius = (irf_radius){.settled = true};
    irf_complex *vector = irf_allocate((size_t)matrix.dimension, sizeof *vector);
    if (!vector)
        return irf_out_of_memory(error);
    const int threads = irf_serial_blas_begin();
    irf_status status = probe(&matrix, vector, &radius->exact_after, error);
    if (status == IRF_OK && !radius->exact_after)
        status = dense ? dense_radius(&matrix, radius, error)
                       : arnoldi_radius(&matrix, vector, radius, error);
    irf_serial_blas_end(threads);
    irf_release(vector);
    return status;
}

irf_status irf_late_rate(irf_passes *passes, int bandlimit, const irf_radius_options *options,
                         const irf_complex *start, int count, double *rate, irf_error *error)
{
    iteration_matrix matrix = matrix_of(passes, bandlimit, options);
    irf_complex *vector = irf_duplicate(start, (size_t)matrix.dimension, sizeof *vector);
    irf_status status = vector ? IRF_OK : irf_out_of_memory(error);
    *rate = 1;
    for (int pass = 0; pass < count && status == IRF_OK; pass++) {
        status = multiply(&matrix, vector, vector, error);
        const double factor = normalise(vector, matrix.dimension);
        if (2 * pass >= count)
            *rate *= pow(factor, 2.0 / count);
    }
    irf_release(vector);
    return status;
}

double irf_predicted_passes(const irf_radius *radius, double reduction)
{
    if (radius->exact_after)
        return radius->exact_after;
    if (radius->value > 1 - rounding_level)
        return INFINITY;
    return fmax(1, ceil(log(reduction) / log(radius->value)));
}
