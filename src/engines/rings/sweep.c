/* The block step on the rings. The residual at the samples is never formed: its sums against the
 * block's harmonics are the right-hand side less a Legendre sum of the coupling G. */
#include "engines/rings/rings.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/rings/coupling.h"
#include "engines/rings/gram.h"
#include "harmonics/direct.h"
#include "harmonics/real_form.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct sweep {
    irf_rings *rings;
    int bandlimit;
    size_t dimension, block_count;
    irf_blocks blocks;
    irf_factor *factors;
    double *penalty; /* for each degree */
    bool keeps_real; /* whether every block is real */
    int parts;
    irf_coupling coupling[2];
    double *forms, *source; /* L^2 for each of two parts */
    double *orders[2];      /* scratch: one order of each part */
    double *row;
    irf_complex *delta; /* for each member of a block */
} sweep;

static double bytes(const irf_partition *partition, size_t points)
{
    (void)points;
    const double n = (double)irf_dimension(partition->bandlimit);
    double factors = 0, largest = 0;
    for (size_t k = 0; k < partition->block_count; k++) {
        const double size = (double)irf_partition_block_size(partition, k);
        factors += 8 * size * size;
        largest = fmax(largest, size);
    }
    return factors + 16 * largest * (largest + 4 * partition->bandlimit) + 220 * n;
}

static void destroy(void *state)
{
    sweep *s = state;
    if (!s)
        return;
    for (size_t k = 0; s->factors && k < s->block_count; k++)
        irf_factor_release(&s->factors[k]);
    for (int part = 0; part < 2; part++) {
        irf_coupling_release(&s->coupling[part]);
        irf_release(s->orders[part]);
    }
    irf_blocks_release(&s->blocks);
    irf_release(s->factors);
    irf_release(s->penalty);
    irf_release(s->forms);
    irf_release(s->source);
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
    const size_t bandlimit = (size_t)partition->bandlimit, n = bandlimit * bandlimit;
    sweep *s = *state = irf_allocate(1, sizeof *s);
    if (!s)
        return irf_out_of_memory(error);
    *s = (sweep){.rings = rings,
                 .bandlimit = partition->bandlimit,
                 .dimension = n,
                 .block_count = partition->block_count,
                 .factors = irf_allocate(partition->block_count, sizeof(irf_factor)),
                 .penalty = irf_duplicate(penalty, bandlimit, sizeof(double)),
                 .keeps_real = true,
                 .forms = irf_allocate_uncleared(2 * n, sizeof(double)),
                 .source = irf_allocate_uncleared(2 * n, sizeof(double)),
                 .orders = {irf_allocate(2 * bandlimit, sizeof(double)),
                            irf_allocate(2 * bandlimit, sizeof(double))},
                 .row = irf_allocate(rings->work.stride, sizeof(double)),
                 .delta = irf_allocate_uncleared(n, sizeof(irf_complex))};
    if (!s->factors || !s->penalty || !s->forms || !s->source || !s->orders[0] || !s->orders[1] ||
        !s->row || !s->delta || !irf_blocks_create(&s->blocks, partition) ||
        !irf_coupling_create(&s->coupling[0], rings) ||
        !irf_coupling_create(&s->coupling[1], rings))
        return irf_out_of_memory(error);
    for (size_t k = 0; k < s->block_count; k++)
        s->keeps_real = s->keeps_real && s->blocks.blocks[k].real;
    return irf_factor_blocks(s->block_count, factorise, s, rings->legendre.workers.threads,
                             &rings->sampling->monitor, error);
}

static void start(void *state, const irf_sweep_input *input)
{
    sweep *s = state;
    const irf_sampling *sampling = s->rings->sampling;
    const size_t n = s->dimension, given = input->parts * n, samples = sampling->points.count;
    s->parts = s->keeps_real ? input->parts : 2;
    memset(s->forms, 0, s->parts * n * sizeof *s->forms);
    memset(s->source, 0, s->parts * n * sizeof *s->source);
    if (input->values) {
        for (int part = 0; part < input->parts; part++)
            for (size_t p = 0; p < samples; p++)
                input->values[part * samples + p] *= irf_weight(sampling, p);
        irf_ring_engine.adjoint(s->rings, (size_t)input->parts, input->values, s->source);
    }
    for (size_t i = 0; input->source && i < given; i++)
        s->source[i] += input->source[i];
    if (input->initial)
        memcpy(s->forms, input->initial, given * sizeof *s->forms);
    for (int part = 0; part < s->parts; part++)
        irf_coupling_start(&s->coupling[part], input->initial ? s->forms + part * n : NULL);
}

