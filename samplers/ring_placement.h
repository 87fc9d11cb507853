/* Where the optimal-dimensionality scheme puts its rings. */
#ifndef IRF_SAMPLERS_RING_PLACEMENT_H
#define IRF_SAMPLERS_RING_PLACEMENT_H

#include <irf/common.h>

enum { IRF_MAX_PLACED_RINGS = 256 };

/* Writes the colatitudes of rings 0 to L - 1. Returns IRF_OK, IRF_NO_MEMORY or IRF_INVALID. */
irf_status irf_place_optimal_rings(int bandlimit, double *colatitudes, irf_error *error);

#endif
