/* Multiplication of a field by the ring weights, where each ring's cells have one weight. */
#ifndef IRF_SAMPLING_RINGS_FOLDING_H
#define IRF_SAMPLING_RINGS_FOLDING_H

#include "sampling/rings/spectra.h"

/* In place, with `scale` times the weights of a lattice that is even. Each group's orders from
 * group_orders[group] on count as 0, and are left as they are. */
void irf_multiply_even_rings(const irf_ring_spectra *spectra, double scale, const int *group_orders,
                             irf_field *field);

#endif
