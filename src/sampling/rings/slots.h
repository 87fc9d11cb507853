/* Where each of a lattice's pairs stands among a field's groups. */
#ifndef IRF_SAMPLING_RINGS_SLOTS_H
#define IRF_SAMPLING_RINGS_SLOTS_H

#include "harmonics/ring_set.h"
#include "sampling/rings/lattice.h"

/* IRF_GROUP slots for each group. One that only fills its group has no pair (NULL), and repeats the
 * next colatitude. */
typedef struct irf_slots {
    int groups;
    const irf_ring_pair **pairs;
    double *colatitudes;
} irf_slots;

int irf_lattice_groups(const irf_lattice *lattice, int bandlimit);

/* Keeps the lattice's pairs. False if memory runs out; release it either way. */
bool irf_slots_create(irf_slots *slots, const irf_lattice *lattice, int bandlimit);
void irf_slots_release(irf_slots *slots);

/* A walk down a group's orders takes steps too long for the processor to foresee. */
static inline void irf_prefetch_tile(const double *tile)
{
    for (int i = 0; i < IRF_TILE; i += 8)
        __builtin_prefetch(tile + i);
}

static inline irf_ring_set irf_rings_of(const irf_slots *slots)
{
    return (irf_ring_set){slots->groups, slots->colatitudes};
}

#endif
