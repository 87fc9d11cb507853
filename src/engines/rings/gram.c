/* Each pair of runs gives sums over the rings of two functions and a weight, such as
 * P_lm W(m - m') P_l'm'. The functions are even or odd about the equator, by turns as l rises, so
 * the sums need the northern rings alone, with the weight folded to match. */
#include "engines/rings/gram.h"

#include "base/memory.h"

#include <cblas.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>

enum { MAX_TERMS = 4 };

/* The real part of i^turns W(d), times a factor. */
typedef struct weight_part {
    int d, turns;
    double factor;
} weight_part;

/* One real weight on the rings, and where in the matrix its sums go. */
typedef struct term {
    weight_part of_difference, of_sum; /* of the two orders */
    size_t destination;
} term;

typedef struct gram {
    const irf_rings *rings;
    const irf_block *block;
    int components;
    size_t pairs, width; /* width: doubles in an entry of the matrix */
    /* Both from each run's `first` on, and the table for each component. A run's rows in the table
     * have the even l - m first. */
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

static double *table_of(const gram *g, const irf_order_run *run, int component)
{
    return g->table + (component * g->block->size + run->first) * g->pairs;
}

static void tabulate_run(const gram *g, const irf_order_run *run, double *scratch)
{
    int next[2] = {0, even_count(run)}, *places = g->places + run->first;
    for (int j = 0; j < run->count; j++)
        places[j] = next[parity_of(run, j)]++;
    for (int component = 0; component < g->components; component++)
        irf_transform_tabulate(&g->rings->transform, component != run->set, abs(run->m), run->count,
                               run->degrees, places, scratch, table_of(g, run, component));
}

/* The power of i with which a run's function enters a component (basis/basis.h). */
static int turns_of(const irf_order_run *run, int component)
{
    return (component - run->set) * (run->m < 0 ? -1 : 1);
}

/* Runs come in rising order, so row->m >= column->m. An imaginary part is the real part of -i times
 * the number. */
static int list_terms(const gram *g, const irf_order_run *row, const irf_order_run *column,
                      int component, term terms[MAX_TERMS])
{
    const size_t corner = (column->first * g->block->size + row->first) * g->width;
    const int difference = row->m - column->m, sum = abs(row->m + column->m);
    const int u = turns_of(column, component) - turns_of(row, component);
    const int v = -turns_of(column, component) - turns_of(row, component);
    if (!g->block->real) {
        terms[0] = (term){{difference, u, 1}, {0}, corner};
        terms[1] = (term){{difference, u - 1, 1}, {0}, corner + 1};
        return (int)g->width;
    }
    /* The product rules for cosines and sines: cos cos, sin cos, cos sin, sin sin. */
    const double norm = (row->m ? 1 : M_SQRT1_2) * (column->m ? 1 : M_SQRT1_2);
    const size_t down = (size_t)row->count, across = (size_t)column->count * g->block->size;
    terms[0] = (term){{difference, u, norm}, {sum, v, norm}, corner};
    terms[1] = (term){{difference, u - 1, norm}, {sum, v - 1, norm}, corner + down};
    terms[2] = (term){{difference, u + 1, norm}, {sum, v - 1, norm}, corner + across};
    terms[3] = (term){{difference, u, norm}, {sum, v + 2, norm}, corner + across + down};
    return irf_order_run_width(g->block, row) * irf_order_run_width(g->block, column);
}

/* The part of a row of the weights that this is a multiple of, and the multiple. */
static const double *resolve(const gram *g, weight_part part, double *factor)
{
    const int turns = part.turns & 3;
    *factor = turns == 1 || turns == 2 ? -part.factor : part.factor;
    return irf_field_row(irf_ring_weights(g->rings), part.d) +
           (turns % 2 ? IRF_NORTH_IM : IRF_NORTH_RE);
}

/* Writes north + south for each pair, and then north - south. */
static void fold_weight(const gram *g, const term *weight, double *folded)
{
    double of_a = 0, of_b = 0;
    const double *a = resolve(g, weight->of_difference, &of_a),
                 *b = resolve(g, weight->of_sum, &of_b);
    for (size_t t = 0; t < g->pairs; t++) {
        const size_t i = irf_pair_offset((int)t), mirror = i + IRF_SOUTH_RE;
        const double north = of_a * a[i] + of_b * b[i], south = of_a * a[mirror] + of_b * b[mirror];
        folded[t] = north + south;
        folded[g->pairs + t] = north - south;
    }
}

/* Enough to couple two runs, or to tabulate one. */
static size_t scratch_length(const irf_block *block, size_t pairs)
{
    size_t longest = 0;
    for (const irf_order_run *run = block->runs; run < block->runs + block->run_count; run++) {
        const size_t span = (size_t)run->degrees[run->count - 1] - (size_t)run->degrees[0] + 1;
        longest = span > longest ? span : longest;
    }
    return MAX_TERMS * (2 * pairs + longest * (pairs + longest));
}

/* Adds one component's share to `sums`: for each term and column, the row's entries by place. */
static void sum_component(const gram *g, const irf_order_run *row, const irf_order_run *column,
                          int component, const term *terms, size_t term_count, double *sums,
                          double *folded)
{
    const size_t pairs = g->pairs, columns = (size_t)column->count, even = (size_t)even_count(row);
    double *weighted = folded + 2 * pairs * term_count;
    for (size_t c = 0; c < term_count; c++)
        fold_weight(g, &terms[c], folded + 2 * pairs * c);
    for (int parity = 0; parity < 2; parity++) {
        const size_t first = parity ? even : 0, count = parity ? row->count - even : even;
        if (count == 0)
            continue;
        for (size_t c = 0; c < term_count; c++) {
            for (size_t j = 0; j < columns; j++) {
                /* W and X have opposite parities. */
                const int odd = parity ^ parity_of(column, (int)j) ^ row->set ^ column->set;
                const double *weight = folded + (2 * c + odd) * pairs;
                const double *values =
                    table_of(g, column, component) + g->places[column->first + j] * pairs;
                for (size_t t = 0; t < pairs; t++)
                    weighted[(c * columns + j) * pairs + t] = weight[t] * values[t];
            }
        }
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, (int)count,
                    (int)(term_count * columns), (int)pairs, 1,
                    table_of(g, row, component) + first * pairs, (int)pairs, weighted, (int)pairs,
                    component > 0, sums + first, row->count);
    }
}

