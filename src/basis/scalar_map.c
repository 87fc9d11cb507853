#include "basis/scalar_map.h"

#include "base/memory.h"

#include <string.h>

static size_t taps_offset(const irf_basis *basis, int m, int k)
{
    const size_t before = (size_t)m * (size_t)(2 * basis->bandlimit - m + 1) / 2;
    return (2 * (size_t)basis->spin + 1) * before + (size_t)k * (size_t)(basis->bandlimit - m);
}

static void fill_taps(const irf_scalar_map *map, int m)
{
    const irf_basis *basis = map->basis;
    for (int l = m; l < basis->bandlimit; l++) {
        double taps[2 * IRF_MAX_SPIN + 1] = {0};
        if (l >= basis->spin)
            basis->type->taps(l, m, taps);
        for (int k = 0; k <= 2 * basis->spin; k++)
            map->taps[taps_offset(basis, m, k) + l - m] = taps[k];
    }
}

bool irf_scalar_map_create(irf_scalar_map *map, const irf_basis *basis, int threads)
{
    *map = (irf_scalar_map){.basis = basis};
    if (!irf_recurrence_create(&map->recurrence, basis->bandlimit + basis->spin, threads))
        return false;
    if (!basis->type->taps)
        return true;
    map->taps = irf_allocate_uncleared(taps_offset(basis, basis->bandlimit, 0), sizeof(double));
    if (!map->taps)
        return false;
#pragma omp parallel for schedule(dynamic, 8) num_threads(threads)
    for (int m = 0; m < basis->bandlimit; m++)
        fill_taps(map, m);
    return true;
}

void irf_scalar_map_release(irf_scalar_map *map)
{
    irf_recurrence_release(&map->recurrence);
    irf_release(map->taps);
    *map = (irf_scalar_map){0};
}

const double *irf_scalar_map_taps(const irf_scalar_map *map, int m, int k)
{
    return map->taps + taps_offset(map->basis, m, k);
}

static void add_products(int count, double sign, const double *restrict taps,
                         const double *restrict from, double *restrict to)
{
    for (int j = 0; j < count; j++)
        to[j] += sign * taps[j] * from[j];
}

/* Where, among the sets, tap k finds its values; and their sign. */
static ptrdiff_t source_of(irf_order_span span, int component, int half, int k, double *sign)
{
    *sign = k % 2 ? irf_cross_sign(component, half) : 1;
    return (k % 2 ? 3 - 2 * component - half : 2 * component + half) * span.stride;
}

/* The first l - m from which tap k reaches a degree that the order has. */
static int first_degree(int spin, int k)
{
    return k < spin ? spin - k : 0;
}

/* X is 0 in order 0, which has no sines for it to take. */
static int tap_step(int m)
{
    return m == 0 ? 2 : 1;
}

void irf_map_to_scalar(const irf_scalar_map *map, irf_order_span span, int component,
                       const double *sets, double *scalar)
{
    const int spin = map->basis->spin;
    for (int half = 0; half < irf_halves(span.m); half++, scalar += span.stride) {
        memset(scalar, 0, (size_t)(span.degrees + spin) * sizeof *scalar);
        for (int k = 0; k <= 2 * spin; k += tap_step(span.m)) {
            double sign = 1;
            const double *from = sets + source_of(span, component, half, k, &sign);
            const int j = first_degree(spin, k);
            add_products(span.degrees - j, sign, irf_scalar_map_taps(map, span.m, k) + j, from + j,
                         scalar + j + k - spin);
        }
    }
}

void irf_map_from_scalar(const irf_scalar_map *map, irf_order_span span, int component,
                         const double *scalar, double *sets)
{
    const int spin = map->basis->spin;
    for (int half = 0; half < irf_halves(span.m); half++, scalar += span.stride) {
        for (int k = 0; k <= 2 * spin; k += tap_step(span.m)) {
            double sign = 1;
            double *to = sets + source_of(span, component, half, k, &sign);
            const int j = first_degree(spin, k);
            add_products(span.degrees - j, sign, irf_scalar_map_taps(map, span.m, k) + j,
                         scalar + j + k - spin, to + j);
        }
    }
}
