/* The paper's choice 4: order 0, then orders (m, m - L) for m = 1..L-1: L blocks of L harmonics. */
#include "partitions/scheme.h"

static int block_of(int bandlimit, int l, int m)
{
    (void)l;
    return m < 0 ? m + bandlimit : m;
}

const irf_partition_scheme irf_partition_order_wrap = {
    .name = "order-wrap",
    .description = "orders m and m-L together (the paper's choice 4)",
    .block_of = block_of,
};
