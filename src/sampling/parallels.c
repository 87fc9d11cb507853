/* Colatitudes are counted in bins as wide as the tolerance, which a hash table holds. Bins that lie
 * together are then one parallel. A run of equal colatitudes costs one look-up. */
#include "sampling/parallels.h"

#include "base/memory.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct bin {
    int64_t key;
    double low, high;
    size_t count, first, last; /* of its points */
    size_t parallel;
} bin;

typedef struct histogram {
    double bins_per_radian;
    size_t count, limit;
    bin *bins;
    int slot_bits;
    uint32_t *slots; /* a bin's index plus 1, or 0 */
} histogram;

/* The bin of a colatitude, made for point p if it is new; NULL if there would be too many. */
static bin *bin_of(histogram *h, double theta, size_t p)
{
    const int64_t key = (int64_t)(theta * h->bins_per_radian);
    size_t slot = (uint64_t)key * UINT64_C(0x9e3779b97f4a7c15) >> (64 - h->slot_bits);
    for (; h->slots[slot]; slot = (slot + 1) & (((size_t)1 << h->slot_bits) - 1))
        if (h->bins[h->slots[slot] - 1].key == key)
            return &h->bins[h->slots[slot] - 1];
    if (h->count == h->limit)
        return NULL;
    h->bins[h->count] = (bin){.key = key, .low = theta, .high = theta, .first = p};
    h->slots[slot] = (uint32_t)++h->count;
    return &h->bins[h->count - 1];
}

static size_t end_of_run(const irf_points *points, size_t p)
{
    const double theta = points->theta[p];
    while (++p < points->count && points->theta[p] == theta)
        continue;
    return p;
}

static bool count_points(histogram *h, const irf_points *points)
{
    for (size_t p = 0, end; p < points->count; p = end) {
        const double theta = points->theta[p];
        bin *b = bin_of(h, theta, p);
        if (!b)
            return false;
        end = end_of_run(points, p);
        b->low = theta < b->low ? theta : b->low;
        b->high = theta > b->high ? theta : b->high;
        b->count += end - p;
        b->last = end - 1;
    }
    return true;
}

static int compare_bins(const void *a, const void *b)
{
    const int64_t x = ((const bin *)a)->key, y = ((const bin *)b)->key;
    return (x > y) - (x < y);
}

/* Joins sorted bins into parallels. Returns whether each one's points are consecutive. */
static bool join_bins(irf_parallels *parallels, histogram *h, const bin *sorted, double tolerance)
{
    bool is_consecutive = true;
    for (size_t i = 0; i < h->count;) {
        bin all = sorted[i];
        all.count = 0;
        for (; i < h->count && sorted[i].high - all.low <= 2 * tolerance; i++) {
            all.high = sorted[i].high;
            all.count += sorted[i].count;
            all.first = sorted[i].first < all.first ? sorted[i].first : all.first;
            all.last = sorted[i].last > all.last ? sorted[i].last : all.last;
            bin_of(h, sorted[i].low, 0)->parallel = parallels->count;
        }
        parallels->items[parallels->count++] =
            (irf_parallel){(all.low + all.high) / 2, all.first, all.count};
        is_consecutive = is_consecutive && all.last - all.first + 1 == all.count;
    }
    return is_consecutive;
}

static bool sort_points(irf_parallels *parallels, histogram *h, const irf_points *points)
{
    parallels->order = irf_allocate_uncleared(points->count, sizeof(size_t));
    if (!parallels->order)
        return false;
    for (size_t t = 0, first = 0; t < parallels->count; t++) {
        parallels->items[t].first = first;
        first += parallels->items[t].count;
        parallels->items[t].count = 0;
    }
    for (size_t p = 0; p < points->count;) {
        irf_parallel *parallel = &parallels->items[bin_of(h, points->theta[p], p)->parallel];
        for (const size_t end = end_of_run(points, p); p < end; p++)
            parallels->order[parallel->first + parallel->count++] = p;
    }
    return true;
}

static bool gather(irf_parallels *parallels, histogram *h, const irf_points *points,
                   double tolerance, size_t limit)
{
    bin *sorted = irf_duplicate(h->bins, h->count, sizeof(bin));
    parallels->items = irf_allocate(h->count, sizeof(irf_parallel));
    bool done = sorted && parallels->items;
    if (done) {
        qsort(sorted, h->count, sizeof(bin), compare_bins);
        const bool is_consecutive = join_bins(parallels, h, sorted, tolerance);
        if (parallels->count > limit)
            parallels->count = 0;
        else if (!is_consecutive)
            done = sort_points(parallels, h, points);
    }
    irf_release(sorted);
    return done;
}

bool irf_parallels_find(irf_parallels *parallels, const irf_points *points, double tolerance,
                        size_t limit)
{
    *parallels = (irf_parallels){0};
    /* A parallel may straddle the edge between two bins. */
    histogram h = {.bins_per_radian = 1 / tolerance, .limit = 2 * limit, .slot_bits = 1};
    while (((size_t)1 << h.slot_bits) < 2 * h.limit)
        h.slot_bits++;
    h.bins = irf_allocate_uncleared(h.limit, sizeof(bin));
    h.slots = irf_allocate((size_t)1 << h.slot_bits, sizeof(uint32_t));
    const bool done =
        h.bins && h.slots &&
        (!count_points(&h, points) || gather(parallels, &h, points, tolerance, limit));
    irf_release(h.bins);
    irf_release(h.slots);
    return done;
}

void irf_parallels_release(irf_parallels *parallels)
{
    irf_release(parallels->items);
    irf_release(parallels->order);
    *parallels = (irf_parallels){0};
}

size_t irf_parallel_limit(size_t point_count)
{
    const size_t generous = (size_t)(8 * sqrt((double)point_count)), third = point_count / 3 + 1;
    return generous < third ? generous : third;
}

bool irf_repeats_longitudes(const irf_parallels *parallels, size_t t, const double *phi)
{
    const irf_parallel *here = &parallels->items[t];
    if (t == 0 || here[-1].count != here->count)
        return false;
    for (size_t j = 0; j < here->count; j++)
        if (phi[irf_member(parallels, here, j)] != phi[irf_member(parallels, here - 1, j)])
            return false;
    return true;
}
