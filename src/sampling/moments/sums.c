#include "sampling/moments/sums.h"

#include "base/memory.h"

#include <complex.h>
#include <math.h>

size_t irf_sums_length(const irf_sums *sums)
{
    const size_t band = (size_t)irf_weight_band(sums), bandlimit = (size_t)sums->bandlimit;
    return 2 * (1 + band * band + sums->channels * (1 + bandlimit * bandlimit));
}

bool irf_sums_allocate(irf_sums *sums)
{
    sums->means = irf_allocate(sums->channels, sizeof(double));
    sums->values = irf_allocate(irf_sums_length(sums), sizeof(double));
    return sums->means && sums->values;
}

void irf_sums_release(irf_sums *sums)
{
    irf_release(sums->means);
    irf_release(sums->values);
    sums->means = sums->values = NULL;
}

/* Adds `factor` times the corner of a square with the side `from_side`. */
static void add_corner(double factor, const irf_complex *from, int from_side, int side,
                       irf_complex *to)
{
    for (ptrdiff_t order = 0; factor != 0 && order < side; order++)
        for (ptrdiff_t k = 0; k < side; k++)
            to[order * side + k] += factor * from[order * from_side + k];
}

static double values_about(const irf_sums *sums, size_t channel, double mean)
{
    return irf_channel_totals(sums, channel)[IRF_SUM_VALUES] +
           (sums->means[channel] - mean) * sums->values[IRF_SUM_WEIGHT];
}

double irf_squares_about(const irf_sums *sums, size_t channel, double mean)
{
    const double *totals = irf_channel_totals(sums, channel), shift = sums->means[channel] - mean;
    return fmax(0, totals[IRF_SUM_SQUARES] +
                       shift * (totals[IRF_SUM_VALUES] + values_about(sums, channel, mean)));
}

void irf_add_sums_about(const irf_sums *sums, size_t channel, double mean, int bandlimit,
                        irf_complex *to)
{
    add_corner(1, irf_channel_sums(sums, channel), sums->bandlimit, bandlimit, to);
    add_corner(sums->means[channel] - mean, irf_weight_sums(sums), irf_weight_band(sums), bandlimit,
               to);
}

void irf_sums_move_mean(const irf_sums *sums, size_t channel, double mean)
{
    const double values = values_about(sums, channel, mean),
                 squares = irf_squares_about(sums, channel, mean);
    add_corner(sums->means[channel] - mean, irf_weight_sums(sums), irf_weight_band(sums),
               sums->bandlimit, irf_channel_sums(sums, channel));
    irf_channel_totals(sums, channel)[IRF_SUM_VALUES] = values;
    irf_channel_totals(sums, channel)[IRF_SUM_SQUARES] = squares;
    sums->means[channel] = mean;
}

void irf_sums_add(const irf_sums *to, const irf_sums *from)
{
    to->values[IRF_SUM_COUNT] += from->values[IRF_SUM_COUNT];
    to->values[IRF_SUM_WEIGHT] += from->values[IRF_SUM_WEIGHT];
    add_corner(1, irf_weight_sums(from), irf_weight_band(from), irf_weight_band(to),
               irf_weight_sums(to));
    for (size_t channel = 0; channel < to->channels; channel++) {
        const double mean = to->means[channel];
        irf_channel_totals(to, channel)[IRF_SUM_VALUES] += values_about(from, channel, mean);
        irf_channel_totals(to, channel)[IRF_SUM_SQUARES] += irf_squares_about(from, channel, mean);
        irf_add_sums_about(from, channel, mean, to->bandlimit, irf_channel_sums(to, channel));
    }
}

static bool all_within(const irf_complex *square, int side, double limit)
{
    bool within = true;
    for (size_t i = 0; i < (size_t)side * side; i++)
        within &= fabs(creal(square[i])) <= limit && fabs(cimag(square[i])) <= limit;
    return within;
}

/* By the Cauchy-Schwarz inequality, with room for rounding and for squares that underflow. */
static bool channel_is_plausible(const irf_sums *sums, size_t channel)
{
    const double *totals = irf_channel_totals(sums, channel), mean = sums->means[channel];
    const double weight = sums->values[IRF_SUM_WEIGHT];
    const double limit = 1.001 * sqrt(weight) * sqrt(totals[IRF_SUM_SQUARES] + 1e-280) +
                         weight * (1e-6 * fabs(mean) + 1e-140);
    return (sums->spin ? mean == 0 : fabs(mean) <= 2 * IRF_LARGEST_SUMMAND) && isfinite(limit) &&
           fabs(totals[IRF_SUM_VALUES]) <= limit &&
           all_within(irf_channel_sums(sums, channel), sums->bandlimit, limit);
}

bool irf_sums_are_plausible(const irf_sums *sums)
{
    const double count = sums->values[IRF_SUM_COUNT], weight = sums->values[IRF_SUM_WEIGHT];
    const double slack = 1e-6 * weight + 1e-280;
    bool plausible = count >= 0 && count <= 0x1p53 && count == floor(count) && weight >= 0 &&
                     weight <= 2 * IRF_LARGEST_SUMMAND * count && (count > 0) == (weight > 0) &&
                     fabs(creal(irf_weight_sums(sums)[0]) - weight) <= slack &&
                     all_within(irf_weight_sums(sums), irf_weight_band(sums), weight + slack);
    for (size_t channel = 0; plausible && channel < sums->channels; channel++)
        plausible = channel_is_plausible(sums, channel);
    return plausible;
}
