/* The density of the samples' weight, whose mean is 1. The ring weights hold its harmonics up to
 * degree 2L - 2, and all of them matter: cut at L, it rings, and the iterations do not fall. */
#ifndef IRF_SOLVER_PRECONDITIONERS_DENSITY_H
#define IRF_SOLVER_PRECONDITIONERS_DENSITY_H

#include "engines/rings/rings.h"

/* Start from {0}. */
typedef struct irf_density {
    irf_recurrence recurrence;
    double *coefficients;
    double negligible; /* as they were found */
} irf_density;

void irf_density_release(irf_density *density);

/* The density's degrees below `band`, each times filter[l], on the evenly spaced rings of `field`,
 * which has `band` orders. Values of P_lm below `negligible` count as 0. False if memory runs out.
 */
bool irf_smooth_density(irf_density *density, const irf_rings *rings, int band,
                        const double *filter, double negligible, irf_field *field);

#endif
