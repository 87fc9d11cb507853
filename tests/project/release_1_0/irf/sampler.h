/* Sampling schemes, by name. */
#ifndef IRF_SAMPLER_H
#define IRF_SAMPLER_H

#include <irf/common.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Start from IRF_SAMPLER_OPTIONS_INIT. Later releases add fields only at the end. */
typedef struct irf_sampler_options {
    size_t size;        /* sizeof(irf_sampler_options) */
    uint64_t seed;      /* for "random" */
    double inclination; /* for "orbit", in radians; 0 means 89 degrees */
    int bandlimit; /* for "optimal": its number of rings; 0 means the square root of the count */
} irf_sampler_options;

/* clang-format off */
#define IRF_SAMPLER_OPTIONS_INIT {sizeof(irf_sampler_options), 0, 0, 0}
/* clang-format on */

/* The name and one-line description of sampler 0, 1, ..., in static storage; NULL past the last. */
IRF_API const char *irf_sampler_name(size_t index);
IRF_API const char *irf_sampler_description(size_t index);

/* Sets `count` to the number of points nearest `wanted` that the scheme can give. `options` may be
 * NULL. Returns IRF_OK or IRF_INVALID. */
IRF_API irf_status irf_sampler_nearest_count(const char *name, size_t wanted,
                                             const irf_sampler_options *options, size_t *count,
                                             irf_error *error);

/* Writes `count` points, theta in [0, pi] and phi in [0, 2 pi). `count` must be one that
 * irf_sampler_nearest_count gives. Returns IRF_OK, IRF_INVALID, IRF_TOO_LARGE or IRF_NO_MEMORY. */
IRF_API irf_status irf_sample(const char *name, size_t count, const irf_sampler_options *options,
                              double *theta, double *phi, irf_error *error);

#ifdef __cplusplus
}
#endif
#endif
