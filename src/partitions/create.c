/* Making a partition from labels, with or without a basis, and checking both. */
#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "harmonics/arguments.h"
#include "partitions/partition.h"

#include <cblas.h>
#include <complex.h>
#include <math.h>
#include <string.h>

/* Far above the rounding of any orthogonalisation in double precision. */
static const double orthonormality_tolerance = 1e-10;

irf_status irf_partition_begin(irf_partition **partition, int bandlimit, irf_error *error)
{
    if (!partition)
        return irf_fail(error, IRF_INVALID, "the place for the partition is NULL");
    *partition = NULL;
    return irf_validate_bandlimit(bandlimit, error);
}

static irf_status count_blocks(const size_t *labels, size_t dimension, size_t *block_count,
                               irf_error *error)
{
    if (!labels)
        return irf_fail(error, IRF_INVALID, "the labels are NULL");
    *block_count = 0;
    for (size_t j = 0; j < dimension; j++) {
        if (labels[j] >= dimension)
            return irf_fail(error, IRF_INVALID,
                            "labels[%zu] is %zu, but there can be only %zu blocks; number them "
                            "from 0 without gaps",
                            j, labels[j], dimension);
        if (labels[j] >= *block_count)
            *block_count = labels[j] + 1;
    }
    return IRF_OK;
}

/* A counting sort, which keeps the members of each block in rising order. */
static irf_status sort_into_blocks(irf_partition *partition, const size_t *labels, size_t dimension,
                                   irf_error *error)
{
    size_t *offsets = partition->offsets;
    for (size_t j = 0; j < dimension; j++)
        offsets[labels[j]]++;
    for (size_t k = 0; k < partition->block_count; k++) {
        if (offsets[k] == 0)
            return irf_fail(error, IRF_INVALID,
                            "no label is %zu, though one is %zu; number the blocks from 0 without "
                            "gaps",
                            k, partition->block_count - 1);
        offsets[k] += k ? offsets[k - 1] : 0;
    }
    offsets[partition->block_count] = dimension;
    for (size_t j = dimension; j-- > 0;)
        partition->indices[--offsets[labels[j]]] = j;
    return IRF_OK;
}

irf_status irf_partition_create_from_labels(irf_partition **partition, int bandlimit,
                                            const size_t *labels, irf_error *error)
{
    irf_status status = irf_partition_begin(partition, bandlimit, error);
    const size_t dimension = (size_t)bandlimit * (size_t)bandlimit;
    size_t block_count = 0;
    if (status == IRF_OK)
        status = count_blocks(labels, dimension, &block_count, error);
    if (status != IRF_OK)
        return status;
    irf_partition *made = irf_allocate(1, sizeof *made);
    if (!made)
        return irf_out_of_memory(error);
    *made = (irf_partition){
        .name = "custom",
        .bandlimit = bandlimit,
        .block_count = block_count,
        .offsets = irf_allocate(block_count + 1, sizeof(size_t)),
        .indices = irf_allocate_uncleared(dimension, sizeof(size_t)),
    };
    status = made->offsets && made->indices ? sort_into_blocks(made, labels, dimension, error)
                                            : irf_out_of_memory(error);
    if (status == IRF_OK)
        *partition = made;
    else
        irf_partition_destroy(made);
    return status;
}

/* `products` is scratch for dimension^2 values. */
static irf_status check_orthonormal(const irf_complex *basis, size_t dimension,
                                    irf_complex *products, irf_error *error)
{
    const int n = (int)dimension, threads = irf_serial_blas_begin();
    cblas_zherk(CblasColMajor, CblasUpper, CblasConjTrans, n, n, 1, basis, n, 0, products, n);
    irf_serial_blas_end(threads);
    for (size_t j = 0; j < dimension; j++) {
        const double square = creal(products[j * dimension + j]);
        if (!(fabs(square - 1) <= orthonormality_tolerance))
            return irf_fail(error, IRF_INVALID,
                            "basis vector %zu has length %.12g; the basis must be orthonormal", j,
                            sqrt(square));
        for (size_t i = 0; i < j; i++) {
            const double overlap = cabs(products[j * dimension + i]);
            if (!(overlap <= orthonormality_tolerance))
                return irf_fail(error, IRF_INVALID,
                                "basis vectors %zu and %zu have an inner product of size %.3g; the "
                                "basis must be orthonormal",
                                i, j, overlap);
        }
    }
    return IRF_OK;
}

/* Replaces each index j by vector j of the basis. */
static irf_status adopt_basis(irf_partition *partition, const irf_complex *basis, irf_error *error)
{
    const size_t dimension = partition->offsets[partition->block_count];
    partition->basis = irf_allocate_uncleared(dimension * dimension, sizeof *basis);
    if (!partition->basis)
        return irf_out_of_memory(error);
    const irf_status status = check_orthonormal(basis, dimension, partition->basis, error);
    if (status != IRF_OK)
        return status;
    for (size_t j = 0; j < dimension; j++)
        memcpy(partition->basis + j * dimension, basis + partition->indices[j] * dimension,
               dimension * sizeof *basis);
    irf_release(partition->indices);
    partition->indices = NULL;
    return IRF_OK;
}

irf_status irf_partition_create_from_basis(irf_partition **partition, int bandlimit,
                                           const size_t *labels, const irf_complex *basis,
                                           irf_error *error)
{
    irf_status status = irf_partition_begin(partition, bandlimit, error);
    if (status != IRF_OK)
        return status;
    if (!basis)
        return irf_fail(error, IRF_INVALID, "the basis is NULL");
    const double bytes = pow(bandlimit, 4) * sizeof *basis;
    if (bytes > irf_memory_available())
        return irf_fail(error, IRF_TOO_LARGE,
                        "a copy of a basis at band-limit %d needs %.3g GB, more than there is; use "
                        "a lower band-limit, or labels alone",
                        bandlimit, bytes / 1e9);
    status = irf_partition_create_from_labels(partition, bandlimit, labels, error);
    if (status == IRF_OK)
        status = adopt_basis(*partition, basis, error);
    if (status != IRF_OK) {
        irf_partition_destroy(*partition);
        *partition = NULL;
    }
    return status;
}
