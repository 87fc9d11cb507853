/* A few rings that stand for Y^T W Y less a multiple of the identity, on a lattice that is nearly a
 * quadrature rule. */
#ifndef IRF_SAMPLING_RINGS_EXCESS_H
#define IRF_SAMPLING_RINGS_EXCESS_H

#include "sampling/rings/slots.h"

/* Start from {0}. */
typedef struct irf_excess {
    double level; /* that multiple, which is near 1 */
    /* A pair of IRF_ENDLESS_RING cells scales each order by its weights. Any other is one of the
     * lattice's, and stands for its aliases alone. */
    irf_ring_pair *pairs;
    irf_slots slots; /* with no groups where they would save too little */
} irf_excess;

/* For `scale` times the weights of a lattice that is uniform. False if memory runs out; release it
 * either way. */
bool irf_excess_create(irf_excess *excess, const irf_lattice *lattice, double scale, int bandlimit);
void irf_excess_release(irf_excess *excess);

#endif
