/* What one field looks like at the points of a map: the pixels, or as many samples as can be seen.
 */
#ifndef IRF_PLOT_PICTURE_H
#define IRF_PLOT_PICTURE_H

#include "io/coefficients/coefficients.h"
#include "io/samples/samples.h"

/* All zeros holds nothing. Release it whatever comes back. */
typedef struct irf_picture {
    int height; /* in pixels; 0 for samples */
    size_t count;
    double *theta, *phi;
    double *values;  /* one component after another; of a complex signal, its magnitude */
    double *scratch; /* `count` more */
} irf_picture;

/* In these, `field` counts from 0, and the components of one field count once. */
irf_status irf_picture_of_samples(irf_picture *picture, const irf_samples *samples, size_t field,
                                  irf_error *error);
irf_status irf_picture_of_coefficients(irf_picture *picture, const irf_coefficients *coefficients,
                                       size_t field, irf_error *error);

/* Replaces the values by those of the coefficients. */
irf_status irf_picture_evaluate(irf_picture *picture, const irf_coefficients *coefficients,
                                size_t field, irf_error *error);

/* The standard deviation of each component, from the draws. */
irf_status irf_picture_of_errors(irf_picture *picture, const irf_coefficients *coefficients,
                                 size_t field, irf_error *error);

/* The values of a single component; or of a pair, its magnitude, which lasts until the next call.
 */
const double *irf_picture_values(irf_picture *picture, size_t first, size_t component_count);

static inline irf_points irf_picture_points(const irf_picture *picture)
{
    return (irf_points){picture->count, picture->theta, picture->phi, NULL};
}

void irf_picture_release(irf_picture *picture);

#endif
