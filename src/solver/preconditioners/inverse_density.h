/* The normal matrix multiplies a signal by the density of the samples. Dividing by that density,
 * smoothed to the signal's own resolution, nearly undoes it. The division need not be exact, so it
 * runs on fewer rings and longitudes than the matrix does. */
#ifndef IRF_SOLVER_PRECONDITIONERS_INVERSE_DENSITY_H
#define IRF_SOLVER_PRECONDITIONERS_INVERSE_DENSITY_H

/* The greatest smoothed density over the least, for the state that irf_inverse_density made. */
double irf_density_contrast(const void *state);

#endif
