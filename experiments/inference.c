#include "experiments/inference.h"

#include "experiments/statistics.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* The chance that `count` fair coins show at most `few` of one side, either side. */
static double two_sided_tail(size_t few, size_t count)
{
    return fmin(1, 2 * gsl_cdf_binomial_P((unsigned)few, 0.5, (unsigned)count));
}

static size_t count_numbers(const double *values, size_t count)
{
    size_t numbers = 0;
    for (size_t i = 0; i < count; i++)
        numbers += !isnan(values[i]);
    return numbers;
}

irf_interval irf_median_interval(double *values, size_t count, double significance)
{
    irf_interval interval = {irf_spread_of(values, count).median, NAN, NAN};
    const size_t sorted = count_numbers(values, count);
    /* Leaving k values outside each end misses only if at most k lie on one side of the median. */
    for (size_t k = 0; 2 * k < sorted && two_sided_tail(k, sorted) <= significance; k++) {
        interval.low = values[k];
        interval.high = values[sorted - 1 - k];
    }
    return interval;
}

double irf_pass_ratio(double passes, double reference)
{
    return passes == reference ? 1 : passes / reference;
}

irf_paired_test irf_test_ratios(double *ratios, size_t count, int comparisons)
{
    size_t below = 0, above = 0;
    for (size_t i = 0; i < count; i++) {
        below += ratios[i] < 1;
        above += ratios[i] > 1;
    }
    const size_t pairs = count_numbers(ratios, count);
    const size_t dissenting = pairs - (below > above ? below : above);
    return (irf_paired_test){irf_median_interval(ratios, count, IRF_SIGNIFICANCE / comparisons),
                             fmin(1, comparisons * two_sided_tail(dissenting, pairs))};
}

bool irf_shows_fewer(irf_paired_test test)
{
    return test.ratio.high < 1;
}
