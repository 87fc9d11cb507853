/* The paper's choice 1: L blocks, l rising, of 2l + 1 harmonics each. */
#include "partitions/scheme.h"

static int block_of(int bandlimit, int l, int m)
{
    (void)bandlimit;
    (void)m;
    return l;
}

const irf_partition_scheme irf_partition_degree = {
    .name = "degree",
    .description = "one block for each degree l (the paper's choice 1)",
    .block_of = block_of,
};
