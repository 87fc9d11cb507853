#include "engines/rings/blocks.h"

#include "base/memory.h"
#include "harmonics/real_form.h"

#include <irf/harmonics.h>
#include <stdlib.h>
#include <string.h>

static int compare_indices(const void *a, const void *b)
{
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

static bool is_real(const size_t *indices, size_t size)
{
    for (size_t j = 0; j < size; j++) {
        int l = 0, m = 0;
        irf_degree_and_order(indices[j], &l, &m);
        const size_t partner = irf_index(l, -m);
        if (!bsearch(&partner, indices, size, sizeof *indices, compare_indices))
            return false;
    }
    return true;
}

/* A counting sort by order. `places` has room for m from -L to L. */
static irf_block sort_block(const size_t *indices, size_t size, int bandlimit, int *places,
                            irf_order_run *runs, int *degrees)
{
    irf_block block = {is_real(indices, size), 0, runs, 0};
    int l = 0, m = 0, placed = 0;
    memset(places - bandlimit, 0, (2 * (size_t)bandlimit + 1) * sizeof *places);
    for (size_t j = 0; j < size; j++) {
        irf_degree_and_order(indices[j], &l, &m);
        places[m]++;
    }
    for (m = -bandlimit; m <= bandlimit; m++) {
        const irf_order_run run = {m, places[m], degrees + placed, block.size};
        places[m] = placed;
        placed += run.count;
        if (run.count > 0 && (m >= 0 || !block.real)) {
            runs[block.run_count++] = run;
            block.size += (size_t)run.count * irf_order_run_width(&block, &run);
        }
    }
    for (size_t j = 0; j < size; j++) {
        irf_degree_and_order(indices[j], &l, &m);
        degrees[places[m]++] = l;
    }
    return block;
}

bool irf_blocks_create(irf_blocks *blocks, const irf_partition *partition)
{
    const int bandlimit = partition->bandlimit;
    const size_t n = irf_dimension(bandlimit);
    *blocks = (irf_blocks){irf_allocate(partition->block_count, sizeof(irf_block)),
                           irf_allocate_uncleared(n, sizeof(irf_order_run)),
                           irf_allocate_uncleared(n, sizeof(int))};
    int *places = irf_allocate(2 * (size_t)bandlimit + 1, sizeof *places);
    const bool allocated = blocks->blocks && blocks->runs && blocks->degrees && places;
    irf_order_run *runs = blocks->runs;
    for (size_t k = 0; allocated && k < partition->block_count; k++) {
        const size_t first = partition->offsets[k];
        blocks->blocks[k] =
            sort_block(partition->indices + first, partition->offsets[k + 1] - first, bandlimit,
                       places + bandlimit, runs, blocks->degrees + first);
        runs += blocks->blocks[k].run_count;
    }
    irf_release(places);
    return allocated;
}

bool irf_blocks_create_whole(irf_blocks *blocks, int bandlimit)
{
    *blocks = (irf_blocks){irf_allocate(1, sizeof(irf_block)),
                           irf_allocate((size_t)bandlimit, sizeof(irf_order_run)),
                           irf_allocate((size_t)bandlimit, sizeof(int))};
    if (!blocks->blocks || !blocks->runs || !blocks->degrees)
        return false;
    for (int m = 0; m < bandlimit; m++) {
        blocks->degrees[m] = m;
        blocks->runs[m] =
            (irf_order_run){m, bandlimit - m, blocks->degrees + m, irf_order_offset(bandlimit, m)};
    }
    *blocks->blocks = (irf_block){true, bandlimit, blocks->runs, irf_dimension(bandlimit)};
    return true;
}

void irf_blocks_release(irf_blocks *blocks)
{
    irf_release(blocks->blocks);
    irf_release(blocks->runs);
    irf_release(blocks->degrees);
    *blocks = (irf_blocks){0};
}
