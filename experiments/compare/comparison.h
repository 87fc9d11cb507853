/* Partitions side by side: the paper's experiment on any points, over one or more trials. */
#ifndef IRF_EXPERIMENTS_COMPARE_COMPARISON_H
#define IRF_EXPERIMENTS_COMPARE_COMPARISON_H

#include "experiments/convergence.h"
#include "experiments/inference.h"
#include "experiments/statistics.h"
#include "io/containers/hdf5_file.h"

enum { IRF_MAX_CONTENDERS = 16 };

typedef struct irf_comparison_request {
    const char *sampler;      /* NULL: use `points` */
    size_t samples;           /* the sampler gives its nearest count */
    const irf_points *points; /* the user's own */
    const char *points_name;  /* for the record and the figure */
    int bandlimit, spin;
    int trials;
    uint64_t seed; /* trial t uses seed + t, for its signal and for random points */
    size_t partitions[IRF_MAX_CONTENDERS]; /* the numbers of different built-in partitions */
    size_t partition_count;
    irf_run_options run; /* its tolerance and max_passes must be set */
} irf_comparison_request;

/* One partition over all the trials. All but `passes` are medians. */
typedef struct irf_contender {
    size_t partition;
    size_t block_count, largest_block;
    irf_spread passes; /* to the tolerance; infinite where it was not reached */
    irf_interval median_passes;
    double predicted_passes, predicted_rate, observed_rate, final_error;
    /* Making the partition, factorising its blocks and the passes: all of them, and those to the
     * tolerance, which is infinite if it was not reached. */
    double seconds, seconds_to_tolerance;
    double wins;  /* trials in which it took the fewest passes, ties shared; 0 for a single block */
    int capped;   /* trials that reached max_passes while the error was still falling */
    int straight; /* trials with a straight stretch; the others give their mean rate */
    int unsettled; /* trials whose spectral radius is only the last of unfinished estimates */
} irf_contender;

typedef struct irf_comparison {
    size_t samples;
    irf_contender contenders[IRF_MAX_CONTENDERS]; /* in the request's order */
    size_t count;
} irf_comparison;

/* Runs the trials, and records them in a new file as compare.h5. Returns IRF_UNDETERMINED, before
 * any pass, if the first trial's points do not determine a fit. */
irf_status irf_compare(const irf_comparison_request *request, irf_hdf5 *file,
                       irf_comparison *comparison, irf_error *error);

/* A single block is the direct solve and no partition, so in both of these it comes last. */

/* The one with the fewest median passes; among equals, the fewest predicted, and then the smallest
 * blocks. */
const irf_contender *irf_fewest_passes(const irf_comparison *comparison);

/* The one that reached the tolerance in the least time. If none did, it is the one above. */
const irf_contender *irf_recommend(const irf_comparison *comparison);

#endif
