/* Within an order, a product of two harmonics is a sum of cos(k theta) with k <= K = 2L - 2. So the
 * rings' weights w_t miss `level` times the integral only through
 *
 *     c_k = sum_t w_t cos(k theta_t) - (4 pi level / (1 - k^2) for even k, and otherwise 0),
 *
 * and N evenly spaced rings have those same moments with the weights
 *
 *     v_j = (c_0 + 2 sum_k H_k c_k cos(k theta_j)) / N,
 *
 * for any taper H that is 1 up to K and 0 from 2N - K on. If H falls smoothly, and ends below the
 * frequency of the lattice's own rings, v vanishes wherever their spacing varies smoothly. Of
 * HEALPix that leaves the poles and the edges of its caps. Between orders the excess is the
 * aliasing of short rings, which on HEALPix are near the poles too. */
#include "sampling/rings/excess.h"

#include "base/memory.h"
#include "sampling/rings/evenness.h"

#include <float.h>
#include <math.h>

/* What is exp(-DECAY) of a ring's weight is dropped. */
static const double DECAY = 32;

/* Products in single precision on all the rings cost about this share of those in double. */
static const double WORTHWHILE_SHARE = 0.6;

/* exp(i k theta) for each of a set of pairs, as k rises; and what goes with even and odd k. */
typedef struct phases {
    size_t count;
    double *re, *im, *step_re, *step_im, *by_parity[2];
} phases;

enum { PHASE_ARRAYS = 6 };

static phases start_phases(const irf_ring_pair *pairs, size_t count, double *storage)
{
    const phases p = {count,
                      storage,
                      storage + count,
                      storage + 2 * count,
                      storage + 3 * count,
                      {storage + 4 * count, storage + 5 * count}};
    for (size_t t = 0; t < count; t++) {
        const irf_sample_ring *sides = pairs[t].sides;
        p.re[t] = 1;
        p.im[t] = 0;
        p.step_re[t] = cos(pairs[t].theta);
        p.step_im[t] = sin(pairs[t].theta);
        p.by_parity[0][t] = sides[0].weight + sides[1].weight;
        p.by_parity[1][t] = sides[0].weight - sides[1].weight;
    }
    return p;
}

static void advance(const phases *p)
{
#pragma omp simd
    for (size_t t = 0; t < p->count; t++) {
        const double re = p->re[t], im = p->im[t];
        p->re[t] = re * p->step_re[t] - im * p->step_im[t];
        p->im[t] = re * p->step_im[t] + im * p->step_re[t];
    }
}

/* The taper is the running sum of exp(DECAY sqrt(1 - z^2)), whose transform falls as fast as
 * a Kaiser window's. */
static void write_taper(int flat, int end, double *taper)
{
    double sum = 0;
    for (int k = end - 1; k >= 0; k--) {
        const double z = (2.0 * k + 1 - flat - end) / (end - flat);
        taper[k] = sum += k >= flat ? exp(DECAY * (sqrt(1 - z * z) - 1)) : 0;
    }
    for (int k = 0; k < end; k++)
        taper[k] /= sum;
}

/* Writes v, over `scale`, to the `fine` pairs. False if memory runs out. */
static bool weigh_fine_pairs(const irf_lattice *lattice, double scale, double level, int flat,
                             int end, size_t count, irf_ring_pair *fine)
{
    const size_t own = lattice->pair_count;
    double *taper = irf_allocate_uncleared(end + PHASE_ARRAYS * (own + count), sizeof(double));
    if (!taper)
        return false;
    write_taper(flat, end, taper);
    for (size_t j = 0; j < count; j++)
        fine[j] = (irf_ring_pair){.theta = M_PI_2 * ((double)j + 0.5) / (double)count,
                                  .length = IRF_ENDLESS_RING};
    const phases from = start_phases(lattice->pairs, own, taper + end);
    const phases to = start_phases(fine, count, from.re + PHASE_ARRAYS * own);
    for (int k = 0; k < end; k++, advance(&from), advance(&to)) {
        double moment = 0;
#pragma omp simd reduction(+ : moment)
        for (size_t t = 0; t < own; t++)
            moment += from.by_parity[k % 2][t] * from.re[t];
        moment = scale * moment - (k % 2 ? 0 : 4 * M_PI * level / (1 - (double)k * k));
        moment *= (k ? 1 : 0.5) * taper[k] / (double)count;
#pragma omp simd
        for (size_t j = 0; j < count; j++)
            to.by_parity[k % 2][j] += moment * to.re[j];
    }
    for (size_t j = 0; j < count; j++) {
        fine[j].sides[0].weight = (to.by_parity[0][j] + to.by_parity[1][j]) / scale;
        fine[j].sides[1].weight = (to.by_parity[0][j] - to.by_parity[1][j]) / scale;
    }
    irf_release(taper);
    return true;
}

