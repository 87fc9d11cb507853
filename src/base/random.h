/* Seeded random numbers: GSL's Mersenne twister, held in the caller's storage so that making one
 * cannot fail (gsl_rng_alloc aborts when it does). */
#ifndef IRF_BASE_RANDOM_H
#define IRF_BASE_RANDOM_H

#include <gsl/gsl_rng.h>
#include <stdint.h>

typedef struct irf_random {
    gsl_rng generator; /* points into `state`: do not copy the struct */
    unsigned long state[640];
} irf_random;

/* Each (seed, stream) starts its own sequence, so points and signals can share a seed. Stream 0 is
 * the random sampler's. */
void irf_random_seed(irf_random *random, uint64_t seed, uint64_t stream);

/* Uniform in [low, high), with 53 random bits. */
double irf_random_uniform(irf_random *random, double low, double high);

/* Normal, with mean 0 and variance 1. */
double irf_random_normal(irf_random *random);

#endif
