#include "experiments/studies/sampled_basis.h"

#include "base/error.h"
#include "base/memory.h"

#include <cblas.h>
#include <irf/harmonics.h>
#include <lapacke.h>

static irf_status write_vectors(irf_complex *vectors, size_t n, const irf_partition *partition,
                                irf_error *error)
{
    for (size_t j = 0; !partition && j < n; j++)
        vectors[j * n + j] = 1;
    irf_status status = IRF_OK;
    for (size_t k = 0; partition && k < irf_partition_block_count(partition) && !status; k++) {
        status = irf_partition_block_basis(partition, k, vectors, error);
        vectors += irf_partition_block_size(partition, k) * n;
    }
    return status;
}

irf_status irf_sampled_basis(irf_complex **matrix, int bandlimit, const irf_points *points,
                             const irf_partition *partition, irf_error *error)
{
    const size_t n = (size_t)bandlimit * bandlimit, count = points->count;
    irf_complex *harmonics = irf_allocate_uncleared(count * n, sizeof *harmonics);
    irf_complex *vectors = irf_allocate(n * n, sizeof *vectors);
    *matrix = irf_allocate_uncleared(count * n, sizeof **matrix);
    irf_status status = harmonics && vectors && *matrix
                            ? write_vectors(vectors, n, partition, error)
                            : irf_out_of_memory(error);
    for (size_t p = 0; p < count && status == IRF_OK; p++)
        status =
            irf_harmonics(bandlimit, points->theta[p], points->phi[p], harmonics + p * n, error);
    const irf_complex one = 1, zero = 0;
    if (status == IRF_OK) {
        cblas_zgemm(CblasColMajor, CblasTrans, CblasNoTrans, (int)count, (int)n, (int)n, &one,
                    harmonics, (int)n, vectors, (int)n, &zero, *matrix, (int)count);
    } else {
        irf_release(*matrix);
        *matrix = NULL;
    }
    irf_release(harmonics);
    irf_release(vectors);
    return status;
}

irf_status irf_lapack_outcome(int info, irf_error *error)
{
    if (info == LAPACK_WORK_MEMORY_ERROR)
        return irf_out_of_memory(error);
    if (info != 0)
        return irf_fail(error, IRF_UNDETERMINED, "LAPACK failed on the sampled basis, with code %d",
                        info);
    return IRF_OK;
}