/* How a run's members are made of the real form's cosine c and sine s, whose coefficients are
 * complex when there are two parts. A lone exp(i m phi) has the coefficient (c + turn i s) /
 * sqrt 2. */
typedef struct run_view {
    int m, degrees; /* |m|, and how many degrees from there reach the run's last */
    size_t offset, sines;
    bool lone;
    double turn;
} run_view;

static run_view view_of(const sweep *s, const irf_block *block, const irf_order_run *run)
{
    const int m = abs(run->m);
    return (run_view){.m = m,
                      .degrees = run->degrees[run->count - 1] - m + 1,
                      .offset = irf_order_offset(s->bandlimit, m),
                      .sines = (size_t)(s->bandlimit - m),
                      .lone = !block->real && m > 0,
                      .turn = run->m > 0 ? 1 : -1};
}

/* The normal equations' residual at entry i of the order in s->orders, of degree l. */
static irf_complex unexplained(const sweep *s, const run_view *view, size_t i, int l)
{
    double parts[2] = {0, 0};
    for (int part = 0; part < s->parts; part++) {
        const size_t entry = part * s->dimension + view->offset + i;
        parts[part] = s->source[entry] - s->orders[part][i] - s->penalty[l] * s->forms[entry];
    }
    return irf_make_complex(parts[0], parts[1]);
}

static void read_run(sweep *s, const irf_block *block, const irf_order_run *run)
{
    const run_view view = view_of(s, block, run);
    for (int part = 0; part < s->parts; part++) {
        irf_coupling_row(&s->coupling[part], view.m, s->row);
        irf_legendre_analyse_order(&s->rings->legendre, view.m, view.degrees, s->row,
                                   s->orders[part]);
    }
    irf_complex *members = s->delta + run->first;
    for (int j = 0; j < run->count; j++) {
        const int l = run->degrees[j];
        members[j] = unexplained(s, &view, (size_t)(l - view.m), l);
        if (view.m == 0)
            continue;
        const irf_complex sine = unexplained(s, &view, view.sines + l - view.m, l);
        if (view.lone)
            members[j] = M_SQRT1_2 * (members[j] + view.turn * I * sine);
        else
            members[run->count + j] = sine;
    }
}

static void change_entry(sweep *s, const run_view *view, size_t i, irf_complex change)
{
    for (int part = 0; part < s->parts; part++) {
        s->orders[part][i] = part ? cimag(change) : creal(change);
        s->forms[part * s->dimension + view->offset + i] += s->orders[part][i];
    }
}

static void write_run(sweep *s, const irf_block *block, const irf_order_run *run)
{
    const run_view view = view_of(s, block, run);
    for (int part = 0; part < s->parts; part++)
        memset(s->orders[part], 0, 2 * view.sines * sizeof(double));
    const irf_complex *members = s->delta + run->first;
    for (int j = 0; j < run->count; j++) {
        const size_t i = (size_t)(run->degrees[j] - view.m);
        const irf_complex cosine = view.lone ? M_SQRT1_2 * members[j] : members[j];
        change_entry(s, &view, i, cosine);
        if (view.m > 0)
            change_entry(s, &view, view.sines + i,
                         view.lone ? -view.turn * I * cosine : members[run->count + j]);
    }
    for (int part = 0; part < s->parts; part++) {
        irf_legendre_synthesize_order(&s->rings->legendre, view.m, view.degrees, s->orders[part],
                                      s->row);
        irf_coupling_add(&s->coupling[part], view.m, s->row);
    }
}

static void fit_block(void *state, size_t k)
{
    sweep *s = state;
    const irf_block *block = &s->blocks.blocks[k];
    for (int part = 0; part < s->parts; part++)
        irf_coupling_expect(&s->coupling[part], (size_t)block->run_count);
    for (int r = 0; r < block->run_count; r++)
        read_run(s, block, &block->runs[r]);
    irf_factor_solve(&s->factors[k], s->parts, s->delta);
    for (int r = 0; r < block->run_count; r++)
        write_run(s, block, &block->runs[r]);
}

static void coefficients(const void *state, int parts, double *forms)
{
    const sweep *s = state;
    memcpy(forms, s->forms, parts * s->dimension * sizeof *forms);
}

const irf_sweep_type irf_ring_sweep = {bytes,     create,       destroy, start,
                                       fit_block, coefficients, NULL};
