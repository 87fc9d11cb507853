/* The sampling that has moments in place of samples. On N evenly spaced rings, the ring weights
 * and each right-hand side are the Fourier series
 *
 *     V_t(m) = (V[m][0] + 2 sum_k V[m][k] t(k theta_t)) / N,
 *
 * with the cosine or the sine for t. It has no points, and neither to_rings nor to_samples. */
#ifndef IRF_SAMPLING_MOMENTS_STAND_IN_H
#define IRF_SAMPLING_MOMENTS_STAND_IN_H

#include "sampling/moments/moments.h"
#include "sampling/sampling.h"

typedef struct irf_reader {
    irf_reread_callback reread; /* or NULL */
    void *context;
} irf_reader;

/* The sampling's state. */
typedef struct irf_stand_in {
    irf_sums sums; /* cut to the band-limit */
    size_t signal_count;
    int parts;
    irf_reader reader;
} irf_stand_in;

extern const irf_sampling_type irf_moment_sampling;

/* NULL if the sampling has its samples. */
static inline irf_stand_in *irf_sampling_moments(const irf_sampling *sampling)
{
    return sampling->type == &irf_moment_sampling ? sampling->state : NULL;
}

/* Whether the samples are at hand, or can be read again. */
static inline bool irf_sampling_reaches_samples(const irf_sampling *sampling)
{
    return !irf_sampling_moments(sampling) || irf_sampling_moments(sampling)->reader.reread;
}

/* The moments are settled. Returns IRF_OK, IRF_INVALID or IRF_NO_MEMORY; release it either way. */
irf_status irf_sampling_from_moments(irf_sampling *sampling, int bandlimit,
                                     const irf_moments *moments, irf_reader reader,
                                     irf_workers workers, irf_error *error);

/* What takes sums to the scale of irf_weight. */
static inline double irf_sum_scale(const irf_sampling *sampling)
{
    return sampling->weight_scale / sampling->weight_unit;
}

/* Writes `factor` times a channel's V about `mean`. False if memory runs out. */
bool irf_sums_to_rings(const irf_sums *sums, size_t channel, double mean, double factor,
                       int threads, irf_field *field);

/* Reads the samples again, and adds what `model` leaves of them to `residuals`, which has no T.
 * Returns the reader's status, or IRF_INVALID if they are not the same samples. */
irf_status irf_sum_residuals(const irf_sampling *sampling, const irf_model *model,
                             const irf_sums *residuals, irf_error *error);

#endif
