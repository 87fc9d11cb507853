/* The dense engine holds Y itself: O(M L^2) memory, and as much time for each product. */
#ifndef IRF_ENGINES_DENSE_DENSE_H
#define IRF_ENGINES_DENSE_DENSE_H

#include "engines/engine.h"

typedef struct irf_dense {
    const irf_design *design;
    double *matrix; /* for each component and point, the basis's functions */
    double *values; /* one column, scratch */
} irf_dense;

extern const irf_sweep_type irf_dense_sweep;

#endif