static void couple_runs(const gram *g, const irf_order_run *row, const irf_order_run *column,
                        double *scratch)
{
    term terms[MAX_TERMS];
    size_t term_count = 0;
    double *sums = scratch, *folded = sums + (size_t)MAX_TERMS * row->count * column->count;
    for (int component = 0; component < g->components; component++) {
        term_count = (size_t)list_terms(g, row, column, component, terms);
        sum_component(g, row, column, component, terms, term_count, sums, folded);
    }
    for (size_t c = 0; c < term_count; c++) {
        for (size_t j = 0; j < (size_t)column->count; j++, sums += row->count) {
            double *entries = g->matrix + terms[c].destination + j * g->block->size * g->width;
            for (size_t i = 0; i < (size_t)row->count; i++)
                entries[i * g->width] = sums[g->places[row->first + i]];
        }
    }
}

bool irf_ring_gram(const irf_rings *rings, const irf_block *block, int threads, double *matrix)
{
    const int components = rings->design->basis->components;
    const size_t pairs = (size_t)rings->work.groups * IRF_GROUP;
    const size_t length = scratch_length(block, pairs), tables = components * block->size * pairs;
    const gram g = {rings,
                    block,
                    components,
                    pairs,
                    irf_block_is_complex(block) ? 2 : 1,
                    irf_allocate_uncleared(tables + threads * length, sizeof(double)),
                    irf_allocate_uncleared(block->size, sizeof(int)),
                    matrix};
    const bool allocated = g.table && g.places;
    if (allocated) {
#pragma omp parallel num_threads(threads)
        {
            double *scratch = g.table + tables + omp_get_thread_num() * length;
#pragma omp for schedule(dynamic)
            for (int r = 0; r < block->run_count; r++)
                tabulate_run(&g, &block->runs[r], scratch);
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
                    penalty[run->set * rings->design->basis->bandlimit +
                            run->degrees[j % run->count]];
        status = irf_factor_create(factor, (int)size, width == 2, matrix);
    }
    irf_release(matrix);
    return status;
}
