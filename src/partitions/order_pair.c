/* L blocks, |m| rising. Each is closed under conjugation, so a pass keeps a real signal real. */
#include "partitions/scheme.h"

#include <stdlib.h>

static int block_of(int bandlimit, int l, int m)
{
    (void)bandlimit;
    (void)l;
    return abs(m);
}

const irf_partition_scheme irf_partition_order_pair = {
    .name = "order-pair",
    .description = "orders m and -m together, which keeps a real signal real",
    .block_of = block_of,
};
