/* Legendre sums of one order: six multiply-adds for two degrees on a pair of rings.
 * The plain reference is irf_legendre_order. */
#include "harmonics/kernels/simd.h"

#include <string.h>

enum {
    STRIP = 2, /* vectors that synthesis holds in registers */
    SPAN = 16, /* groups that analysis holds in the first cache */
    AHEAD = 3, /* groups that analysis fetches before their time */
    GROUP_VECTORS = IRF_GROUP / LANES
};

INLINE vector advance(const irf_step *step, int zone, vector u, vector current, vector previous)
{
    return (step->slope * u + step->offset[zone]) * current - previous;
}

INLINE void synthesize_strip(const irf_order *order, int group, ptrdiff_t lane, const double *sums,
                             double *tile)
{
    const int zone = group < order->polar_groups ? IRF_POLAR : IRF_EQUATORIAL;
    const ptrdiff_t pair = (ptrdiff_t)group * IRF_GROUP + lane;
    const double *seeds = order->seeds + 2 * pair - lane;
    vector q[2][STRIP], u[STRIP], sum[4][STRIP];
    UNROLLED
    for (ptrdiff_t v = 0; v < STRIP; v++) {
        q[1][v] = load(seeds + v * LANES);
        q[0][v] = load(seeds + IRF_GROUP + v * LANES);
        u[v] = load(order->u + pair + v * LANES);
        sum[0][v] = sum[1][v] = sum[2][v] = sum[3][v] = (vector){0};
    }
    for (ptrdiff_t k = order->starts[group]; k < order->step_count; k += 2) {
        UNROLLED
        for (int j = 0; j < 2; j++) {
            UNROLLED
            for (int v = 0; v < STRIP; v++)
                q[1 - j][v] = advance(&order->steps[k + j], zone, u[v], q[j][v], q[1 - j][v]);
            UNROLLED
            for (int i = 0; i < 4; i++) {
                UNROLLED
                for (int v = 0; v < STRIP; v++)
                    sum[i][v] += sums[4 * (k + j) + i] * q[j][v];
            }
        }
    }
    UNROLLED
    for (ptrdiff_t v = 0; v < STRIP; v++) {
        const vector x = load(order->cosine + pair + v * LANES);
        double *out = tile + lane + v * LANES;
        store(out + IRF_NORTH_RE, sum[0][v] + x * sum[2][v]);
        store(out + IRF_NORTH_IM, sum[1][v] + x * sum[3][v]);
        store(out + IRF_SOUTH_RE, sum[0][v] - x * sum[2][v]);
        store(out + IRF_SOUTH_IM, sum[1][v] - x * sum[3][v]);
    }
}

static void synthesize(const irf_order *order, const double *sums, double *row)
{
    for (int group = 0; group < order->groups; group++) {
        double *tile = row + (size_t)group * IRF_TILE;
        if (group + 1 < order->groups) {
            prefetch(tile + IRF_TILE, IRF_TILE);
            prefetch(order->seeds + (ptrdiff_t)(group + 1) * 2 * IRF_GROUP, 2 * IRF_GROUP);
        }
        if (order->starts[group] >= order->step_count)
            memset(tile, 0, IRF_TILE * sizeof *tile);
        else
            for (int lane = 0; lane < IRF_GROUP; lane += STRIP * LANES)
                synthesize_strip(order, group, lane, sums, tile);
    }
}

typedef struct rings {
    vector u, previous, current, value[4];
} rings;

INLINE void enter_group(const irf_order *order, int group, const double *row, rings *entered)
{
    for (ptrdiff_t v = 0; v < GROUP_VECTORS; v++) {
        const ptrdiff_t first = (ptrdiff_t)group * IRF_GROUP, lane = v * LANES;
        const double *in = row + 4 * first + lane, *seeds = order->seeds + 2 * first + lane;
        const vector x = load(order->cosine + first + lane);
        entered[v] = (rings){load(order->u + first + lane),
                             load(seeds),
                             load(seeds + IRF_GROUP),
                             {load(in + IRF_NORTH_RE) + load(in + IRF_SOUTH_RE),
                              load(in + IRF_NORTH_IM) + load(in + IRF_SOUTH_IM),
                              x * (load(in + IRF_NORTH_RE) - load(in + IRF_SOUTH_RE)),
                              x * (load(in + IRF_NORTH_IM) - load(in + IRF_SOUTH_IM))}};
    }
}

/* Two steps at a time over all the rings that have started, so that the sums stay in registers. */
static void analyse_span(const irf_order *order, int begin, int end, int zone, const double *row,
                         double *sums)
{
    rings span[SPAN * GROUP_VECTORS];
    rings *const last = span + (ptrdiff_t)(end - begin) * GROUP_VECTORS, *first = last;
    int waiting = end - 1;
    for (ptrdiff_t k = order->starts[waiting]; k < order->step_count; k += 2) {
        for (; waiting >= begin && order->starts[waiting] <= k; waiting--) {
            first -= GROUP_VECTORS;
            enter_group(order, waiting, row, first);
            if (waiting >= AHEAD) {
                prefetch(row + (ptrdiff_t)(waiting - AHEAD) * IRF_TILE, IRF_TILE);
                prefetch(order->seeds + (ptrdiff_t)(waiting - AHEAD) * 2 * IRF_GROUP,
                         2 * IRF_GROUP);
            }
        }
        const irf_step steps[2] = {order->steps[k], order->steps[k + 1]};
        vector sum[8];
        UNROLLED
        for (int i = 0; i < 8; i++)
            sum[i] = (vector){0};
        for (rings *ring = first; ring < last; ring++) {
            const vector current = ring->current;
            const vector next = advance(&steps[0], zone, ring->u, current, ring->previous);
            ring->previous = next;
            ring->current = advance(&steps[1], zone, ring->u, next, current);
            UNROLLED
            for (int i = 0; i < 4; i++) {
                /* Volatile makes one load serve both products; loads are what limit this loop. */
                const vector value = ((const volatile vector *)ring->value)[i];
                sum[i] += value * current;
                sum[4 + i] += value * next;
            }
        }
        add_totals(sums + 4 * k, sum);
    }
}

static void analyse(const irf_order *order, const double *row, double *sums)
{
    memset(sums, 0, 4 * (size_t)order->step_count * sizeof *sums);
    for (int end = order->groups, begin; end > 0; end = begin) {
        const int zone = end <= order->polar_groups ? IRF_POLAR : IRF_EQUATORIAL;
        const int zone_begin = zone == IRF_POLAR ? 0 : order->polar_groups;
        begin = end - SPAN > zone_begin ? end - SPAN : zone_begin;
        analyse_span(order, begin, end, zone, row, sums);
    }
}

const irf_legendre_kernels IN_THIS_SET(irf_legendre_kernels) = {synthesize, analyse};
