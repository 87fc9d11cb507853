/* How certain a fit is. With A = Y^H W Y + penalty, the matrix of its normal equations, the real
 * coefficients of each real signal have the covariance s^2 A^-1, where
 *
 *     s^2 = sum_p w_p |f(p) - g_p|^2 / (residual degrees of freedom).
 *
 * A penalty counts as prior knowledge, so this is the posterior covariance. With weights
 * 1 / sigma^2, s^2 is the reduced chi-square. Each real number of a sample has that sigma: the real
 * and the imaginary part, and each component of a field with spin. */
#ifndef IRF_UNCERTAINTY_H
#define IRF_UNCERTAINTY_H

#include <irf/plan.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What irf_find_uncertainty reads and writes. Start from IRF_UNCERTAINTY_REQUEST_INIT. Later
 * releases add fields only at the end. */
typedef struct irf_uncertainty_request {
    size_t size; /* sizeof(irf_uncertainty_request) */
    size_t signal_count;
    int is_complex;     /* as in the fit */
    int absolute_sigma; /* non-zero: errors and draws take s = 1 */
    /* From the fit: each signal's RMS residual, as in irf_fit_request, which may be NULL if nothing
     * asked for depends on s; and the coefficients, or NULL to draw about 0. */
    const double *rms;
    const irf_complex *coefficients;
    size_t draw_count; /* for each signal */
    uint64_t seed;
    /* 0: errors are exact where the direct solve is feasible, and otherwise come from at least 100
     * draws. Above 0: they come from at least this many. */
    size_t error_draws;

    /* Any output may be NULL. */
    double *scatter; /* s for each signal; NaN if no degree of freedom is left */
    /* Shaped like the coefficients: the standard errors of their real and imaginary parts, 0 where
     * a harmonic is left out. Their irf_spectrum is the noise level of the fit's own. */
    irf_complex *errors;
    irf_complex *draws; /* `draw_count` whole sets of coefficients for one signal after another */
} irf_uncertainty_request;

/* Start from IRF_UNCERTAINTY_INIT. Later releases add fields only at the end. Degrees of freedom
 * count the real numbers of one signal, so a complex signal has twice those of a real one. */
typedef struct irf_uncertainty {
    size_t size;             /* sizeof(irf_uncertainty) */
    double fitted_freedom;   /* the trace of the matrix that takes the values to their fit */
    double residual_freedom; /* the values of positive weight, less that */
    double freedom_error;    /* a bound on the standard error of those two; 0 if they are exact */
    size_t error_draws;      /* from which the errors came; 0 if they are exact or not asked for */
    double relative_error;   /* the standard error of each of the errors, over it; 0 likewise */
} irf_uncertainty;

/* clang-format off */
#define IRF_UNCERTAINTY_REQUEST_INIT {sizeof(irf_uncertainty_request), 0, 0, 0, NULL, NULL, \
                                      0, 0, 0, NULL, NULL, NULL}
#define IRF_UNCERTAINTY_INIT {sizeof(irf_uncertainty), 0, 0, 0, 0, 0}
/* clang-format on */

/* For fits by this plan, with its present penalty. `uncertainty` may be NULL.
 *
 * The degrees of freedom alone are free without a penalty, and cost about one fit with it. They are
 * exact if there is no penalty, the fit is direct or exact errors are found. Exact errors cost two
 * direct solves, and a draw is at most a fit. The same plan and request give the same draws.
 *
 * Returns IRF_OK or IRF_NOT_CONVERGED with the outputs written; IRF_INVALID, also for a plan of
 * plain passes, and for errors or draws that need s when no degree of freedom is left; or
 * IRF_UNDETERMINED, IRF_TOO_LARGE, IRF_NO_MEMORY or IRF_CANCELLED. */
IRF_API irf_status irf_find_uncertainty(irf_plan *plan, const irf_uncertainty_request *request,
                                        irf_uncertainty *uncertainty, irf_error *error);

/* The standard deviation of one signal at the plan's points: the RMS of its draws about its
 * `coefficients` (or about 0 if NULL), good to 1 / sqrt(2 draw_count) of itself. `deviations` is
 * shaped like that signal's values; if `is_complex` it holds irf_complex, for the two parts.
 * Returns what synthesis does. */
IRF_API irf_status irf_synthesize_deviation(irf_plan *plan, int is_complex,
                                            const irf_complex *coefficients, size_t draw_count,
                                            const irf_complex *draws, double *deviations,
                                            irf_error *error);

#ifdef __cplusplus
}
#endif
#endif
