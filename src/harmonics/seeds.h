/* Where each recurrence begins. P_mm holds sin^m(theta), which underflows long before P_lm is
 * negligible for all l. So the first steps are taken once, here, with a separate exponent, and the
 * kernels start from values that need none. */
#ifndef IRF_HARMONICS_SEEDS_H
#define IRF_HARMONICS_SEEDS_H

#include "harmonics/legendre.h"

/* One step for a group, in plain C. `q` holds the previous values and then the current ones. */
static inline void irf_advance_group(const irf_step *step, int zone, const double *restrict u,
                                     double *restrict q)
{
    const double slope = step->slope, offset = step->offset[zone];
    for (int t = 0; t < IRF_GROUP; t++) {
        const double next = (slope * u[t] + offset) * q[IRF_GROUP + t] - q[t];
        q[t] = q[IRF_GROUP + t];
        q[IRF_GROUP + t] = next;
    }
}

/* Fills in all that `legendre` holds for one group. */
void irf_seed_group(irf_legendre *legendre, int group);

#endif
