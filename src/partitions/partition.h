/* What the engines see of a partition. */
#ifndef IRF_PARTITIONS_PARTITION_H
#define IRF_PARTITIONS_PARTITION_H

#include <irf/partition.h>

/* Block k has the members offsets[k] to offsets[k + 1] - 1. Exactly one of `indices` and `basis`
 * says what the members are. */
struct irf_partition {
    const char *name; /* static storage */
    int bandlimit;
    size_t block_count;
    size_t *offsets;    /* block_count + 1 */
    size_t *indices;    /* L^2: member j is this harmonic; rising within a block */
    irf_complex *basis; /* L^2 x L^2: member j has the coefficients from basis[j L^2] on */
};

/* What every constructor does first: sets `*partition` to NULL and checks the band-limit. */
irf_status irf_partition_begin(irf_partition **partition, int bandlimit, irf_error *error);

/* Sets `*copy` to NULL on failure. Returns IRF_OK or IRF_NO_MEMORY. */
irf_status irf_partition_copy(irf_partition **copy, const irf_partition *partition,
                              irf_error *error);

#endif
