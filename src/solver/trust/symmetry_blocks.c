#include "solver/trust/symmetry_blocks.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/algebra.h"

#include <cblas.h>
#include <math.h>
#include <omp.h>

/* Ring weights that differ by less than this share of the greatest count as equal. */
static const double ROUNDING = 1e-9;

/* No more work than one factor of this size, which takes seconds. */
static const double LARGEST_FACTOR = 10000;

/* The members of a block rise by order, and then by degree. */
typedef struct block {
    int residue, parity, half; /* of m or -m, and of l - m; 1 for sines */
    size_t size;
    int *degrees, *orders;
    double *factor;
} block;

typedef struct blocks {
    const irf_system *system;
    int period;
    size_t count;
    block *items;
    double *scratch;
} blocks;

static int greatest_divisor(int a, int b)
{
    return b == 0 ? a : greatest_divisor(b, a % b);
}

/* g, or 0 if the weights lack a mirror. */
static int find_period(const irf_sampling *sampling)
{
    const irf_field *weights = &sampling->ring_weights;
    const int bandlimit = sampling->bandlimit;
    const int pairs = weights->groups * IRF_GROUP;
    double least = 0;
    for (int t = 0; t < pairs; t++)
        least = fmax(least, ROUNDING * fabs(irf_field_row(weights, 0)[irf_pair_offset(t)]));
    int period = 0;
    for (int d = 0; d < 2 * bandlimit - 1; d++)
        for (int t = 0; t < pairs; t++) {
            const double *w = irf_field_row(weights, d) + irf_pair_offset(t);
            const bool is_equator = irf_ring_colatitude(sampling->rings, t) > M_PI_2 - ROUNDING;
            if (fabs(w[IRF_NORTH_IM]) > least || fabs(w[IRF_SOUTH_IM]) > least ||
                (!is_equator && fabs(w[IRF_NORTH_RE] - w[IRF_SOUTH_RE]) > least))
                return 0;
            if (fabs(w[IRF_NORTH_RE] + w[IRF_SOUTH_RE]) > least)
                period = greatest_divisor(d, period);
        }
    return period ? period : 2 * bandlimit;
}

/* Where m and -m are of different residues, the sines' block is the cosines' with the signs of one
 * residue turned, and shares its factor. */
static bool serves_sines(const blocks *all, const block *b)
{
    return 2 * b->residue % all->period != 0;
}

/* Counts them, and writes them if there is room. */
static void list_members(const blocks *all, block *b)
{
    const irf_basis *basis = all->system->design.basis;
    b->size = 0;
    for (int m = b->half; m < basis->orders; m++) {
        if (m % all->period != b->residue && (m + b->residue) % all->period != 0)
            continue;
        for (int l = m + b->parity; l < basis->bandlimit; l += 2) {
            if (!basis->fitted[l])
                continue;
            if (b->degrees) {
                b->degrees[b->size] = l;
                b->orders[b->size] = m;
            }
            b->size++;
        }
    }
}

static void list_blocks(blocks *all)
{
    for (int k = 0; k < 4 * (all->period / 2 + 1); k++) {
        block b = {.residue = k / 4, .parity = k % 2, .half = k / 2 % 2};
        list_members(all, &b);
        if (b.size > 0 && !(b.half && serves_sines(all, &b)))
            all->items[all->count++] = b;
    }
}

static size_t end_of_order(const block *b, size_t first)
{
    size_t end = first;
    while (end < b->size && b->orders[end] == b->orders[first])
        end++;
    return end;
}

/* The columns of the order that begins at `first`, from the diagonal down: the sums over rings of
 * P_lm (W(m - m') +- W(m + m')) P_l'm'. `scratch` has a row for each degree, and one more. */
static void couple_order(const irf_rings *rings, const block *b, const double *table, size_t first,
                         double *scratch)
{
    const size_t pairs = (size_t)rings->work.groups * IRF_GROUP,
                 width = end_of_order(b, first) - first;
    const int n = b->orders[first];
    double *weight = scratch + width * pairs;
    for (size_t row = first, end = 0; row < b->size; row = end) {
        const int m = b->orders[row];
        const double *difference = irf_field_row(irf_ring_weights(rings), m - n),
                     *sum = irf_field_row(irf_ring_weights(rings), m + n);
        for (size_t t = 0; t < pairs; t++) {
            const size_t north = irf_pair_offset((int)t), south = north + IRF_SOUTH_RE;
            weight[t] = difference[north] + difference[south] +
                        (b->half ? -1 : 1) * (sum[north] + sum[south]);
        }
        for (size_t j = 0; j < width; j++)
            for (size_t t = 0; t < pairs; t++)
                scratch[j * pairs + t] = weight[t] * table[(first + j) * pairs + t];
        end = end_of_order(b, row);
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, (int)(end - row), (int)width,
                    (int)pairs, (m ? 1 : M_SQRT1_2) * (n ? 1 : M_SQRT1_2), table + row * pairs,
                    (int)pairs, scratch, (int)pairs, 0, b->factor + first * b->size + row,
                    (int)b->size);
    }
}

