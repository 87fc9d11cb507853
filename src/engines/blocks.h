/* The blocks of a partition, order by order, without what the basis leaves out. */
#ifndef IRF_ENGINES_BLOCKS_H
#define IRF_ENGINES_BLOCKS_H

#include "basis/basis.h"
#include "partitions/partition.h"

/* The harmonics of one order and one set in one block. */
typedef struct irf_order_run {
    int m, set, count;
    const int *degrees; /* rising */
    size_t first;       /* its place among the block's members */
} irf_order_run;

/* The runs rise by order, and then by set. A block is `real` if it holds Y_l,-m with each Y_lm.
 * Then its runs have m >= 0, and their members are real: the cosines, then (for m > 0) the sines.
 * Otherwise its members are the complex functions that go with exp(i m phi). It may be empty. */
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

/* For a partition into sets of harmonics; and for the one block of all degrees below `bandlimit`.
 * False if memory runs out; release them either way. */
bool irf_blocks_create(irf_blocks *blocks, const irf_basis *basis, const irf_partition *partition);
bool irf_blocks_create_whole(irf_blocks *blocks, const irf_basis *basis, int bandlimit);
void irf_blocks_release(irf_blocks *blocks);

/* Where the run's j-th degree stands among a signal's coefficients: its cosine,
 * or with half 1 its sine. */
static inline size_t irf_member_position(const irf_basis *basis, const irf_order_run *run, int j,
                                         int half)
{
    return run->set * irf_dimension(basis->bandlimit) +
           irf_position_of(basis->bandlimit, run->degrees[j], run->m < 0 ? -run->m : run->m, half);
}

/* Writes that for each member of a real block. */
void irf_block_positions(const irf_basis *basis, const irf_block *block, size_t *positions);

#endif
