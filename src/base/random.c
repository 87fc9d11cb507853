#include "base/random.h"

#include <gsl/gsl_randist.h>

void irf_random_seed(irf_random *random, uint64_t seed, uint64_t stream)
{
    random->generator = (gsl_rng){.type = gsl_rng_mt19937, .state = random->state};
    /* The twister takes 32 bits and reads 0 as 4357, so hash rather than truncate. */
    uint64_t mixed = (seed + 1) * 0x9E3779B97F4A7C15U + stream * 0xD1B54A32D192ED03U;
    mixed = (mixed ^ (mixed >> 31)) * 0xBF58476D1CE4E5B9U;
    gsl_rng_set(&random->generator, (unsigned long)(mixed >> 32));
}

double irf_random_uniform(irf_random *random, double low, double high)
{
    const uint64_t upper = gsl_rng_get(&random->generator) >> 5;
    const uint64_t lower = gsl_rng_get(&random->generator) >> 6;
    return low + (high - low) * ((double)(upper << 26 | lower) * 0x1p-53);
}

double irf_random_normal(irf_random *random)
{
    return gsl_ran_gaussian_ziggurat(&random->generator, 1);
}
