#include "solver/trust/diagnosis/counts.h"

#include "base/memory.h"

#include <math.h>
#include <stdint.h>

/* Positions that round to the same multiple of this count as one. */
static const double QUANTUM = 1e-6;

/* Each gives points that count as one the same key; 0 for a point that does not count. */
typedef uint64_t key_function(double theta, double phi);

static uint64_t key_of(double x, double y, double z)
{
    /* 21 bits hold a coordinate between -1 and 1. */
    const uint64_t middle = UINT64_C(1) << 20;
    return (middle + (uint64_t)llround(x / QUANTUM)) << 42 |
           (middle + (uint64_t)llround(y / QUANTUM)) << 21 |
           (middle + (uint64_t)llround(z / QUANTUM));
}

static uint64_t unsigned_key_of(double x, double y, double z)
{
    const uint64_t key = key_of(x, y, z), opposite = key_of(-x, -y, -z);
    return key > opposite ? key : opposite;
}

static uint64_t direction_key(double theta, double phi)
{
    return key_of(sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta));
}

static uint64_t axis_key(double theta, double phi)
{
    return unsigned_key_of(sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta));
}

static uint64_t ring_key(double theta, double phi)
{
    (void)phi;
    return 1 + (uint64_t)llround(theta / QUANTUM);
}

static uint64_t meridian_key(double theta, double phi)
{
    return sin(theta) < QUANTUM ? 0 : unsigned_key_of(cos(phi), sin(phi), 0);
}

/* Among the points of positive weight, stopping at `enough`. False if memory runs out. */
static bool count_distinct(const irf_points *points, key_function *key_for, size_t enough,
                           size_t *count)
{
    const size_t slots = 2 * (enough < points->count ? enough : points->count) + 1;
    uint64_t *table = irf_allocate(slots, sizeof *table);
    *count = 0;
    for (size_t p = 0; table && p < points->count && *count < enough; p++) {
        if (points->weights && points->weights[p] == 0)
            continue;
        const uint64_t key = key_for(points->theta[p], points->phi[p]);
        size_t slot = (key * UINT64_C(0x9e3779b97f4a7c15) >> 16) % slots;
        while (table[slot] && table[slot] != key)
            slot = (slot + 1) % slots;
        *count += table[slot] != key;
        table[slot] = key;
    }
    const bool allocated = table != NULL;
    irf_release(table);
    return allocated;
}

/* What the degrees so far ask of the points. */
typedef struct demand {
    size_t unknowns[2]; /* by the parity of a function under inversion */
    size_t zonal, orders;
} demand;

static void add_degree(demand *d, const irf_basis *basis, int l)
{
    const size_t orders = (size_t)(l < basis->orders ? l + 1 : basis->orders);
    for (int set = 0; set < basis->components; set++) {
        if (!irf_basis_holds(basis, set, l, 0))
            continue;
        d->unknowns[(l + set) % 2] += 2 * orders - 1;
        d->zonal++;
        d->orders = orders;
    }
}

/* An axis gives one value to the even functions and one to the odd. The product of the planes of n
 * great circles has degree n and is 0 on them all. */
static size_t needed_for(irf_cause cause, const demand *d, size_t components)
{
    const size_t even = d->unknowns[0], odd = d->unknowns[1];
    if (cause == IRF_CAUSE_MERIDIANS)
        return d->orders > 1 ? d->orders : 0;
    const size_t values = cause == IRF_CAUSE_RINGS            ? d->zonal
                          : cause == IRF_CAUSE_OPPOSITE_PAIRS ? (even > odd ? even : odd)
                                                              : even + odd;
    return (values + components - 1) / components;
}

static int highest_allowed(irf_cause cause, const irf_basis *basis, size_t found)
{
    demand d = {0};
    for (int l = 0; l < basis->bandlimit; l++) {
        add_degree(&d, basis, l);
        if (needed_for(cause, &d, (size_t)basis->components) > found)
            return l;
    }
    return basis->bandlimit;
}

bool irf_find_shortage(const irf_design *design, irf_shortage *shortage)
{
    static key_function *const keys[] = {[IRF_CAUSE_DIRECTIONS] = direction_key,
                                         [IRF_CAUSE_OPPOSITE_PAIRS] = axis_key,
                                         [IRF_CAUSE_RINGS] = ring_key,
                                         [IRF_CAUSE_MERIDIANS] = meridian_key};
    const irf_basis *basis = design->basis;
    const irf_points *points = &design->sampling->points;
    demand whole = {0};
    for (int l = 0; l < basis->bandlimit; l++)
        add_degree(&whole, basis, l);
    *shortage = (irf_shortage){.bandlimit = basis->bandlimit};
    size_t found[IRF_CAUSE_MERIDIANS + 1] = {[IRF_CAUSE_SAMPLES] = design->sampling->samples_used};
    const irf_cause last = points->count ? IRF_CAUSE_MERIDIANS : IRF_CAUSE_SAMPLES;
    for (irf_cause cause = IRF_CAUSE_SAMPLES; cause <= last; cause++) {
        const size_t needed = needed_for(cause, &whole, (size_t)basis->components),
                     enough = cause < IRF_CAUSE_RINGS ? 2 * basis->unknowns : needed;
        if (keys[cause] && !count_distinct(points, keys[cause], enough, &found[cause]))
            return false;
        const int allowed = highest_allowed(cause, basis, found[cause]);
        if (allowed < shortage->bandlimit)
            *shortage = (irf_shortage){cause, found[cause], needed, allowed, false};
    }
    shortage->in_pairs = 10 * found[IRF_CAUSE_OPPOSITE_PAIRS] < 6 * found[IRF_CAUSE_DIRECTIONS];
    return true;
}
