#include "solver/preconditioners/order_blocks.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/rings/gram.h"
#include "harmonics/direct.h"
#include "solver/preconditioners/preconditioner.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>
#include <omp.h>

typedef struct order_blocks {
    const irf_system *system;
    irf_factor *factors;
    irf_complex *scratch; /* L for each set and thread */
} order_blocks;

/* The functions that go with exp(i m phi). */
typedef struct order {
    irf_block block;
    irf_order_run runs[IRF_MAX_COMPONENTS];
    int degrees[IRF_MAX_COMPONENTS * IRF_MAX_BANDLIMIT];
} order;

static void list_order(const irf_basis *basis, int m, order *listed)
{
    irf_block *block = &listed->block;
    *block = (irf_block){false, 0, listed->runs, 0};
    for (int set = 0; set < basis->components; set++) {
        const size_t first = block->size;
        for (int l = m; l < basis->bandlimit; l++)
            if (irf_basis_holds(basis, set, l, m))
                listed->degrees[block->size++] = l;
        if (block->size > first)
            listed->runs[block->run_count++] =
                (irf_order_run){m, set, (int)(block->size - first), listed->degrees + first, first};
    }
}

static irf_status factorise_order(irf_factor *factor, const irf_system *system, int m)
{
    order listed;
    list_order(system->design.basis, m, &listed);
    return irf_ring_factor(factor, irf_system_rings(system), &listed.block,
                           system->penalty.by_degree);
}

irf_status irf_least_zonal_eigenvalue(const irf_system *system, double *eigenvalue,
                                      irf_error *error)
{
    /* A field with spin reaches the poles in the order of its spin, not in order 0. */
    const irf_basis *basis = system->design.basis;
    irf_factor factor = {0};
    const irf_status status =
        factorise_order(&factor, system, basis->spin < basis->orders ? basis->spin : 0);
    *eigenvalue = status == IRF_OK ? factor.least_eigenvalue : 0;
    irf_factor_release(&factor);
    return status == IRF_NO_MEMORY ? irf_out_of_memory(error) : IRF_OK;
}

static double bytes(const irf_extent *extent)
{
    /* With two sets a block is twice the size, and complex. */
    return 8 * pow(extent->components, 3) *
           (pow(extent->bandlimit, 3) / 6 + 20 * pow(extent->bandlimit, 2));
}

static void destroy(void *state)
{
    order_blocks *blocks = state;
    for (int m = 0; blocks->factors && m < blocks->system->design.basis->orders; m++)
        irf_factor_release(&blocks->factors[m]);
    irf_release(blocks->factors);
    irf_release(blocks->scratch);
    irf_release(blocks);
}

static irf_status factorise(void *state, size_t m)
{
    order_blocks *blocks = state;
    return factorise_order(&blocks->factors[m], blocks->system, (int)m);
}

static irf_status create(void **state, const irf_ingredients *from, irf_error *error)
{
    const irf_design *design = &from->system->design;
    const size_t orders = (size_t)design->basis->orders,
                 longest = (size_t)design->basis->components * design->basis->bandlimit;
    order_blocks *blocks = *state = irf_allocate(1, sizeof *blocks);
    if (!blocks)
        return irf_out_of_memory(error);
    *blocks = (order_blocks){from->system, irf_allocate(orders, sizeof(irf_factor)),
                             irf_allocate(irf_threads(design) * longest, sizeof(irf_complex))};
    if (!blocks->factors || !blocks->scratch)
        return irf_out_of_memory(error);
    return irf_factor_blocks(orders, factorise, blocks, irf_threads(design), design->monitor,
                             error);
}

/* The cosines and the sines are the real and the imaginary parts of one right-hand side. */
static void solve_order(const irf_basis *basis, const irf_factor *factor, int m,
                        const double *residual, irf_complex *members, double *step)
{
    order listed;
    list_order(basis, m, &listed);
    const irf_order_run *end = listed.runs + listed.block.run_count;
    const size_t sines = (size_t)(basis->bandlimit - m);
    for (const irf_order_run *run = listed.runs; run < end; run++) {
        for (int j = 0; j < run->count; j++) {
            const size_t i = irf_member_position(basis, run, j, 0);
            members[run->first + j] = irf_make_complex(residual[i], m ? residual[i + sines] : 0);
        }
    }
    irf_factor_solve(factor, irf_halves(m), members);
    for (const irf_order_run *run = listed.runs; run < end; run++) {
        for (int j = 0; j < run->count; j++) {
            const size_t i = irf_member_position(basis, run, j, 0);
            step[i] = creal(members[run->first + j]);
            if (m)
                step[i + sines] = cimag(members[run->first + j]);
        }
    }
}

static void apply(void *state, const irf_system *system, int columns, const double *residual,
                  double *step)
{
    const order_blocks *blocks = state;
    const irf_basis *basis = system->design.basis;
#pragma omp parallel for schedule(dynamic) num_threads(irf_threads(&system->design))
    for (int m = 0; m < basis->orders; m++)
        for (size_t first = 0; first < columns * basis->length; first += basis->length)
            solve_order(basis, &blocks->factors[m], m, residual + first,
                        blocks->scratch +
                            (size_t)omp_get_thread_num() * basis->components * basis->bandlimit,
                        step + first);
}

const irf_preconditioner_type irf_order_blocks = {
    IRF_METHOD_ORDER_BLOCKS, true, bytes, create, destroy, apply, false};
