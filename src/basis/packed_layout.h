/* The fitted coefficients alone, by set, degree and order, in a real convention. */
#ifndef IRF_BASIS_PACKED_LAYOUT_H
#define IRF_BASIS_PACKED_LAYOUT_H

#include "basis/basis.h"

#include <irf/real.h>

/* Packed value i is factors[i] times the coefficient at positions[i]. */
typedef struct irf_packed_layout {
    size_t count, length;
    size_t *positions;
    double *factors;
} irf_packed_layout;

/* The convention is valid. False if memory runs out; release it either way. */
bool irf_packed_layout_create(irf_packed_layout *layout, const irf_basis *basis,
                              irf_real_convention convention);
void irf_packed_layout_release(irf_packed_layout *layout);

void irf_to_packed(const irf_packed_layout *layout, const double *coefficients, double *packed);

/* The inverse, which writes zeros for what is not fitted. */
void irf_from_packed(const irf_packed_layout *layout, const double *packed, double *coefficients);

#endif
