/* The paper's choice 3: 2L - 1 blocks, m rising from -(L-1), of L - |m| harmonics each. */
#include "partitions/scheme.h"

static int block_of(int bandlimit, int l, int m)
{
    (void)l;
    return m + bandlimit - 1;
}

const irf_partition_scheme irf_partition_order = {
    .name = "order",
    .description = "one block for each order m (the paper's choice 3)",
    .block_of = block_of,
};