/* The largest alias joins two orders near half the ring's length. Beyond its turning point P_Lm
 * falls by the WKB exponent below, and a spin moves that point by up to two orders. */
static bool has_aliases(const irf_ring_pair *pair, int bandlimit)
{
    const double l = bandlimit, m = pair->length / 2.0 - 2;
    const double s = sin(pair->theta), c = cos(pair->theta);
    if (pair->theta == 0 || pair->length >= 2 * bandlimit - 1)
        return false;
    if (m <= l * s)
        return true;
    const double root = sqrt(m * m - l * l * s * s), side = sqrt(l * l - m * m);
    return 2 * (m * log((m * c + root) / (s * side)) - l * log((l * c + root) / side)) < DECAY;
}

static double area_of(const irf_ring_pair *fine, size_t count)
{
    return M_PI * M_PI / (double)count * sin(fine->theta);
}

/* Rounding the lattice's colatitudes alone changes a weight by some L units in the last place. */
static bool has_weight(const irf_ring_pair *fine, size_t count, double scale, int bandlimit)
{
    return scale * fmax(fabs(fine->sides[0].weight), fabs(fine->sides[1].weight)) >
           8 * bandlimit * DBL_EPSILON * area_of(fine, count);
}

/* A ring's Legendre sums take a time in proportion to its radius. */
static double work_on(const irf_lattice *lattice)
{
    double work = 0;
    for (size_t t = 0; t < lattice->pair_count; t++)
        work += sin(lattice->pairs[t].theta);
    return work;
}

bool irf_excess_create(irf_excess *excess, const irf_lattice *lattice, double scale, int bandlimit)
{
    const int flat = 2 * bandlimit - 2;
    const int end = (int)fmin(4 * bandlimit, 2 * M_PI / irf_widest_spacing(lattice));
    const size_t own = lattice->pair_count, count = (size_t)(flat + end) / 4 + 1;
    *excess = (irf_excess){.level = 1, .pairs = irf_allocate(own + count, sizeof(irf_ring_pair))};
    if (!excess->pairs)
        return false;
    /* The pairs that are kept, of both kinds, never overtake the fine ones still to be read. */
    irf_ring_pair *fine = excess->pairs + own;
    if (!weigh_fine_pairs(lattice, scale, excess->level, flat, end, count, fine))
        return false;
    /* Any level is right, but only that of the regular rings leaves them out. */
    const irf_ring_pair *regular = fine + count - 1;
    if (has_weight(regular, count, scale, bandlimit)) {
        excess->level += scale * regular->sides[0].weight / area_of(regular, count);
        if (!weigh_fine_pairs(lattice, scale, excess->level, flat, end, count, fine))
            return false;
    }
    irf_lattice kept = {.pairs = excess->pairs};
    for (size_t t = 0, j = 0; t < own || j < count;) {
        const bool is_own = j == count || (t < own && lattice->pairs[t].theta < fine[j].theta);
        const irf_ring_pair pair = is_own ? lattice->pairs[t++] : fine[j++];
        if (is_own ? has_aliases(&pair, bandlimit) : has_weight(&pair, count, scale, bandlimit))
            kept.pairs[kept.pair_count++] = pair;
    }
    return kept.pair_count == 0 || work_on(&kept) > WORTHWHILE_SHARE * work_on(lattice) ||
           irf_slots_create(&excess->slots, &kept, bandlimit);
}

void irf_excess_release(irf_excess *excess)
{
    irf_release(excess->pairs);
    irf_slots_release(&excess->slots);
    *excess = (irf_excess){0};
}
