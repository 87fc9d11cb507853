/* Partitions: ways to split the band-limited space into orthogonal blocks. A pass fits the blocks
 * in order. A partition never changes once made, so threads may share one. */
#ifndef IRF_PARTITION_H
#define IRF_PARTITION_H

#include <irf/common.h>
#include <irf/points.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct irf_partition irf_partition;

/* The name and one-line description of built-in partition 0, 1, ..., in static storage; NULL past
 * the last. The first four are the paper's choices 1 to 4. */
IRF_API const char *irf_partition_builtin_name(size_t index);
IRF_API const char *irf_partition_builtin_description(size_t index);

/* The three constructors set `*partition` to an object that the caller destroys, or to NULL on
 * failure. They return IRF_OK, IRF_INVALID, IRF_TOO_LARGE or IRF_NO_MEMORY. */

/* A built-in partition; "1" to "4" name the paper's choices too. Only a partition that adapts to
 * the samples reads `points`, which may otherwise be NULL. */
IRF_API irf_status irf_partition_create(irf_partition **partition, const char *name, int bandlimit,
                                        const irf_points *points, irf_error *error);

/* Y_lm goes to block `labels[irf_index(l, m)]`. The L^2 labels must use each of 0 to K - 1. */
IRF_API irf_status irf_partition_create_from_labels(irf_partition **partition, int bandlimit,
                                                    const size_t *labels, irf_error *error);

/* Blocks spanned by any orthonormal basis: L^2 vectors of L^2 coefficients, one after another.
 * Vector j goes to block `labels[j]`. Only the dense engine takes such a partition. */
IRF_API irf_status irf_partition_create_from_basis(irf_partition **partition, int bandlimit,
                                                   const size_t *labels, const irf_complex *basis,
                                                   irf_error *error);

/* Accepts NULL. */
IRF_API void irf_partition_destroy(irf_partition *partition);

/* The built-in name ("degree", never "1"), or "custom"; in static storage. */
IRF_API const char *irf_partition_name(const irf_partition *partition);

IRF_API size_t irf_partition_block_count(const irf_partition *partition);

/* The dimension of a block; 0 past the last block. */
IRF_API size_t irf_partition_block_size(const irf_partition *partition, size_t block);

/* The rising indices of a block's harmonics, owned by the partition. NULL past the last block, and
 * where the blocks are not sets of harmonics. */
IRF_API const size_t *irf_partition_block_indices(const irf_partition *partition, size_t block);

/* Writes a block's orthonormal vectors, L^2 coefficients each, one after another, for any kind of
 * partition. Returns IRF_OK, or IRF_INVALID past the last block. */
IRF_API irf_status irf_partition_block_basis(const irf_partition *partition, size_t block,
                                             irf_complex *vectors, irf_error *error);

#ifdef __cplusplus
}
#endif
#endif
