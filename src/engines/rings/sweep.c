/* The block step on the rings. The residual at the samples is never formed: its sums against the
 * block's harmonics are the right-hand side less a Legendre sum of the coupling G. */
#include "engines/rings/rings.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/rings/coupling.h"
#include "engines/rings/gram.h"
#include "harmonics/direct.h"
#include "harmonics/layout.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct sweep {
    irf_rings *rings;
    const irf_basis *basis;
    size_t block_count;
    irf_blocks blocks;
    irf_factor *factors;
    double *penalty; /* for each set and degree */
    bool keeps_real; /* whether every block is real */
    int columns;
    irf_coupling coupling[2][IRF_MAX_COMPONENTS]; /* for each column */
    double *coefficients, *source, *work;         /* two columns each */
    double *row;
    irf_complex *delta; /* for each member of a block */
} sweep;

static double bytes(const irf_extent *extent, double squares, double largest)
{
    const double n = extent->components * (double)irf_dimension(extent->bandlimit);
    return 8 * squares + 16 * largest * (largest + 4 * extent->bandlimit) + 236 * n;
}

static void destroy(void *state)
{
    sweep *s = state;
    if (!s)
        return;
    for (size_t k = 0; s->factors && k < s->block_count; k++)
        irf_factor_release(&s->factors[k]);
    for (int column = 0; column < 2; column++)
        for (int component = 0; component < IRF_MAX_COMPONENTS; component++)
            irf_coupling_release(&s->coupling[column][component]);
    irf_blocks_release(&s->blocks);
    irf_release(s->factors);
    irf_release(s->penalty);
    irf_release(s->coefficients);
    irf_release(s->row);
    irf_release(s->delta);
    irf_release(s);
}

static irf_status factorise(void *state, size_t block)
{
    sweep *s = state;
    return irf_ring_factor(&s->factors[block], s->rings, &s->blocks.blocks[block], s->penalty);
}

static irf_status create(void **state, void *engine, const irf_partition *partition,
                         const double *penalty, irf_error *error)
{
    irf_rings *rings = engine;
    const irf_basis *basis = rings->design->basis;
    sweep *s = *state = irf_allocate(1, sizeof *s);
    if (!s)
        return irf_out_of_memory(error);
    *s = (sweep){.rings = rings,
                 .basis = basis,
                 .block_count = partition->block_count,
                 .factors = irf_allocate(partition->block_count, sizeof(irf_factor)),
                 .penalty = irf_duplicate(penalty, (size_t)basis->components * basis->bandlimit,
                                          sizeof(double)),
                 .keeps_real = true,
                 .coefficients = irf_allocate_uncleared(6 * basis->length, sizeof(double)),
                 .row = irf_allocate(rings->work.stride, sizeof(double)),
                 .delta = irf_allocate_uncleared(basis->length, sizeof(irf_complex))};
    bool allocated = s->factors && s->penalty && s->coefficients && s->row && s->delta &&
                     irf_blocks_create(&s->blocks, basis, partition);
    for (int i = 0; allocated && i < 2 * basis->components; i++)
        allocated = irf_coupling_create(&s->coupling[i % 2][i / 2], rings);
    if (!allocated)
        return irf_out_of_memory(error);
    s->source = s->coefficients + 2 * basis->length;
    s->work = s->source + 2 * basis->length;
    for (size_t k = 0; k < s->block_count; k++)
        s->keeps_real = s->keeps_real && s->blocks.blocks[k].real;
    return irf_factor_blocks(s->block_count, factorise, s, rings->workers.threads,
                             rings->design->monitor, error);
}

static void start(void *state, const irf_sweep_input *input)
{
    sweep *s = state;
    const size_t n = s->basis->length, given = input->columns * n;
    s->columns = s->keeps_real ? input->columns : 2;
    memset(s->coefficients, 0, s->columns * n * sizeof(double));
    memset(s->source, 0, s->columns * n * sizeof(double));
    if (input->values) {
        irf_weigh(s->rings->design->sampling, (size_t)input->columns * s->basis->components,
                  input->values);
        irf_ring_engine.adjoint(s->rings, (size_t)input->columns, input->values, s->source);
    }
    for (size_t i = 0; input->source && i < given; i++)
        s->source[i] += input->source[i];
    if (input->initial)
        memcpy(s->coefficients, input->initial, given * sizeof(double));
    for (int column = 0; column < s->columns; column++)
        for (int component = 0; component < s->basis->components; component++)
            irf_coupling_start(&s->coupling[column][component], component,
                               input->initial ? s->coefficients + column * n : NULL);
}

/* The runs of one order in a block, which one Legendre sum serves.
 *
 * Their members are made of the cosine c and the sine s, whose coefficients are complex when there
 * are two columns. A lone exp(i m phi) has the coefficient (c + turn i s) / sqrt 2. */
