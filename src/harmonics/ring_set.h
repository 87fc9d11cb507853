/* The latitudes of a field's rings: pairs of a northern ring and its mirror image, from the pole to
 * the equator, in groups of IRF_GROUP. */
#ifndef IRF_HARMONICS_RING_SET_H
#define IRF_HARMONICS_RING_SET_H

#include "harmonics/field.h"

typedef struct irf_ring_set {
    int groups;
    /* Of each northern ring, rising from 0 to pi / 2; borrowed. NULL stands for P evenly spaced
     * pairs, at pi (t + 1/2) / 2P. */
    const double *colatitudes;
} irf_ring_set;

static inline long double irf_ring_colatitude(irf_ring_set rings, int pair)
{
    const long double pi = 3.14159265358979323846264338327950288L;
    return rings.colatitudes ? rings.colatitudes[pair]
                             : pi * (pair + 0.5L) / (2.0L * IRF_GROUP * rings.groups);
}

/* The groups that begin nearer the pole than this colatitude. */
static inline int irf_groups_within(irf_ring_set rings, double colatitude)
{
    int groups = 0;
    while (groups < rings.groups && irf_ring_colatitude(rings, groups * IRF_GROUP) < colatitude)
        groups++;
    return groups;
}

#endif
