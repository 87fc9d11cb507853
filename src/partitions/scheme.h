/* A built-in way to split the basis. To add one, define a scheme in a file of its own, declare it
 * here and give it a row in builtin.c. */
#ifndef IRF_PARTITIONS_SCHEME_H
#define IRF_PARTITIONS_SCHEME_H

#include <irf/partition.h>

/* Exactly one of the two functions is set. The band-limit that they get is valid. */
typedef struct irf_partition_scheme {
    const char *name;
    const char *description;
    /* For sets of harmonics: the block of Y_lm. Blocks count from 0, and none is empty. */
    int (*block_of)(int bandlimit, int l, int m);
    /* For any other subspaces. `points` is the caller's: unchecked, and perhaps NULL. */
    irf_status (*create)(irf_partition **partition, int bandlimit, const irf_points *points,
                         irf_error *error);
} irf_partition_scheme;

extern const irf_partition_scheme irf_partition_degree;
extern const irf_partition_scheme irf_partition_degree_pair;
extern const irf_partition_scheme irf_partition_order;
extern const irf_partition_scheme irf_partition_order_wrap;
extern const irf_partition_scheme irf_partition_order_pair;
extern const irf_partition_scheme irf_partition_whole;
extern const irf_partition_scheme irf_partition_patches;
extern const irf_partition_scheme irf_partition_adaptive_patches;

#endif
