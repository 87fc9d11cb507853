/* A partition once it is made: reading, copying and destroying it. */
#include "partitions/partition.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

static size_t dimension_of(const irf_partition *partition)
{
    return partition->offsets[partition->block_count];
}

irf_status irf_partition_copy(irf_partition **copy, const irf_partition *partition,
                              irf_error *error)
{
    const size_t dimension = dimension_of(partition);
    *copy = NULL;
    irf_partition *made = irf_duplicate(partition, 1, sizeof *made);
    if (!made)
        return irf_out_of_memory(error);
    made->offsets = irf_duplicate(partition->offsets, partition->block_count + 1, sizeof(size_t));
    if (partition->indices)
        made->indices = irf_duplicate(partition->indices, dimension, sizeof(size_t));
    else
        made->basis = irf_duplicate(partition->basis, dimension * dimension, sizeof(irf_complex));
    if (!made->offsets || (!made->indices && !made->basis)) {
        irf_partition_destroy(made);
        return irf_out_of_memory(error);
    }
    *copy = made;
    return IRF_OK;
}

void irf_partition_destroy(irf_partition *partition)
{
    if (!partition)
        return;
    irf_release(partition->offsets);
    irf_release(partition->indices);
    irf_release(partition->basis);
    irf_release(partition);
}

const char *irf_partition_name(const irf_partition *partition)
{
    return partition->name;
}

size_t irf_partition_block_count(const irf_partition *partition)
{
    return partition->block_count;
}

size_t irf_partition_block_size(const irf_partition *partition, size_t block)
{
    if (block >= partition->block_count)
        return 0;
    return partition->offsets[block + 1] - partition->offsets[block];
}

const size_t *irf_partition_block_indices(const irf_partition *partition, size_t block)
{
    if (block >= partition->block_count || !partition->indices)
        return NULL;
    return partition->indices + partition->offsets[block];
}

irf_status irf_partition_block_basis(const irf_partition *partition, size_t block,
                                     irf_complex *vectors, irf_error *error)
{
    if (!partition || !vectors)
        return irf_fail(error, IRF_INVALID, "the partition or the array for its vectors is NULL");
    if (block >= partition->block_count)
        return irf_fail(error, IRF_INVALID, "there is no block %zu; the blocks are 0 to %zu", block,
                        partition->block_count - 1);
    const size_t dimension = dimension_of(partition), first = partition->offsets[block];
    const size_t size = irf_partition_block_size(partition, block);
    if (partition->basis) {
        memcpy(vectors, partition->basis + first * dimension, size * dimension * sizeof *vectors);
        return IRF_OK;
    }
    memset(vectors, 0, size * dimension * sizeof *vectors);
    for (size_t j = 0; j < size; j++)
        vectors[j * dimension + partition->indices[first + j]] = 1;
    return IRF_OK;
}
