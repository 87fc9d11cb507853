/* Turns chunks of samples into sums. The samples wait in a buffer until there are enough to be
 * worth a walk over the grids, batch after batch is spread on the same grids, and those are
 * transformed only now and then. */
#ifndef IRF_SAMPLING_MOMENTS_SPREADER_H
#define IRF_SAMPLING_MOMENTS_SPREADER_H

#include "harmonics/field.h"
#include "sampling/moments/sums.h"

#include <irf/points.h>

/* What to take from the samples, for sums of residuals. */
typedef struct irf_model {
    size_t first_channel;    /* of the samples' channels: the first of those summed */
    const irf_field *fields; /* for each channel summed, on evenly spaced rings */
    bool ignores_values;     /* they count as 0 */
} irf_model;

/* The caller's arrays. */
typedef struct irf_chunk {
    irf_points points;
    const double *values;
    int parts, components; /* of each signal */
} irf_chunk;

/* The first sample's value; those of the others follow `parts` apart. */
static inline const double *irf_chunk_channel(const irf_chunk *chunk, size_t channel)
{
    const size_t parts = (size_t)chunk->parts, components = (size_t)chunk->components;
    const size_t signal = channel / components / parts, part = channel / components % parts;
    return chunk->values +
           (signal * components + channel % components) * chunk->points.count * parts + part;
}

typedef struct irf_spreader irf_spreader;

double irf_spreader_bytes(const irf_sums *sums);

/* Keeps `sums`. With a `model` their means stay as they are; without, the spreader chooses them.
 * NULL if memory runs out. Nothing after this can fail. */
irf_spreader *irf_spreader_create(const irf_sums *sums, const irf_model *model, int threads);

/* Accepts NULL. */
void irf_spreader_destroy(irf_spreader *spreader);

/* The chunk is valid. The sums' count rises at once. `threads` is at most what it was made with. */
void irf_spreader_add(irf_spreader *spreader, const irf_chunk *chunk, int threads);

/* Brings the rest of the sums up to date. */
void irf_spreader_flush(irf_spreader *spreader, int threads);

#endif
