/* Moments: the sums through which a fit sees its samples. They add over chunks, files and machines,
 * take about (64 + 16 channels) L^2 bytes whatever the number of samples, and serve every
 * band-limit up to their own, with any penalty, prior or restriction.
 *
 * A channel is one real number of each sample. Channels run over the signals, then over the real
 * and imaginary parts of a complex one, then (fastest) over the two components of a spin. */
#ifndef IRF_MOMENTS_H
#define IRF_MOMENTS_H

#include <irf/plan.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The condition number above which a fit is refused if its samples cannot be read again. */
#define IRF_CONDITION_REFUSE_UNREFINED 1e5

typedef struct irf_moments irf_moments;

/* Start from IRF_MOMENTS_OPTIONS_INIT; zero is every field's default. Later releases add fields
 * only at the end. */
typedef struct irf_moments_options {
    size_t size;                     /* sizeof(irf_moments_options) */
    size_t signal_count;             /* default 1 */
    const char *const *signal_names; /* one for each signal, copied; or NULL */
    int spin;                        /* 0, 1 or 2 */
    int is_complex;
    int threads;         /* default: OpenMP's */
    size_t memory_limit; /* bytes; default: what the machine and the process limits allow */
} irf_moments_options;

/* Start from IRF_MOMENTS_INFO_INIT. Later releases add fields only at the end. */
typedef struct irf_moments_info {
    size_t size; /* sizeof(irf_moments_info) */
    size_t signal_count;
    size_t channel_count; /* the length of `means` */
    size_t sum_count;     /* the length of `sums` */
    size_t samples_used;  /* those of positive weight */
    size_t input_count;
    int bandlimit, spin, is_complex;
} irf_moments_info;

/* clang-format off */
#define IRF_MOMENTS_OPTIONS_INIT {sizeof(irf_moments_options), 0, NULL, 0, 0, 0, 0}
#define IRF_MOMENTS_INFO_INIT {sizeof(irf_moments_info), 0, 0, 0, 0, 0, 0, 0, 0}
/* clang-format on */

/* Makes the moments of no samples, which the caller destroys; on failure `*moments` is NULL.
 * `options` may be NULL. Returns IRF_OK, IRF_INVALID, IRF_TOO_LARGE or IRF_NO_MEMORY. */
IRF_API irf_status irf_moments_create(irf_moments **moments, int bandlimit,
                                      const irf_moments_options *options, irf_error *error);

/* Accepts NULL. */
IRF_API void irf_moments_destroy(irf_moments *moments);

IRF_API void irf_moments_describe(const irf_moments *moments, irf_moments_info *info);

/* NULL if the signals have no names, or past the last. The moments own the string. */
IRF_API const char *irf_moments_signal_name(const irf_moments *moments, size_t signal);

/* Adds a chunk of any size, even 0. `values` is laid out as for a fit, and holds irf_complex if the
 * moments are complex. Where the weight is positive, it and the values must be below 1e100.
 *
 * Chunks are gathered on grids of (256 + 64 channels) L^2 bytes, with a buffer of up to 128 MB or
 * 128 L^2 bytes, whichever is more. Each function below that takes the moments without `const` and
 * reads their sums transforms and releases those grids, so add all the chunks first.
 *
 * Returns IRF_OK; or IRF_INVALID, IRF_TOO_LARGE or IRF_NO_MEMORY with the moments unchanged. */
IRF_API irf_status irf_moments_add(irf_moments *moments, const irf_points *points,
                                   const double *values, irf_error *error);

/* Adds the samples and the inputs of `other`, whose band-limit must be at least as high. Refuses
 * another spin, other signals (by number, by kind, or by name if both have names), and an input
 * that both hold. Returns IRF_OK; or IRF_INVALID or IRF_NO_MEMORY with both unchanged. */
IRF_API irf_status irf_moments_merge(irf_moments *moments, irf_moments *other, irf_error *error);

/* Remembers an input, such as a file. Inputs are the same if their keys are: give a digest of the
 * contents, or NULL to use the name. Both are copied. Returns IRF_OK; or IRF_INVALID if the moments
 * hold it already, or IRF_NO_MEMORY. */
IRF_API irf_status irf_moments_record_input(irf_moments *moments, const char *name, const char *key,
                                            irf_error *error);

/* NULL past the last. The moments own the strings. */
IRF_API const char *irf_moments_input_name(const irf_moments *moments, size_t input);
IRF_API const char *irf_moments_input_key(const irf_moments *moments, size_t input);

/* The moments as plain doubles. Each channel g is summed less a provisional mean u, so that a large
 * constant costs no digits; with spin, u is 0. Sums about the same means add, as by MPI_Reduce.
 * With N = 2L - 1, and with each complex number as two doubles, `sums` holds in turn
 *
 *     the number of samples of positive weight, and sum w;
 *     for each channel: sum w (g - u), and sum w (g - u)^2;
 *     T[d][k] = sum w t_d(k theta) exp(-i d phi), for d and k below N;
 *     for each channel: V[m][k] = sum w (g - u) t_(m + spin)(k theta) exp(-i m phi), below L;
 *
 * where t_n is the cosine for even n and the sine for odd n. This layout never changes.
 *
 * irf_moments_means writes the moments' own means, which are 0 while there is no sample.
 * irf_moments_export writes the sums about the means that it is given. irf_moments_import adds such
 * sums, and refuses numbers that no samples could have given. Names and inputs are not among them.
 * They return IRF_OK; or IRF_INVALID or IRF_NO_MEMORY with the moments unchanged. */
IRF_API irf_status irf_moments_means(irf_moments *moments, double *means, irf_error *error);
IRF_API irf_status irf_moments_export(irf_moments *moments, const double *means, double *sums,
                                      irf_error *error);
IRF_API irf_status irf_moments_import(irf_moments *moments, const double *means, const double *sums,
                                      irf_error *error);

/* Reads the samples again: passes every one to irf_moments_add(into, ...), in any chunks and order.
 * `into` serves for nothing else, and lasts only for the call. Any status but IRF_OK ends the fit
 * with that status; `error` is never NULL. Runs on the thread that called the library. */
typedef irf_status (*irf_reread_callback)(irf_moments *into, void *context, irf_error *error);

/* Makes a plan for any band-limit up to that of the moments, which are copied. It takes their spin.
 * Fit it, or choose its smoothing, with NULL for the values and with the moments' own number and
 * kind of signals. It has no points, so it refuses residuals, synthesis, the dense engine and plain
 * passes. An RMS residual below about 2e-6 of the signal's spread is lost in rounding; the fit then
 * gives a bound, and sets `rms_is_bound`.
 *
 * Above a condition number of about 300 a fit needs its samples again, to refine the solution. With
 * `reread` it is as accurate as a fit in memory. With NULL, the report's `unrefined_error` says
 * what is lost, and the limit of refusal is IRF_CONDITION_REFUSE_UNREFINED.
 *
 * Returns what irf_plan_create does. */
IRF_API irf_status irf_plan_create_from_moments(irf_plan **plan, int bandlimit,
                                                irf_moments *moments, irf_reread_callback reread,
                                                void *context, const irf_options *options,
                                                irf_error *error);

#ifdef __cplusplus
}
#endif
#endif
