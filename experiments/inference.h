/* What repeated random draws say about all such draws: a median's confidence interval, and a paired
 * test. Both rest on the sign test (Dixon and Mood 1946, J. Am. Stat. Assoc. 41, 557), which
 * assumes no distribution. That suits counts of passes, which are skewed, and infinite at a cap. */
#ifndef IRF_EXPERIMENTS_INFERENCE_H
#define IRF_EXPERIMENTS_INFERENCE_H

#include <stdbool.h>
#include <stddef.h>

/* The fewest random sets from which we quote a figure or draw a verdict. */
enum { IRF_ENOUGH_SETS = 30 };

/* The chance that an interval misses, or that a family of tests finds a difference that is not. */
#define IRF_SIGNIFICANCE 0.05

typedef struct irf_interval {
    double median, low, high;
} irf_interval;

/* The median, between the two order statistics that hold the population's median with a probability
 * of at least 1 - `significance`. The ends are NaN if no two do. Treats `values` as irf_spread_of
 * does. */
irf_interval irf_median_interval(double *values, size_t count, double significance);

/* `passes` over `reference`; 1 if both runs met the cap, since neither was the faster. */
double irf_pass_ratio(double passes, double reference);

typedef struct irf_paired_test {
    irf_interval ratio;
    double p_value; /* two-sided, of a median ratio of 1 */
} irf_paired_test;

/* Tests the ratios within pairs of runs, which it reorders. A tie counts against a difference. The
 * interval and the p-value allow for a family of `comparisons` such tests by Bonferroni's
 * inequality (Dunn 1961, J. Am. Stat. Assoc. 56, 52). */
irf_paired_test irf_test_ratios(double *ratios, size_t count, int comparisons);

/* Whether the whole interval of the ratio lies below 1. */
bool irf_shows_fewer(irf_paired_test test);

#endif
