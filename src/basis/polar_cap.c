#include "basis/polar_cap.h"

#include "base/memory.h"
#include "basis/scalar_map.h"

#include <irf/harmonics.h>
#include <math.h>

/* Order m is negligible within m / L of a pole, and its error there falls as m^-2.5. */
enum { CAP_ORDERS = 6 };

static size_t offset_of(const irf_polar_cap *cap, int function, int l, int m)
{
    return (2 * ((size_t)m * cap->bandlimit + l) + function) * cap->groups * IRF_GROUP;
}

static void fill_ring(const irf_polar_cap *cap, const irf_basis *basis, double theta, int pair)
{
    double values[IRF_MAX_COMPONENTS * IRF_MAX_BANDLIMIT];
    for (int m = 0; m < cap->orders; m++) {
        const double *value = values;
        basis->type->functions(basis->spin, cap->bandlimit, m, theta, values);
        for (int function = 0; function < 2; function++)
            for (int l = m; l < cap->bandlimit; l++)
                cap->table[offset_of(cap, function, l, m) + pair] = *value++;
    }
}

bool irf_polar_cap_create(irf_polar_cap *cap, const irf_basis *basis, int bandlimit,
                          irf_ring_set rings, int threads)
{
    *cap = (irf_polar_cap){.bandlimit = bandlimit, .spin = basis->spin};
    if (basis->spin == 0)
        return true;
    cap->orders = bandlimit < CAP_ORDERS ? bandlimit : CAP_ORDERS;
    cap->groups = irf_groups_within(rings, fmin(0.3, 16.0 / bandlimit));
    cap->table = irf_allocate_uncleared(offset_of(cap, 0, 0, cap->orders), sizeof(double));
    if (!cap->table)
        return false;
#pragma omp parallel for num_threads(threads)
    for (int pair = 0; pair < cap->groups * IRF_GROUP; pair++)
        fill_ring(cap, basis, (double)irf_ring_colatitude(rings, pair), pair);
    return true;
}

void irf_polar_cap_release(irf_polar_cap *cap)
{
    irf_release(cap->table);
    *cap = (irf_polar_cap){0};
}

const double *irf_polar_cap_values(const irf_polar_cap *cap, int function, int l, int m)
{
    return cap->table + offset_of(cap, function, l, m);
}

/* One of the sums that make a half of a component: a function against a half of a set. */
typedef struct term {
    const double *values; /* the function at degree m, on one group */
    ptrdiff_t step;       /* to the next degree's */
    ptrdiff_t source;     /* among the sets */
    double north, south;  /* factors; that of the south is at degree m, and alternates in sign */
} term;

static term term_of(const irf_polar_cap *cap, irf_order_span span, int component, int half,
                    int function, int group)
{
    const double sign = function ? irf_cross_sign(component, half) : 1;
    return (term){irf_polar_cap_values(cap, function, span.m, span.m) +
                      (ptrdiff_t)group * IRF_GROUP,
                  (ptrdiff_t)offset_of(cap, 0, 1, 0),
                  (function ? 3 - 2 * component - half : 2 * component + half) * span.stride, sign,
                  (cap->spin + function) % 2 ? -sign : sign};
}

static void synthesize_term(term sum, int degrees, double norm, const double *sets, double *north)
{
    for (int parity = 0; parity < 2; parity++) {
        double totals[IRF_GROUP] = {0};
        for (ptrdiff_t j = parity; j < degrees; j += 2)
            for (int t = 0; t < IRF_GROUP; t++)
                totals[t] += sets[sum.source + j] * sum.values[j * sum.step + t];
        for (int t = 0; t < IRF_GROUP; t++) {
            north[t] += norm * sum.north * totals[t];
            north[IRF_SOUTH_RE + t] += (parity ? -norm : norm) * sum.south * totals[t];
        }
    }
}

static void analyse_term(term sum, int degrees, double norm, const double *north, double *sets)
{
    for (int parity = 0; parity < 2; parity++) {
        double folded[IRF_GROUP];
        for (int t = 0; t < IRF_GROUP; t++)
            folded[t] = norm * (sum.north * north[t] +
                                (parity ? -sum.south : sum.south) * north[IRF_SOUTH_RE + t]);
        for (ptrdiff_t j = parity; j < degrees; j += 2) {
            double total = 0;
#pragma omp simd reduction(+ : total)
            for (int t = 0; t < IRF_GROUP; t++)
                total += folded[t] * sum.values[j * sum.step + t];
            sets[sum.source + j] += total;
        }
    }
}

/* In both, order 0 has neither sines nor X. */
void irf_polar_cap_synthesize(const irf_polar_cap *cap, irf_order_span span, int component,
                              const double *sets, double *row)
{
    const int halves = irf_halves(span.m);
    for (int group = 0; span.m < cap->orders && group < cap->groups; group++, row += IRF_TILE)
        for (int half = 0; half < halves; half++)
            for (int function = 0; function < halves; function++)
                synthesize_term(term_of(cap, span, component, half, function, group), span.degrees,
                                span.m ? M_SQRT1_2 : 1, sets,
                                row + (half ? IRF_NORTH_IM : IRF_NORTH_RE));
}

void irf_polar_cap_analyse(const irf_polar_cap *cap, irf_order_span span, int component,
                           const double *row, double *sets)
{
    const int halves = irf_halves(span.m);
    for (int group = 0; span.m < cap->orders && group < cap->groups; group++, row += IRF_TILE)
        for (int half = 0; half < halves; half++)
            for (int function = 0; function < halves; function++)
                analyse_term(term_of(cap, span, component, half, function, group), span.degrees,
                             span.m ? M_SQRT2 : 1, row + (half ? IRF_NORTH_IM : IRF_NORTH_RE),
                             sets);
}
