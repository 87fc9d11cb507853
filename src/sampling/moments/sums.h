/* The sums T and V of irf/moments.h, and their algebra. T is the V of a constant, so sums about one
 * mean become sums about another exactly:
 *
 *     V(u') = V(u) + (u - u') T. */
#ifndef IRF_SAMPLING_MOMENTS_SUMS_H
#define IRF_SAMPLING_MOMENTS_SUMS_H

#include <irf/common.h>
#include <stdbool.h>

/* No sum of squares overflows while weights and values are below this. */
#define IRF_LARGEST_SUMMAND 1e100

/* Places in `values`, and in a channel's totals. */
enum { IRF_SUM_COUNT = 0, IRF_SUM_WEIGHT = 1, IRF_SUM_VALUES = 0, IRF_SUM_SQUARES = 1 };

typedef struct irf_sums {
    int bandlimit, spin;
    size_t channels;
    bool has_weights; /* T; sums of residuals go without */
    double *means;
    double *values; /* in the public layout */
} irf_sums;

/* Of `values`. */
size_t irf_sums_length(const irf_sums *sums);

/* Allocates zeros for the shape that `sums` has. False if memory runs out; release it either way.
 */
bool irf_sums_allocate(irf_sums *sums);
void irf_sums_release(irf_sums *sums);

static inline int irf_weight_band(const irf_sums *sums)
{
    return sums->has_weights ? 2 * sums->bandlimit - 1 : 0;
}

static inline double *irf_channel_totals(const irf_sums *sums, size_t channel)
{
    return sums->values + 2 + 2 * channel;
}

static inline irf_complex *irf_weight_sums(const irf_sums *sums)
{
    return (irf_complex *)irf_channel_totals(sums, sums->channels);
}

static inline irf_complex *irf_channel_sums(const irf_sums *sums, size_t channel)
{
    const size_t band = (size_t)irf_weight_band(sums), bandlimit = (size_t)sums->bandlimit;
    return irf_weight_sums(sums) + band * band + channel * bandlimit * bandlimit;
}

/* sum w (g - mean)^2 */
double irf_squares_about(const irf_sums *sums, size_t channel, double mean);

/* Adds a channel's V about `mean`, for the degrees below `bandlimit`, to a square of that side. */
void irf_add_sums_about(const irf_sums *sums, size_t channel, double mean, int bandlimit,
                        irf_complex *to);

void irf_sums_move_mean(const irf_sums *sums, size_t channel, double mean);

/* About the means of `to`, whose band-limit is no higher. */
void irf_sums_add(const irf_sums *to, const irf_sums *from);

/* Whether some samples could have given them. */
bool irf_sums_are_plausible(const irf_sums *sums);

#endif
