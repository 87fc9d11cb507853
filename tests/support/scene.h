/* Seeded points and signals for the library's tests. All of it lasts until release_scenes, which
 * suits cmocka as a group's teardown. */
#ifndef IRF_TESTS_SCENE_H
#define IRF_TESTS_SCENE_H

#include "support/test.h"

#include <complex.h>
#include <irf/irf.h>

/* Zeroed. */
void *scene_array(size_t count, size_t item_size);
int release_scenes(void **state);

typedef enum scene_kind {
    SCENE_RANDOM,
    SCENE_CLUSTERED, /* three quarters of the points within 0.5 radians of one place */
    SCENE_WEIGHTED,  /* weights from 0.1 to 10, and every eleventh 0 */
    SCENE_POLES,     /* both poles, twice, and longitudes at and beyond the ends of their range */
    SCENE_KINDS
} scene_kind;

irf_points scene_points(scene_kind kind, size_t count, uint64_t seed);

/* `inclination` is in degrees, for "orbit". */
irf_points sampled_points(const char *sampler, size_t count, double inclination);

/* Uniform in [-1, 1], in each part. */
double *random_reals(size_t count, uint64_t seed);
irf_complex *random_complexes(size_t count, uint64_t seed);

/* Those of a real signal. */
irf_complex *random_real_coefficients(int bandlimit, uint64_t seed);

/* NaN if any is. */
double largest_difference(size_t count, const irf_complex *a, const irf_complex *b);
double largest_real_difference(size_t count, const double *a, const double *b);

/* One plan, one fit. Each requires IRF_OK; `report` may be NULL. */
irf_complex *fit_complex(int bandlimit, const irf_points *points, const irf_options *options,
                         const irf_complex *values, irf_report *report);
irf_complex *fit_real(int bandlimit, const irf_points *points, const irf_options *options,
                      const double *values, irf_report *report);
double *synthesize_real(int bandlimit, const irf_points *points, const irf_complex *coefficients);

#endif
