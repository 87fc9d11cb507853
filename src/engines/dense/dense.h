/* The dense engine holds Y itself: O(M L^2) memory, and as much time for each product. */
#ifndef IRF_ENGINES_DENSE_DENSE_H
#define IRF_ENGINES_DENSE_DENSE_H

#include "engines/engine.h"

typedef struct irf_dense {
    const irf_sampling *sampling;
    double *basis;  /* for each point, the L^2 functions of the real form */
    double *values; /* M, scratch */
} irf_dense;

extern const irf_sweep_type irf_dense_sweep;

#endif
