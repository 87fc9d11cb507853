/* The ring engine. The sampling replaces the samples, exactly, by weights on rings:
 *
 *     (Y^H W Y)[lm, l'm'] = sum_t P_lm(theta_t) W_t(m - m') P_l'm'(theta_t),
 *
 * and likewise for each component of a field with spin. After that, nothing but moving values from
 * and to the samples depends on their number. */
#ifndef IRF_ENGINES_RINGS_RINGS_H
#define IRF_ENGINES_RINGS_RINGS_H

#include "basis/transform.h"
#include "engines/engine.h"
#include "harmonics/ring_product.h"
#include "sampling/rings/excess.h"

typedef struct irf_rings {
    const irf_design *design;
    irf_workers workers;
    irf_scalar_map map;
    irf_transform transform;
    irf_field work;
    /* Once prepared. */
    bool prepared;
    irf_ring_product product; /* with the ring weights, unless the sampling has its own */
    irf_transform single;     /* with no map where single precision would not pay */
    /* Where the product is quicker as the identity plus an excess; otherwise it has no groups. */
    irf_excess excess;
    irf_transform to_excess;
    irf_field excess_work;
} irf_rings;

static inline const irf_field *irf_ring_weights(const irf_rings *rings)
{
    return &rings->design->sampling->ring_weights;
}

/* Multiplies a field by the ring weights, in place and in the precision of `like`. */
void irf_rings_weigh(const irf_rings *rings, const irf_legendre *like, irf_field *field);

extern const irf_sweep_type irf_ring_sweep;

#endif
