/* Where each of a lattice's pairs stands among a field's groups. */
#ifndef IRF_SAMPLING_RINGS_SLOTS_H
#define IRF_SAMPLING_RINGS_SLOTS_H

#include "harmonics/field.h"
#include "sampling/rings/lattice.h"

int irf_lattice_groups(const irf_lattice *lattice, int bandlimit);

/* Writes IRF_GROUP pairs and colatitudes for each group. A slot that only fills its group has no
 * pair (NULL), and repeats the next colatitude. */
void irf_place_pairs(const irf_lattice *lattice, int bandlimit, const irf_ring_pair **pairs,
                     double *colatitudes);

#endif
