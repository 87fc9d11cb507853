#include "engines/blocks.h"

#include "base/memory.h"
#include "harmonics/layout.h"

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

/* A counting sort of the harmonics that the basis holds, by order and set. `places` has room for
 * each of those. Returns how many there are. */
static size_t sort_block(const irf_basis *basis, const size_t *indices, size_t size, int *places,
                         irf_block *block, irf_order_run *runs, int *degrees)
{
    const int sets = basis->components, keys = (2 * basis->bandlimit + 1) * sets;
    int l = 0, m = 0, placed = 0;
    *block = (irf_block){is_real(indices, size), 0, runs, 0};
    memset(places, 0, (size_t)keys * sizeof *places);
    for (size_t j = 0; j < size; j++) {
        irf_degree_and_order(indices[j], &l, &m);
        for (int set = 0; set < sets; set++)
            places[(m + basis->bandlimit) * sets + set] += irf_basis_holds(basis, set, l, m);
    }
    for (int key = 0; key < keys; key++) {
        const irf_order_run run = {key / sets - basis->bandlimit, key % sets, places[key],
                                   degrees + placed, block->size};
        places[key] = placed;
        placed += run.count;
        if (run.count > 0 && (run.m >= 0 || !block->real)) {
            runs[block->run_count++] = run;
            block->size += (size_t)run.count * irf_order_run_width(block, &run);
        }
    }
    for (size_t j = 0; j < size; j++) {
        irf_degree_and_order(indices[j], &l, &m);
        for (int set = 0; set < sets; set++)
            if (irf_basis_holds(basis, set, l, m))
                degrees[places[(m + basis->bandlimit) * sets + set]++] = l;
    }
    return (size_t)placed;
}

bool irf_blocks_create(irf_blocks *blocks, const irf_basis *basis, const irf_partition *partition)
{
    *blocks = (irf_blocks){irf_allocate(partition->block_count, sizeof(irf_block)),
                           irf_allocate_uncleared(basis->unknowns, sizeof(irf_order_run)),
                           irf_allocate_uncleared(basis->unknowns, sizeof(int))};
    int *places =
        irf_allocate((2 * (size_t)basis->bandlimit + 1) * basis->components, sizeof *places);
    const bool allocated = blocks->blocks && blocks->runs && blocks->degrees && places;
    irf_order_run *runs = blocks->runs;
    int *degrees = blocks->degrees;
    for (size_t k = 0; allocated && k < partition->block_count; k++) {
        const size_t first = partition->offsets[k];
        degrees += sort_block(basis, partition->indices + first, partition->offsets[k + 1] - first,
                              places, &blocks->blocks[k], runs, degrees);
        runs += blocks->blocks[k].run_count;
    }
    irf_release(places);
    return allocated;
}

bool irf_blocks_create_whole(irf_blocks *blocks, const irf_basis *basis, int bandlimit)
{
    const size_t most = (size_t)basis->components * bandlimit;
    *blocks =
        (irf_blocks){irf_allocate(1, sizeof(irf_block)), irf_allocate(most, sizeof(irf_order_run)),
                     irf_allocate(most, sizeof(int))};
    if (!blocks->blocks || !blocks->runs || !blocks->degrees)
        return false;
    /* A set's runs share its list of degrees, of which each order takes the tail. */
    irf_order_run tails[IRF_MAX_COMPONENTS];
    for (int set = 0; set < basis->components; set++) {
        int *degrees = blocks->degrees + (ptrdiff_t)set * bandlimit;
        tails[set] = (irf_order_run){.set = set, .degrees = degrees};
        for (int l = 0; l < bandlimit; l++)
            if (irf_basis_holds(basis, set, l, 0))
                degrees[tails[set].count++] = l;
    }
    irf_block *block = blocks->blocks;
    *block = (irf_block){true, 0, blocks->runs, 0};
    for (int m = 0; m < basis->orders; m++) {
        for (irf_order_run *run = tails; run < tails + basis->components; run++) {
            const int passed = run->count > 0 && run->degrees[0] < m;
            *run = (irf_order_run){m, run->set, run->count - passed, run->degrees + passed,
                                   block->size};
            if (run->count > 0)
                blocks->runs[block->run_count++] = *run;
            block->size += (size_t)run->count * irf_halves(m);
        }
    }
    return true;
}

void irf_block_positions(const irf_basis *basis, const irf_block *block, size_t *positions)
{
    for (const irf_order_run *run = block->runs; run < block->runs + block->run_count; run++)
        for (int half = 0; half < irf_halves(run->m); half++)
            for (int j = 0; j < run->count; j++)
                *positions++ = irf_member_position(basis, run, j, half);
}

void irf_blocks_release(irf_blocks *blocks)
{
    irf_release(blocks->blocks);
    irf_release(blocks->runs);
    irf_release(blocks->degrees);
    *blocks = (irf_blocks){0};
}
