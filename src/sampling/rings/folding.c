/* A ring of n cells with the total weight w has W(j n) = w z^j, with z = exp(-i n origin), and no
 * other order. So the product needs no FFT: it scales each order, and adds its aliases,
 *
 *     G(r + j n) = w z^j S(r),      S(r) = sum_j z^-j F(r + j n), over j of both signs. */
#include "sampling/rings/folding.h"

typedef struct ring_orders {
    double *first; /* the real part of order 0 */
    size_t stride;
    int count, length;
    fftw_complex z;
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
        order[0] = creal(sum);
        order[IRF_NORTH_IM] = cimag(sum);
        sum = irf_times(sum, ring->z);
    }
}

/* F(-m) is the conjugate of F(m), so the residues r and n - r go together. */
static void add_aliases(const ring_orders *ring)
{
    const int n = ring->length;
    scatter(ring, 0, 2 * creal(gather(ring, 0)) - ring->first[0]);
    for (int r = n < ring->count ? 1 : n - ring->count + 1; 2 * r <= n; r++) {
        const fftw_complex low = gather(ring, r), high = gather(ring, n - r);
        scatter(ring, r, low + irf_times(ring->z, conj(high)));
        scatter(ring, n - r, high + irf_times(ring->z, conj(low)));
    }
}

static void scale_group(const irf_ring_pair **pairs, double scale, int orders, size_t stride,
                        double *tiles)
{
    double weights[IRF_TILE];
    for (int i = 0; i < IRF_TILE; i++) {
        const irf_ring_pair *pair = pairs[i % IRF_GROUP];
        weights[i] = pair ? scale * pair->sides[i / IRF_SOUTH_RE].weight : 0;
    }
    for (int m = 0; m < orders; m++, tiles += stride)
        for (int i = 0; i < IRF_TILE; i++)
            tiles[i] *= weights[i];
}

void irf_multiply_even_rings(const irf_ring_spectra *spectra, double scale, const int *group_orders,
                             irf_field *field)
{
#pragma omp parallel for schedule(dynamic) num_threads(spectra->threads)
    for (int group = 0; group < spectra->groups; group++) {
        const irf_ring_pair **pairs = spectra->pairs + (ptrdiff_t)group * IRF_GROUP;
        const int orders = group_orders[group];
        double *tiles = field->values + (size_t)group * IRF_TILE;
        scale_group(pairs, scale, orders, field->stride, tiles);
        for (int t = 0; t < IRF_GROUP; t++) {
            const irf_ring_pair *pair = pairs[t];
            if (!pair || pair->theta == 0 || pair->length >= 2 * orders - 1)
                continue;
            for (ptrdiff_t side = 0; side < 2; side++)
                add_aliases(&(ring_orders){tiles + side * IRF_SOUTH_RE + t, field->stride, orders,
                                           pair->length,
                                           irf_phase(pair->length, -pair->sides[side].origin)});
        }
    }
}