typedef struct order_view {
    const irf_order_run *begin, *end;
    int m, degrees; /* |m|, and how many degrees from there reach the runs' last */
    bool lone;
    double turn;
} order_view;

/* It is empty past the block's last run. */
static order_view view_from(const irf_block *block, const irf_order_run *run)
{
    order_view view = {.begin = run, .end = run};
    for (; view.end < block->runs + block->run_count && view.end->m == run->m; view.end++) {
        const int degrees = view.end->degrees[view.end->count - 1] - abs(run->m) + 1;
        view.degrees = degrees > view.degrees ? degrees : view.degrees;
        view.m = abs(run->m);
        view.lone = !block->real && run->m != 0;
        view.turn = run->m > 0 ? 1 : -1;
    }
    return view;
}

/* The normal equations' residual at one coefficient, with Y^T W Y a in s->work. */
static irf_complex unexplained(const sweep *s, const irf_order_run *run, int j, int half)
{
    const double penalty = s->penalty[run->set * s->basis->bandlimit + run->degrees[j]];
    double parts[2] = {0, 0};
    for (int column = 0; column < s->columns; column++) {
        const size_t i = column * s->basis->length + irf_member_position(s->basis, run, j, half);
        parts[column] = s->source[i] - s->work[i] - penalty * s->coefficients[i];
    }
    return irf_make_complex(parts[0], parts[1]);
}

static void read_order(sweep *s, const order_view *view)
{
    for (int column = 0; column < s->columns; column++) {
        for (int component = 0; component < s->basis->components; component++) {
            irf_coupling_row(&s->coupling[column][component], view->m, s->row);
            irf_transform_analyse_order(&s->rings->transform, component, view->m, view->degrees,
                                        s->row, component > 0, s->work + column * s->basis->length);
        }
    }
    for (const irf_order_run *run = view->begin; run < view->end; run++) {
        irf_complex *members = s->delta + run->first;
        for (int j = 0; j < run->count; j++) {
            members[j] = unexplained(s, run, j, 0);
            if (view->lone)
                members[j] = M_SQRT1_2 * (members[j] + view->turn * I * unexplained(s, run, j, 1));
            else if (view->m > 0)
                members[run->count + j] = unexplained(s, run, j, 1);
        }
    }
}

/* Changes one coefficient, and notes the change in s->work. */
static void change_coefficient(sweep *s, const irf_order_run *run, int j, int half,
                               irf_complex change)
{
    for (int column = 0; column < s->columns; column++) {
        const size_t i = column * s->basis->length + irf_member_position(s->basis, run, j, half);
        s->work[i] = column ? cimag(change) : creal(change);
        s->coefficients[i] += s->work[i];
    }
}

static void write_order(sweep *s, const order_view *view)
{
    const int bandlimit = s->basis->bandlimit, m = view->m;
    for (int i = 0; i < s->columns * s->basis->components; i++)
        memset(s->work + i * irf_dimension(bandlimit) + irf_order_offset(bandlimit, m), 0,
               (size_t)irf_halves(m) * (bandlimit - m) * sizeof(double));
    for (const irf_order_run *run = view->begin; run < view->end; run++) {
        const irf_complex *members = s->delta + run->first;
        for (int j = 0; j < run->count; j++) {
            const irf_complex cosine = view->lone ? M_SQRT1_2 * members[j] : members[j];
            change_coefficient(s, run, j, 0, cosine);
            if (m > 0)
                change_coefficient(s, run, j, 1,
                                   view->lone ? -view->turn * I * cosine : members[run->count + j]);
        }
    }
    for (int column = 0; column < s->columns; column++) {
        for (int component = 0; component < s->basis->components; component++) {
            irf_transform_synthesize_order(&s->rings->transform, component, m, view->degrees,
                                           s->work + column * s->basis->length, s->row);
            irf_coupling_add(&s->coupling[column][component], m, s->row);
        }
    }
}

static void fit_block(void *state, size_t k)
{
    sweep *s = state;
    const irf_block *block = &s->blocks.blocks[k];
    const int components = s->basis->components;
    for (int i = 0; i < s->columns * components; i++)
        irf_coupling_expect(&s->coupling[i / components][i % components],
                            (size_t)(block->run_count / components));
    for (order_view view = view_from(block, block->runs); view.degrees;
         view = view_from(block, view.end))
        read_order(s, &view);
    irf_factor_solve(&s->factors[k], s->columns, s->delta);
    for (order_view view = view_from(block, block->runs); view.degrees;
         view = view_from(block, view.end))
        write_order(s, &view);
}

static void coefficients(const void *state, int columns, double *values)
{
    const sweep *s = state;
    memcpy(values, s->coefficients, columns * s->basis->length * sizeof *values);
}

const irf_sweep_type irf_ring_sweep = {bytes,     create,       destroy, start,
                                       fit_block, coefficients, NULL};
