/* Each pair of runs gives sums over the rings of P_lm W P_l'm'. P_lm is even or odd about the
 * equator as l - m is, so the sums need the northern rings alone, with W folded to match. */
#include "engines/rings/gram.h"

#include "base/memory.h"

#include <cblas.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>

enum { MAX_TERMS = 4 };

/* One real weight on the rings, and where in the matrix its sums go. It is a combination of one
 * part (real or imaginary) of W(m - m') and of W(m + m'). */
typedef struct term {
    int part;
    double of_difference, of_sum;
    size_t destination;
} term;

typedef struct gram {
    const irf_rings *rings;
    const irf_block *block;
    size_t pairs, width; /* width: doubles in an entry of the matrix */
    /* Both from each run's `first` on. A run's rows in the table have the even functions first. */
    double *table;
    int *places;
    double *matrix;
} gram;

static int parity_of(const irf_order_run *run, int j)
{
    return (run->degrees[j] - run->m) & 1;
}

static int even_count(const irf_order_run *run)
{
    int count = 0;
    for (int j = 0; j < run->count; j++)
        count += !parity_of(run, j);
    return count;
}

static void tabulate_run(const gram *g, const irf_order_run *run)
{
    int next[2] = {0, even_count(run)}, *places = g->places + run->first;
    for (int j = 0; j < run->count; j++)
        places[j] = next[parity_of(run, j)]++;
    irf_legendre_tabulate(&g->rings->legendre, abs(run->m), run->count, run->degrees, places,
                          g->table + run->first * g->pairs);
}

/* Runs come in rising order, so row->m >= column->m. */
static int list_terms(const gram *g, const irf_order_run *row, const irf_order_run *column,
                      term terms[MAX_TERMS])
{
    const size_t corner = (column->first * g->block->size + row->first) * g->width;
    if (!g->block->real) {
        terms[0] = (term){IRF_NORTH_RE, 1, 0, corner};
        terms[1] = (term){IRF_NORTH_IM, 1, 0, corner + 1};
        return (int)g->width;
    }
    /* The product rules for cosines and sines: cos cos, sin cos, cos sin, sin sin. */
    const double norm = (row->m ? 1 : M_SQRT1_2) * (column->m ? 1 : M_SQRT1_2);
    const size_t down = (size_t)row->count, across = (size_t)column->count * g->block->size;
    terms[0] = (term){IRF_NORTH_RE, norm, norm, corner};
    terms[1] = (term){IRF_NORTH_IM, norm, norm, corner + down};
    terms[2] = (term){IRF_NORTH_IM, -norm, norm, corner + across};
    terms[3] = (term){IRF_NORTH_RE, norm, -norm, corner + across + down};
    return irf_order_run_width(g->block, row) * irf_order_run_width(g->block, column);
}

/* Writes north + south for each pair, and then north - south. */
static void fold_weight(const gram *g, const term *weight, int difference, int sum, double *folded)
{
    const double *a = irf_field_row(&g->rings->weights, difference) + weight->part;
    const double *b = irf_field_row(&g->rings->weights, sum) + weight->part;
    for (size_t t = 0; t < g->pairs; t++) {
        const size_t i = irf_pair_offset((int)t), mirror = i + IRF_SOUTH_RE;
        const double north = weight->of_difference * a[i] + weight->of_sum * b[i];
        const double south = weight->of_difference * a[mirror] + weight->of_sum * b[mirror];
        folded[t] = north + south;
        folded[g->pairs + t] = north - south;
    }
}

static size_t scratch_length(size_t pairs, size_t longest_run)
{
    return MAX_TERMS * (2 * pairs + longest_run * (pairs + longest_run));
}

static void couple_runs(const gram *g, const irf_order_run *row, const irf_order_run *column,
                        double *scratch)
{
    term terms[MAX_TERMS];
    const size_t pairs = g->pairs, term_count = (size_t)list_terms(g, row, column, terms);
    const size_t columns = (size_t)column->count, even = (size_t)even_count(row);
    double *folded = scratch, *weighted = folded + 2 * pairs * term_count;
    double *sums = weighted + term_count * columns * pairs;
    for (size_t c = 0; c < term_count; c++)
        fold_weight(g, &terms[c], row->m - column->m, abs(row->m + column->m),
                    folded + 2 * pairs * c);

    for (int parity = 0; parity < 2; parity++) {
        const size_t first = parity ? even : 0, count = parity ? row->count - even : even;
        if (count == 0)
            continue;
        for (size_t c = 0; c < term_count; c++) {
            for (size_t j = 0; j < columns; j++) {
                const double *weight =
                    folded + (2 * c + (parity ^ parity_of(column, (int)j))) * pairs;
                const double *values =
                    g->table + (column->first + g->places[column->first + j]) * pairs;
                for (size_t t = 0; t < pairs; t++)
                    weighted[(c * columns + j) * pairs + t] = weight[t] * values[t];
            }
        }
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, (int)count,
                    (int)(term_count * columns), (int)pairs, 1,
                    g->table + (row->first + first) * pairs, (int)pairs, weighted, (int)pairs, 0,
                    sums + first, row->count);
    }

    for (size_t c = 0; c < term_count; c++) {
        for (size_t j = 0; j < columns; j++, sums += row->count) {
            double *entries = g->matrix + terms[c].destination + j * g->block->size * g->width;
            for (size_t i = 0; i < (size_t)row->count; i++)
                entries[i * g->width] = sums[g->places[row->first + i]];
        }
    }
}

bool irf_ring_gram(const irf_rings *rings, const irf_block *block, int threads, double *matrix)
{
    const size_t pairs = (size_t)rings->legendre.groups * IRF_GROUP;
    int longest = 0;
    for (int r = 0; r < block->run_count; r++)
        longest = block->runs[r].count > longest ? block->runs[r].count : longest;
    const size_t length = scratch_length(pairs, (size_t)longest);
    const gram g = {rings,
                    block,
                    pairs,
                    irf_block_is_complex(block) ? 2 : 1,
                    irf_allocate_uncleared(block->size * pairs + threads * length, sizeof(double)),
                    irf_allocate_uncleared(block->size, sizeof(int)),
                    matrix};
    const bool allocated = g.table && g.places;
    if (allocated) {
#pragma omp parallel num_threads(threads)
        {
            double *scratch = g.table + block->size * pairs + omp_get_thread_num() * length;
#pragma omp for schedule(dynamic)
            for (int r = 0; r < block->run_count; r++)
                tabulate_run(&g, &block->runs[r]);
#pragma omp for schedule(dynamic)
            for (int column = 0; column < block->run_count; column++)
                for (int row = column; row < block->run_count; row++)
                    couple_runs(&g, &block->runs[row], &block->runs[column], scratch);
        }
    }
    irf_release(g.table);
    irf_release(g.places);
    return allocated;
}

irf_status irf_ring_factor(irf_factor *factor, const irf_rings *rings, const irf_block *block,
                           const double *penalty)
{
    const size_t size = block->size, width = irf_block_is_complex(block) ? 2 : 1;
    double *matrix = irf_allocate_uncleared(size * size, width * sizeof *matrix);
    irf_status status = IRF_NO_MEMORY;
    if (matrix && irf_ring_gram(rings, block, 1, matrix)) {
        for (const irf_order_run *run = block->runs; run < block->runs + block->run_count; run++)
            for (int j = 0; j < run->count * irf_order_run_width(block, run); j++)
                matrix[(run->first + j) * (size + 1) * width] +=
                    penalty[run->degrees[j % run->count]];
        status = irf_factor_create(factor, (int)size, width == 2, matrix);
    }
    irf_release(matrix);
    return status;
}
