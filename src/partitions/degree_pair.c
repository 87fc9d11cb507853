/* The paper's choice 2: degrees (0, L-1), (1, L-2), ..., in blocks of 2L harmonics. For odd L the
 * middle degree comes last, alone. */
#include "partitions/scheme.h"

static int block_of(int bandlimit, int l, int m)
{
    (void)m;
    const int mirror = bandlimit - 1 - l;
    return l < mirror ? l : mirror;
}

const irf_partition_scheme irf_partition_degree_pair = {
    .name = "degree-pair",
    .description = "degrees l and L-1-l together (the paper's choice 2)",
    .block_of = block_of,
};
