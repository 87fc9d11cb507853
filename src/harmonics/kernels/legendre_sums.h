/* Legendre sums of one order: six multiply-adds for two degrees on a pair of rings.
 * The plain reference is irf_legendre_order.
 *
 * The file that includes this sets the precision, with double.h or single.h and the type
 * `step_terms`. */
#include <string.h>

enum {
    WIDTH = sizeof(reals) / sizeof(real),
    STRIP = WIDTH < IRF_GROUP ? 2 : 1, /* vectors that synthesis holds in registers */
    SPAN = 128 / sizeof(real),         /* groups that analysis holds in the first cache */
    AHEAD = 3,                         /* groups that analysis fetches before their time */
    GROUP_VECTORS = IRF_GROUP / WIDTH
};

INLINE reals advance(real slope, real offset, reals u, reals current, reals previous)
{
    return (slope * u + offset) * current - previous;
}

INLINE void synthesize_strip(const irf_order *order, int group, ptrdiff_t lane,
                             const step_terms *steps, const real *sums, double *tile)
{
    const int zone = group < order->polar_groups ? IRF_POLAR : IRF_EQUATORIAL;
    const ptrdiff_t pair = (ptrdiff_t)group * IRF_GROUP + lane;
    const double *seeds = order->seeds + 2 * pair - lane;
    reals q[2][STRIP], u[STRIP], sum[4][STRIP];
    UNROLLED
    for (ptrdiff_t v = 0; v < STRIP; v++) {
        q[1][v] = take(seeds + v * WIDTH);
        q[0][v] = take(seeds + IRF_GROUP + v * WIDTH);
        u[v] = take(order->u + pair + v * WIDTH);
        sum[0][v] = sum[1][v] = sum[2][v] = sum[3][v] = (reals){0};
    }
    for (ptrdiff_t k = order->starts[group]; k < order->step_count; k += 2) {
        UNROLLED
        for (int j = 0; j < 2; j++) {
            UNROLLED
            for (int v = 0; v < STRIP; v++)
                q[1 - j][v] = advance(steps[k + j].slope, steps[k + j].offset[zone], u[v], q[j][v],
                                      q[1 - j][v]);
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
        const reals x = take(order->cosine + pair + v * WIDTH);
        double *out = tile + lane + v * WIDTH;
        put(out + IRF_NORTH_RE, sum[0][v] + x * sum[2][v]);
        put(out + IRF_NORTH_IM, sum[1][v] + x * sum[3][v]);
        put(out + IRF_SOUTH_RE, sum[0][v] - x * sum[2][v]);
        put(out + IRF_SOUTH_IM, sum[1][v] - x * sum[3][v]);
    }
}

INLINE void synthesize_groups(const irf_order *order, const step_terms *steps, const real *sums,
                              double *row)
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
            for (int lane = 0; lane < IRF_GROUP; lane += STRIP * WIDTH)
                synthesize_strip(order, group, lane, steps, sums, tile);
    }
}

typedef struct rings {
    reals u, previous, current, value[4];
} rings;

INLINE void enter_group(const irf_order *order, int group, const double *row, rings *entered)
{
    for (ptrdiff_t v = 0; v < GROUP_VECTORS; v++) {
        const ptrdiff_t first = (ptrdiff_t)group * IRF_GROUP, lane = v * WIDTH;
        const double *in = row + 4 * first + lane, *seeds = order->seeds + 2 * first + lane;
        const reals x = take(order->cosine + first + lane);
        entered[v] = (rings){take(order->u + first + lane),
                             take(seeds),
                             take(seeds + IRF_GROUP),
                             {take(in + IRF_NORTH_RE) + take(in + IRF_SOUTH_RE),
                              take(in + IRF_NORTH_IM) + take(in + IRF_SOUTH_IM),
                              x * (take(in + IRF_NORTH_RE) - take(in + IRF_SOUTH_RE)),
                              x * (take(in + IRF_NORTH_IM) - take(in + IRF_SOUTH_IM))}};
    }
}

/* Two steps at a time over all the rings that have started, so that the sums stay in registers. */
static void analyse_span(const irf_order *order, int begin, int end, int zone, const double *row,
                         double *sums)
{
    rings span[SPAN * GROUP_VECTORS];
    rings *const last = span + (ptrdiff_t)(end - begin) * GROUP_VECTORS, *first = last;
    int unstarted = end - 1;
    for (ptrdiff_t k = order->starts[unstarted]; k < order->step_count; k += 2) {
        for (; unstarted >= begin && order->starts[unstarted] <= k; unstarted--) {
            first -= GROUP_VECTORS;
            enter_group(order, unstarted, row, first);
            if (unstarted >= AHEAD) {
                prefetch(row + (ptrdiff_t)(unstarted - AHEAD) * IRF_TILE, IRF_TILE);
                prefetch(order->seeds + (ptrdiff_t)(unstarted - AHEAD) * 2 * IRF_GROUP,
                         2 * IRF_GROUP);
            }
        }
        const irf_step *step = &order->steps[k];
        const real slope[2] = {(real)step[0].slope, (real)step[1].slope};
        const real offset[2] = {(real)step[0].offset[zone], (real)step[1].offset[zone]};
        reals sum[8];
        UNROLLED
        for (int i = 0; i < 8; i++)
            sum[i] = (reals){0};
        for (rings *ring = first; ring < last; ring++) {
            const reals current = ring->current;
            const reals next = advance(slope[0], offset[0], ring->u, current, ring->previous);
            ring->previous = next;
            ring->current = advance(slope[1], offset[1], ring->u, next, current);
            UNROLLED
            for (int i = 0; i < 4; i++) {
                /* Volatile makes one load serve both products; loads are what limit this loop. */
                const reals value = ((const volatile reals *)ring->value)[i];
                sum[i] += value * current;
                sum[4 + i] += value * next;
            }
        }
        vector totals[8];
        UNROLLED
        for (int i = 0; i < 8; i++)
            totals[i] = as_doubles(sum[i]);
        add_totals(sums + 4 * k, totals);
    }
}

static void analyse(const irf_order *order, const double *row, double *sums)
{
    for (int end = order->groups, begin; end > 0; end = begin) {
        const int zone = end <= order->polar_groups ? IRF_POLAR : IRF_EQUATORIAL;
        const int zone_begin = zone == IRF_POLAR ? 0 : order->polar_groups;
        begin = end - SPAN > zone_begin ? end - SPAN : zone_begin;
        analyse_span(order, begin, end, zone, row, sums);
    }
}
