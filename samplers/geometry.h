/* Constructions that several schemes share. */
#ifndef IRF_SAMPLERS_GEOMETRY_H
#define IRF_SAMPLERS_GEOMETRY_H

#include <stddef.h>

/* Writes `count` equally spaced points at one colatitude, the first `shift` spacings east of 0.
 * Returns `count`. */
size_t irf_place_ring(double colatitude, size_t count, double shift, double *theta, double *phi);

/* pi (2t + 1) / (2N - 1) for t < N: ring t of N, the last of which is exactly the south pole. */
double irf_equiangular_colatitude(size_t ring, size_t ring_count);

/* The same longitude in [0, 2 pi). */
double irf_wrap_longitude(double phi);

#endif
