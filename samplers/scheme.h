/* What a sampling scheme provides. A new one is a file, a line here and a row in schemes.c. */
#ifndef IRF_SAMPLERS_SCHEME_H
#define IRF_SAMPLERS_SCHEME_H

#include <irf/sampler.h>

/* A scheme is a family of point sets, numbered by a resolution of 1, 2, ... */
typedef struct irf_scheme {
    const char *name;
    const char *description;
    /* The number of points, which rises with the resolution. NULL if it is the resolution. */
    size_t (*count)(size_t resolution, const irf_sampler_options *options);
    irf_status (*place)(size_t resolution, const irf_sampler_options *options, double *theta,
                        double *phi, irf_error *error);
} irf_scheme;

extern const irf_scheme irf_scheme_equiangular;
extern const irf_scheme irf_scheme_healpix;
extern const irf_scheme irf_scheme_optimal;
extern const irf_scheme irf_scheme_random;
extern const irf_scheme irf_scheme_gauss;
extern const irf_scheme irf_scheme_fibonacci;
extern const irf_scheme irf_scheme_orbit;

#endif
