/* Summaries of repeated trials and of convergence curves. */
#ifndef IRF_EXPERIMENTS_STATISTICS_H
#define IRF_EXPERIMENTS_STATISTICS_H

#include <stddef.h>

typedef struct irf_spread {
    double minimum, lower_quartile, median, upper_quartile, maximum;
} irf_spread;

/* Sorts `values`, with NaNs last. They are left out, and if nothing else is there the result is
 * NaN. Infinities, which stand for runs that never arrived, rank last. */
irf_spread irf_spread_of(double *values, size_t count);

/* The factor by which each pass shrinks an error of order 1, fitted to the later half of the curve
 * above the rounding floor. NaN if that stretch is too short or not straight on a log axis. */
double irf_observed_rate(const double *errors, int count);

/* The mean factor from the first error to the last that is clear of rounding, for curves too short
 * or too bent for the above. NaN if there are not two such errors. */
double irf_mean_rate(const double *errors, int count);

#endif
