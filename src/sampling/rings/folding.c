/* A ring of n cells with the total weight w has W(j n) = w z^j, with z = exp(-i n origin), and no
 * other order. So the product needs no FFT: it scales each order, and adds its aliases,
 *
 *     G(r + j n) = w z^j S(r),      S(r) = sum_j z^-j F(r + j n), over j of both signs. */
#include "sampling/rings/folding.h"

#include "sampling/rings/dft.h"

#include <string.h>

typedef struct ring_orders {
    double *first; /* the real part of order 0 */
    size_t stride;
    int count, length;
    fftw_complex z;
    double dropped; /* 1 to keep the aliases alone, and otherwise 0 */
} ring_orders;

/* The part of S(r) that has j >= 0. */
static fftw_complex gather(const ring_orders *ring, int r)
{
    fftw_complex sum = 0, phase = 1;
    for (int m = r; m < ring->count; m += ring->length) {
        const double *order = ring->first + m * ring->stride;
        sum += irf_times(conj(phase), irf_make_complex(order[0], order[IRF_NORTH_IM]));
        phase = irf_times(phase, ring->z);
    }
    return sum;
}

static void scatter(const ring_orders *ring, int r, fftw_complex sum)
{
    for (int m = r; m < ring->count; m += ring->length) {
        double *order = ring->first + m * ring->stride;
        order[0] = creal(sum) - ring->dropped * order[0];
        order[IRF_NORTH_IM] = cimag(sum) - ring->dropped * order[IRF_NORTH_IM];
        sum = irf_times(sum, ring->z);
    }
}

/* F(-m) is the conjugate of F(m), so the residues r and n - r go together. */
static void add_aliases(const ring_orders *ring)
{
    const int n = ring->length;
    scatter(ring, 0, 2 * creal(gather(ring, 0)) - ring->first[0]);
    for (int r = 1; 2 * r <= n; r++) {
        const fftw_complex low = gather(ring, r), high = gather(ring, n - r);
        scatter(ring, r, low + irf_times(ring->z, conj(high)));
        if (2 * r < n)
            scatter(ring, n - r, high + irf_times(ring->z, conj(low)));
    }
}

/* At a pole no order but 0 changes a product's sum. */
static bool aliases(const irf_ring_pair *pair, int orders)
{
    return pair && pair->theta > 0 && pair->length < 2 * orders - 1;
}

static void scale_group(irf_even_rings rings, int group, int orders, irf_field *field)
{
    enum { AHEAD = 4 };
    double weights[IRF_TILE], *tile = field->values + (size_t)group * IRF_TILE;
    for (int i = 0; i < IRF_TILE; i++) {
        const irf_ring_pair *pair = rings.slots->pairs[group * IRF_GROUP + i % IRF_GROUP];
        const bool counts =
            pair && (!rings.is_excess || pair->length == IRF_ENDLESS_RING || aliases(pair, orders));
        weights[i] = counts ? rings.scale * pair->sides[i / IRF_SOUTH_RE].weight : 0;
    }
    for (int m = 0; m < orders; m++, tile += field->stride) {
        if (m + AHEAD < orders)
            irf_prefetch_tile(tile + AHEAD * field->stride);
        for (int i = 0; i < IRF_TILE; i++)
            tile[i] *= weights[i];
    }
}

static ring_orders orders_of(const irf_even_rings *rings, int slot, int side, int count,
                             irf_field *field)
{
    const irf_ring_pair *pair = rings->slots->pairs[slot];
    return (ring_orders){field->values + irf_pair_offset(slot) + (ptrdiff_t)side * IRF_SOUTH_RE,
                         field->stride,
                         count,
                         pair->length,
                         irf_phase(pair->length, -pair->sides[side].origin),
                         rings->is_excess};
}

void irf_multiply_even_rings(irf_even_rings rings, const int *group_orders, irf_field *field)
{
#pragma omp parallel for schedule(dynamic) num_threads(rings.threads)
    for (int group = 0; group < rings.slots->groups; group++) {
        const int orders = group_orders[group];
        scale_group(rings, group, orders, field);
        for (int slot = group * IRF_GROUP; slot < (group + 1) * IRF_GROUP; slot++) {
            for (int side = 0; side < 2 && aliases(rings.slots->pairs[slot], orders); side++) {
                const ring_orders ring = orders_of(&rings, slot, side, orders, field);
                add_aliases(&ring);
            }
        }
    }
}

void irf_weigh_even_rings(irf_even_rings rings, irf_field *weights)
{
#pragma omp parallel for num_threads(rings.threads)
    for (int m = 0; m < weights->orders; m++)
        memset(irf_field_row(weights, m), 0, weights->stride * sizeof(double));
    for (int slot = 0; slot < rings.slots->groups * IRF_GROUP; slot++) {
        const irf_ring_pair *pair = rings.slots->pairs[slot];
        for (int side = 0; pair && side < 2; side++) {
            const ring_orders ring =
                orders_of(&rings, slot, side, pair->theta > 0 ? weights->orders : 1, weights);
            scatter(&ring, 0, rings.scale * pair->sides[side].weight);
        }
    }
}
