/* The normal matrix multiplies a signal by the density of the samples. Dividing by that density,
 * smoothed to the signal's own resolution, nearly undoes it. */
#ifndef IRF_SOLVER_PRECONDITIONERS_INVERSE_DENSITY_H
#define IRF_SOLVER_PRECONDITIONERS_INVERSE_DENSITY_H

typedef struct irf_density_survey {
    double least, greatest;         /* of the smoothed density, whose mean is 1 */
    double empty_bands, other_gaps; /* shares of the sphere: whole latitudes, and the rest */
} irf_density_survey;

/* The holes among random points add up to less than this share. */
#define IRF_NOTABLE_GAPS 1e-3

/* For the state that irf_inverse_density made. */
irf_density_survey irf_survey_density(const void *state);

#endif
