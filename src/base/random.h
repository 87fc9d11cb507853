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

/* The output of SplitMix64 after the state `state`: a mixing of its bits that loses none. */
#define IRF_SPLITMIX_STEP UINT64_C(0x9e3779b97f4a7c15)
static inline uint64_t irf_mix_bits(uint64_t state)
{
    uint64_t bits = state + IRF_SPLITMIX_STEP;
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

#endif
