/* The low orders on the rings nearest the poles. There, dividing a scalar field by sin^spin(theta)
 * would cost up to seven digits, so the basis's own functions are tabulated and summed. */
#ifndef IRF_BASIS_POLAR_CAP_H
#define IRF_BASIS_POLAR_CAP_H

#include "basis/basis.h"
#include "harmonics/legendre.h"

typedef struct irf_polar_cap {
    int bandlimit, spin, orders, groups;
    double *table; /* for each order, degree and function (W, X): a value for each pair of rings */
} irf_polar_cap;

/* For the degrees below `bandlimit`. It is empty for a scalar. False if memory runs out; release it
 * either way. */
bool irf_polar_cap_create(irf_polar_cap *cap, const irf_basis *basis, int bandlimit,
                          irf_ring_set rings, int threads);
void irf_polar_cap_release(irf_polar_cap *cap);

/* W (function 0) or X (1) on the cap's northern rings. */
const double *irf_polar_cap_values(const irf_polar_cap *cap, int function, int l, int m);

/* Add the cap's share to one component's row, and to `sets` (laid out as in scalar_map.h). */
void irf_polar_cap_synthesize(const irf_polar_cap *cap, irf_order_span span, int component,
                              const double *sets, double *row);
void irf_polar_cap_analyse(const irf_polar_cap *cap, irf_order_span span, int component,
                           const double *row, double *sets);

#endif
