/* One block of all L^2 harmonics, with which a single pass is the least-squares solution. */
#include "partitions/scheme.h"

static int block_of(int bandlimit, int l, int m)
{
    (void)bandlimit;
    (void)l;
    (void)m;
    return 0;
}

const irf_partition_scheme irf_partition_whole = {
    .name = "whole",
    .description = "a single block: one pass is the direct least-squares solve",
    .block_of = block_of,
};
