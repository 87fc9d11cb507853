#include "io/moments/digest.h"

#include "base/random.h"

#include <inttypes.h>
#include <string.h>

static inline uint64_t mix(uint64_t state, double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return irf_mix_bits(state + bits);
}

void irf_digest_add(irf_digest *digest, const irf_samples *chunk)
{
    const size_t parts = chunk->is_complex ? 2 : 1;
    uint64_t sum = 0;
    for (size_t p = 0; p < chunk->count; p++) {
        uint64_t state = mix(mix(0, chunk->theta[p]), chunk->phi[p]);
        if (chunk->weights)
            state = mix(state, chunk->weights[p]);
        for (size_t s = 0; s < chunk->signal_count; s++)
            for (size_t part = 0; part < parts; part++)
                state = mix(state, chunk->values[(s * chunk->count + p) * parts + part]);
        sum += state;
    }
    digest->count += chunk->count;
    digest->sum += sum;
}

irf_name irf_digest_key(irf_digest digest)
{
    irf_name key;
    (void)snprintf(key.text, sizeof key.text, "%zu samples %016" PRIx64, digest.count, digest.sum);
    return key;
}
