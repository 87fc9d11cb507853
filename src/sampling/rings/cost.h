/* Whether a lattice is worth using. */
#ifndef IRF_SAMPLING_RINGS_COST_H
#define IRF_SAMPLING_RINGS_COST_H

#include "sampling/rings/lattice.h"

/* Whether a fit on the lattice, which has been weighed, should be quicker than one that treats its
 * points as scattered. */
bool irf_lattice_pays(const irf_lattice *lattice, size_t point_count, int bandlimit);

#endif
