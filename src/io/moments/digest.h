/* A digest of samples, by which moments know an input again under another name or in another
 * format. It is a sum over the samples, so their order and their chunks do not matter. It guards
 * against accidents, not against forgery. */
#ifndef IRF_IO_MOMENTS_DIGEST_H
#define IRF_IO_MOMENTS_DIGEST_H

#include "io/samples/samples.h"

#include <stdint.h>

/* Start from {0}. */
typedef struct irf_digest {
    size_t count;
    uint64_t sum;
} irf_digest;

void irf_digest_add(irf_digest *digest, const irf_samples *chunk);

/* Such as "1000 samples 9e3779b97f4a7c15". Files keep it, so it never changes. */
irf_name irf_digest_key(irf_digest digest);

#endif
