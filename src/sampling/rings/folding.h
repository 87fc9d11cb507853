/* The ring weights, and the product with them, where each ring's cells have one weight. */
#ifndef IRF_SAMPLING_RINGS_FOLDING_H
#define IRF_SAMPLING_RINGS_FOLDING_H

#include "sampling/rings/slots.h"

typedef struct irf_even_rings {
    const irf_slots *slots;
    double scale; /* of their weights */
    int threads;
    bool is_excess; /* see excess.h */
} irf_even_rings;

/* Writes W, for all of the field's orders. */
void irf_weigh_even_rings(irf_even_rings rings, irf_field *weights);

/* In place. Each group's orders from group_orders[group] on count as 0, and are left as they are.
 */
void irf_multiply_even_rings(irf_even_rings rings, const int *group_orders, irf_field *field);

#endif
