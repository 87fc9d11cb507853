/* The ring engine. A product P_lm P_l'm' is a trigonometric polynomial in theta of degree below
 * 2L - 1, so one non-uniform FFT of the weights replaces the samples, exactly, by 2L rings:
 *
 *     (Y^H W Y)[lm, l'm'] = sum_t P_lm(theta_t) W_t(m - m') P_l'm'(theta_t).
 *
 * After that, nothing but moving values from and to the samples depends on their number. */
#ifndef IRF_ENGINES_RINGS_RINGS_H
#define IRF_ENGINES_RINGS_RINGS_H

#include "engines/engine.h"
#include "harmonics/nufft.h"
#include "harmonics/ring_product.h"

typedef struct irf_rings {
    irf_window window;
    const irf_sampling *sampling;
    irf_recurrence recurrence;
    irf_legendre legendre;
    irf_tiles tiles;
    irf_nufft nufft;
    irf_field work;
    /* Once prepared: W_t(d) for 0 <= d < 2L - 1, and the product with it. */
    bool prepared;
    irf_field weights;
    irf_ring_product product;
    irf_legendre rough; /* in single precision; of no groups where that would not pay */
} irf_rings;

extern const irf_sweep_type irf_ring_sweep;

#endif