static bool assemble(const irf_system *system, const block *b)
{
    const irf_rings *rings = irf_system_rings(system);
    const int threads = irf_threads(&system->design), bandlimit = system->design.basis->bandlimit;
    const size_t pairs = (size_t)rings->work.groups * IRF_GROUP, room = (bandlimit + 1) * pairs;
    double *table = irf_allocate_uncleared(b->size * pairs + threads * room, sizeof *table);
    int *places = irf_allocate_uncleared((size_t)bandlimit, sizeof *places);
    const bool allocated = table && places;
    for (int l = 0; allocated && l < bandlimit; l++)
        places[l] = l;
    for (size_t i = 0; allocated && i < b->size; i = end_of_order(b, i))
        irf_transform_tabulate(&rings->transform, 0, b->orders[i], (int)(end_of_order(b, i) - i),
                               b->degrees + i, places, table + b->size * pairs, table + i * pairs);
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (size_t i = 0; i < b->size; i++)
        if (allocated && (i == 0 || b->orders[i] != b->orders[i - 1]))
            couple_order(rings, b, table, i, table + b->size * pairs + omp_get_thread_num() * room);
    for (size_t i = 0; allocated && i < b->size; i++)
        b->factor[i * b->size + i] += system->penalty.by_degree[b->degrees[i]];
    irf_release(table);
    irf_release(places);
    return allocated;
}

static irf_status factorise(const blocks *all, block *b, irf_error *error)
{
    const irf_design *design = &all->system->design;
    b->degrees = irf_allocate_uncleared(2 * b->size, sizeof(int));
    b->factor = irf_allocate_uncleared(b->size, b->size * sizeof(double));
    if (!b->degrees || !b->factor)
        return irf_out_of_memory(error);
    b->orders = b->degrees + b->size;
    list_members(all, b);
    return assemble(all->system, b)
               ? irf_cholesky(irf_threads(design), b->size, b->factor, design->monitor, error)
               : irf_out_of_memory(error);
}

static void solve_block(const blocks *all, const block *b, int half, const double *residual,
                        double *step)
{
    const int bandlimit = all->system->design.basis->bandlimit;
    for (int way = 0; way < 2; way++) {
        for (size_t i = 0; i < b->size; i++) {
            const size_t position = irf_position_of(bandlimit, b->degrees[i], b->orders[i], half);
            const double sign =
                half != b->half && b->orders[i] % all->period != b->residue ? -1 : 1;
            if (way == 0)
                all->scratch[i] = sign * residual[position];
            else
                step[position] = sign * all->scratch[i];
        }
        if (way == 0)
            irf_cholesky_solve(1, b->size, b->factor, 1, all->scratch);
    }
}

static void apply(void *state, const irf_system *system, int columns, const double *residual,
                  double *step)
{
    const blocks *all = state;
    for (size_t first = 0; first < columns * irf_length(system); first += irf_length(system))
        for (const block *b = all->items; b < all->items + all->count; b++)
            for (int half = b->half; half <= b->half + serves_sines(all, b); half++)
                solve_block(all, b, half, residual + first, step + first);
}

static void destroy(void *state)
{
    blocks *all = state;
    for (size_t k = 0; k < all->count; k++) {
        irf_release(all->items[k].degrees);
        irf_release(all->items[k].factor);
    }
    irf_release(all->items);
    irf_release(all->scratch);
    irf_release(all);
}

/* Whether the first `count` blocks are within the time and the memory. */
static bool are_feasible(const blocks *all, size_t count, const irf_job *job)
{
    double work = 0, bytes = irf_job_bytes(job);
    for (size_t k = 0; k < count; k++) {
        const double size = (double)all->items[k].size;
        work += size * size * size;
        bytes += 8 * size * (size + 2.0 * job->extent.bandlimit);
    }
    return cbrt(work) <= LARGEST_FACTOR && bytes <= (double)job->options->memory_limit;
}

irf_status irf_strategy_by_symmetry(irf_strategy *strategy, const irf_system *system,
                                    const irf_job *job, irf_error *error)
{
    static const irf_preconditioner_type type = {
        .method = IRF_METHOD_ORDER_BLOCKS, .needs_rings = true, .destroy = destroy, .apply = apply};
    const irf_basis *basis = system->design.basis;
    *strategy = (irf_strategy){0};
    const int period =
        irf_system_rings(system) && basis->spin == 0 ? find_period(system->design.sampling) : 0;
    if (period < 2)
        return IRF_OK;
    blocks *all = irf_allocate(1, sizeof *all);
    if (!all)
        return irf_out_of_memory(error);
    *all = (blocks){system, period, 0, irf_allocate(4 * ((size_t)period / 2 + 1), sizeof(block)),
                    irf_allocate_uncleared(basis->unknowns, sizeof(double))};
    if (!all->items || !all->scratch) {
        destroy(all);
        return irf_out_of_memory(error);
    }
    list_blocks(all);
    irf_status status = IRF_OK;
    const bool is_whole = are_feasible(all, all->count, job);
    const size_t count = is_whole ? all->count : are_feasible(all, 1, job);
    for (size_t k = 0; status == IRF_OK && k < count; k++)
        status = factorise(all, &all->items[k], error);
    if (status == IRF_OK && is_whole)
        *strategy = (irf_strategy){
            .system = system, .method = type.method, .preconditioner = {&type, system, all}};
    else
        destroy(all);
    return status;
}
