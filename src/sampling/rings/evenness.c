#include "sampling/rings/evenness.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Points that share a cell add up to its weight with this much rounding. */
#define SAME_WEIGHT (8 * DBL_EPSILON)

/* What counts as uniform. The steps, between rings and along them, are in radians times L; HEALPix
 * is within them up to L = 2.5 nside. */
static const double WEIGHT_CONTRAST = 1.25, WIDEST_STEP = 2.3, WIDEST_CELL = 4;

static bool are_equal(size_t count, const double *weights)
{
    for (size_t j = 1; j < count; j++)
        if (fabs(weights[j] - weights[0]) > SAME_WEIGHT * weights[0])
            return false;
    return true;
}

static void weigh_ring(const irf_lattice *lattice, const irf_ring_pair *pair, irf_sample_ring *ring,
                       const double *weights, double *cells)
{
    const irf_parallel *members = &ring->members;
    const size_t length = (size_t)pair->length;
    if (pair->theta == 0 || members->count == 0) {
        long double total = 0;
        for (size_t j = 0; j < members->count; j++)
            total += weights ? weights[irf_member(&lattice->parallels, members, j)] : 1;
        ring->is_even = true;
        ring->weight = (double)total;
    } else if (ring->first_cell >= 0 && members->count == length &&
               (!weights || !lattice->parallels.order)) {
        ring->is_even = !weights || are_equal(length, weights + members->first);
        ring->weight = (double)length * (weights ? weights[members->first] : 1);
    } else if (members->count >= length) {
        memset(cells, 0, length * sizeof *cells);
        for (size_t j = 0; j < members->count; j++)
            cells[irf_cell(lattice, ring, pair->length, j)] +=
                weights ? weights[irf_member(&lattice->parallels, members, j)] : 1;
        ring->is_even = are_equal(length, cells);
        ring->weight = (double)length * cells[0];
    } else {
        ring->is_even = false;
    }
}

bool irf_lattice_weigh(irf_lattice *lattice, const double *weights)
{
    int longest = 0;
    for (size_t t = 0; t < lattice->pair_count; t++)
        longest = lattice->pairs[t].length > longest ? lattice->pairs[t].length : longest;
    double *cells = irf_allocate_uncleared((size_t)longest, sizeof(double));
    if (!cells)
        return false;
    for (size_t t = 0; t < lattice->pair_count; t++)
        for (int side = 0; side < 2; side++)
            weigh_ring(lattice, &lattice->pairs[t], &lattice->pairs[t].sides[side], weights, cells);
    irf_release(cells);
    return true;
}

bool irf_lattice_is_even(const irf_lattice *lattice)
{
    for (size_t t = 0; t < lattice->pair_count; t++)
        if (!lattice->pairs[t].sides[0].is_even || !lattice->pairs[t].sides[1].is_even)
            return false;
    return true;
}

bool irf_orders_are_uncoupled(const irf_lattice *lattice, int bandlimit)
{
    for (size_t t = 0; t < lattice->pair_count; t++)
        if (lattice->pairs[t].theta > 0 && lattice->pairs[t].length < 2 * bandlimit - 1)
            return false;
    return irf_lattice_is_even(lattice);
}

/* The colatitude of ring t, for -1 <= t <= pair_count: the ends are mirror images. */
static double colatitude(const irf_lattice *lattice, ptrdiff_t t)
{
    if (t < 0)
        return -lattice->pairs[0].theta;
    return (size_t)t < lattice->pair_count ? lattice->pairs[t].theta
                                           : M_PI - lattice->pairs[t - 1].theta;
}

double irf_widest_spacing(const irf_lattice *lattice)
{
    double widest = colatitude(lattice, 0);
    for (ptrdiff_t t = 1; t <= (ptrdiff_t)lattice->pair_count; t++)
        widest = fmax(widest, colatitude(lattice, t) - colatitude(lattice, t - 1));
    return widest;
}

bool irf_lattice_is_uniform(const irf_lattice *lattice, double scale, int bandlimit)
{
    if (!irf_lattice_is_even(lattice) || irf_widest_spacing(lattice) * bandlimit > WIDEST_STEP)
        return false;
    for (ptrdiff_t t = 0; t < (ptrdiff_t)lattice->pair_count; t++) {
        const irf_ring_pair *pair = &lattice->pairs[t];
        const double area = 2 * M_PI *
                            (cos((colatitude(lattice, t - 1) + pair->theta) / 2) -
                             cos((colatitude(lattice, t + 1) + pair->theta) / 2));
        double north = scale * pair->sides[0].weight, south = scale * pair->sides[1].weight;
        /* The equator is its own mirror image, and rules give a pole any share of its small cap. */
        if (M_PI_2 - pair->theta <= irf_lattice_tolerance(bandlimit))
            north = south = (north + south) / 2;
        const double least = pair->theta > 0 ? area / WEIGHT_CONTRAST : 0;
        if (fmin(north, south) < least || fmax(north, south) > WEIGHT_CONTRAST * area ||
            2 * M_PI * sin(pair->theta) * bandlimit > WIDEST_CELL * pair->length)
            return false;
    }
    return true;
}

/* For each pair: the recurrence of newton_step in area/quadrature.c, and the weights that even and
 * odd degrees take. */
typedef struct pair_sums {
    double *drop, *value, *change, *weights[2];
} pair_sums;

/* Moves from degree l - 1 to l, and returns the weighted sum of P_l. */
static double next_integral(const pair_sums *s, size_t count, int l)
{
    const double kept = (l - 1.0) / l, *restrict weights = s->weights[l % 2];
    double *restrict value = s->value, *restrict change = s->change, sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t t = 0; t < count; t++) {
        change[t] = kept * change[t] - (1 + kept) * s->drop[t] * value[t];
        value[t] += change[t];
        sum += weights[t] * value[t];
    }
    return sum;
}

bool irf_check_quadrature(const irf_lattice *lattice, int bandlimit, bool *is_exact)
{
    const size_t count = lattice->pair_count;
    double *storage = irf_allocate(count, 5 * sizeof(double)), total = 0;
    if (!storage)
        return false;
    const pair_sums s = {
        storage, storage + count, storage + 2 * count, {storage + 3 * count, storage + 4 * count}};
    for (size_t t = 0; t < count; t++) {
        const irf_ring_pair *pair = &lattice->pairs[t];
        s.drop[t] = 2 * pow(sin(pair->theta / 2), 2);
        s.value[t] = 1;
        s.weights[0][t] = pair->sides[0].weight + pair->sides[1].weight;
        s.weights[1][t] = pair->sides[0].weight - pair->sides[1].weight;
        total += s.weights[0][t];
    }
    /* The error of a constant's coefficient at degree l. Rounding the colatitudes leaves about l
     * units in the last place. */
    const double allowed = DBL_EPSILON * (2 * bandlimit + 16) * total;
    *is_exact = total > 0;
    for (int l = 1; l < 2 * bandlimit - 1 && *is_exact; l++)
        *is_exact = fabs(next_integral(&s, count, l)) * sqrt(2 * l + 1) <= allowed;
    irf_release(storage);
    return true;
}
