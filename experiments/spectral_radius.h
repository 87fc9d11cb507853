/* The predicted rate of IRF. A pass multiplies the coefficients' error by a fixed matrix, whose
 * spectral radius is the factor by which each pass shrinks the error in the end. */
#ifndef IRF_EXPERIMENTS_SPECTRAL_RADIUS_H
#define IRF_EXPERIMENTS_SPECTRAL_RADIUS_H

#include <irf/passes.h>
#include <stdbool.h>

enum { IRF_RADIUS_DENSE_BANDLIMIT = 16 };

typedef enum irf_radius_method {
    IRF_RADIUS_AUTO = 0, /* dense up to IRF_RADIUS_DENSE_BANDLIMIT, Arnoldi above */
    IRF_RADIUS_DENSE,    /* all eigenvalues, from L^2 passes: O(L^6) */
    IRF_RADIUS_ARNOLDI   /* the largest alone, from 10 to 240 passes, to about five digits */
} irf_radius_method;

typedef struct irf_radius_options {
    irf_radius_method method;
    irf_progress_callback progress; /* called before each pass; may be NULL */
    void *progress_context;
    int spin; /* the plan's */
} irf_radius_options;

typedef struct irf_radius {
    double value;
    /* Above 0: this many passes remove any error, to rounding, and `value` is 0. The computed
     * eigenvalues of such a matrix would be roots of the rounding error, and mean nothing. */
    int exact_after;
    bool settled; /* false: Arnoldi reached its limit, and `value` is its last estimate */
} irf_radius;

/* Restarts `passes`, whose plan has this band-limit. `options` may be NULL. Returns IRF_OK,
 * IRF_NO_MEMORY, IRF_CANCELLED, or IRF_UNDETERMINED if the passes give no finite eigenvalues. */
irf_status irf_spectral_radius(irf_passes *passes, int bandlimit, const irf_radius_options *options,
                               irf_radius *radius, irf_error *error);

/* Where several modes decay almost equally slowly, rounding ends a curve before the slowest leads.
 * The error obeys the passes on zero data, and there it can be scaled up after each and followed
 * as far as we like. This follows it from `start` for `count` passes, and `rate` is the mean over
 * the later half. Restarts `passes`. Returns IRF_OK, IRF_NO_MEMORY or IRF_CANCELLED. */
irf_status irf_late_rate(irf_passes *passes, int bandlimit, const irf_radius_options *options,
                         const irf_complex *start, int count, double *rate, irf_error *error);

/* The whole number of passes that shrink the error by the factor `reduction`, such as 1e-13.
 * Infinite if the radius is 1 to rounding: the samples do not determine the signal. */
double irf_predicted_passes(const irf_radius *radius, double reduction);

#endif
