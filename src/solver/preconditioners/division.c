#include "solver/preconditioners/division.h"

#include "base/memory.h"

#include <math.h>

/* Fewer rings or longitudes cost iterations, and more save none. */
static const double RING_PAIRS_PER_DEGREE = 0.625;
enum { LONGITUDES_PER_ORDER = 3 };

double irf_division_bytes(int bandlimit)
{
    /* What the smoothing takes is less than the grid that the sampling has just released. */
    return 70.0 * bandlimit * bandlimit;
}

bool irf_division_create(irf_division *division, const irf_rings *rings, irf_density *density,
                         int bandlimit, const double *smoothing, irf_division_accuracy accuracy)
{
    const irf_basis *basis = rings->design->basis;
    const irf_ring_set own = {(int)ceil(RING_PAIRS_PER_DEGREE * bandlimit / IRF_GROUP), NULL};
    *division = (irf_division){
        .filter = irf_allocate((size_t)basis->components * basis->bandlimit, sizeof(double))};
    irf_field smoothed = {0};
    const bool allocated =
        division->filter && irf_field_create(&smoothed, 2 * bandlimit - 1, own.groups) &&
        irf_smooth_density(density, rings, smoothed.orders, smoothing, accuracy.density,
                           &smoothed) &&
        irf_transform_create(&division->transform, &rings->map, bandlimit, own, accuracy.transforms,
                             rings->workers) &&
        irf_ring_product_create(&division->product, &division->transform.legendre, &smoothed,
                                LONGITUDES_PER_ORDER);
    irf_field_release(&smoothed);
    return allocated && irf_field_create(&division->field, bandlimit, own.groups);
}

void irf_division_release(irf_division *division)
{
    irf_ring_product_release(&division->product);
    irf_transform_release(&division->transform);
    irf_field_release(&division->field);
    irf_release(division->filter);
    *division = (irf_division){0};
}

double irf_division_area(const irf_division *division, int pair)
{
    const int pairs = irf_division_pairs(division);
    return M_PI * M_PI / pairs * sin(M_PI * (pair + 0.5) / (2 * pairs));
}

void irf_divide(irf_division *division, const double *residual, bool adds, double *step)
{
    const irf_transform *transform = &division->transform;
    for (int component = 0; component < transform->map->basis->components; component++) {
        irf_transform_synthesize(transform, component, division->filter, residual,
                                 &division->field);
        irf_ring_product_apply(&division->product, &transform->legendre, &division->field);
        irf_transform_analyse(transform, component, division->filter, &division->field,
                              adds || component > 0, step);
    }
}
