/* The sparse map from a basis to scalar fields. Each component of a signal, times sin^spin(theta),
 * is a scalar field of band-limit L + spin, and the map to it keeps the order. */
#ifndef IRF_BASIS_SCALAR_MAP_H
#define IRF_BASIS_SCALAR_MAP_H

#include "basis/basis.h"
#include "harmonics/legendre.h"

typedef struct irf_scalar_map {
    const irf_basis *basis;
    irf_recurrence recurrence; /* of the scalar fields */
    double *taps; /* for each order and tap, a value for each degree; NULL for the identity */
} irf_scalar_map;

/* Keeps `basis`. False if memory runs out; release it either way. */
bool irf_scalar_map_create(irf_scalar_map *map, const irf_basis *basis, int threads);
void irf_scalar_map_release(irf_scalar_map *map);

/* Tap k of order m, for the degrees from m on. */
const double *irf_scalar_map_taps(const irf_scalar_map *map, int m, int k);

/* In what follows, `sets` has the span's halves for one set and then the next: half h of set j
 * stands at (2 j + h) stride. `scalar` has one component's two halves, `stride` apart, of
 * degrees + spin values. */
void irf_map_to_scalar(const irf_scalar_map *map, irf_order_span span, int component,
                       const double *sets, double *scalar);

/* Adds the adjoint to `sets`. */
void irf_map_from_scalar(const irf_scalar_map *map, irf_order_span span, int component,
                         const double *scalar, double *sets);

/* Half `half` of a component takes, times X and this sign, the other half of the other set. */
static inline double irf_cross_sign(int component, int half)
{
    return component == half ? 1 : -1;
}

#endif
