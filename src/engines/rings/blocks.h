/* A partition's blocks, as the ring engine takes them: order by order. */
#ifndef IRF_ENGINES_RINGS_BLOCKS_H
#define IRF_ENGINES_RINGS_BLOCKS_H

#include "partitions/partition.h"

#include <stdbool.h>

/* The harmonics of one order in one block. */
typedef struct irf_order_run {
    int m, count;
    const int *degrees; /* rising */
    size_t first;       /* its place among the block's members */
} irf_order_run;

/* A block is `real` if it holds Y_l,-m with each Y_lm. Then its runs have m >= 0, and its members
 * are those of the real form: a run's cosines, then (for m > 0) its sines. Otherwise its members
 * are P_l|m| exp(i m phi). */
typedef struct irf_block {
    bool real;
    int run_count;
    const irf_order_run *runs;
    size_t size;
} irf_block;

typedef struct irf_blocks {
    irf_block *blocks;
    irf_order_run *runs;
    int *degrees;
} irf_blocks;

/* Whether the block's normal matrix is complex. */
static inline bool irf_block_is_complex(const irf_block *block)
{
    return !block->real && block->run_count > 1;
}

/* How many members a run has for each degree. */
static inline int irf_order_run_width(const irf_block *block, const irf_order_run *run)
{
    return block->real && run->m > 0 ? 2 : 1;
}

/* For a partition into sets of harmonics; and for the one block whose members are the real form.
 * False if memory runs out; release them either way. */
bool irf_blocks_create(irf_blocks *blocks, const irf_partition *partition);
bool irf_blocks_create_whole(irf_blocks *blocks, int bandlimit);
void irf_blocks_release(irf_blocks *blocks);

#endif
