/* Plans and fits. A fit minimises
 *
 *     sum_p w_p |f(p) - g_p|^2 + sum_lm (smooth (l (l + 1))^2 + ridge + 1 / C_l) |a_lm|^2
 *
 * over f = sum a_lm Y_lm. Arrays of several signals hold one whole signal after another: M values,
 * or L^2 coefficients, each.
 *
 * With options.spin, a signal is 2 M values, one component after the other, and 2 L^2 coefficients,
 * E and then B, which are 0 below the degree of the spin. The convention is HEALPix's:
 *
 *     spin 1:  (v_theta, v_phi) = sum (E grad Y + B rhat x grad Y) / sqrt(l (l + 1))
 *     spin 2:  Q + i U = -sum (E + i B) 2Y
 *
 * East is v_phi and north is -v_theta; at a pole they are those of the sample's own longitude. */
#ifndef IRF_PLAN_H
#define IRF_PLAN_H

#include <irf/common.h>
#include <irf/partition.h>
#include <irf/points.h>
#include <irf/real.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Condition numbers above which a fit deserves a warning, and is refused. */
#define IRF_CONDITION_WARN 1e3
#define IRF_CONDITION_REFUSE 1e7

typedef struct irf_plan irf_plan;

typedef enum irf_engine {
    IRF_ENGINE_AUTO = 0,
    IRF_ENGINE_DENSE = 1, /* the matrix of harmonics at the samples: O(M L^2) memory */
    IRF_ENGINE_RINGS = 2  /* 2L virtual rings: an iteration's cost does not depend on M */
} irf_engine;

/* How the points are taken. */
typedef enum irf_sampling_kind {
    IRF_SAMPLING_AUTO = 0,
    IRF_SAMPLING_SCATTERED = 1, /* as points anywhere, through a non-uniform FFT */
    IRF_SAMPLING_RINGS = 2,     /* as cells of rings; a plan is IRF_INVALID if they are not */
    IRF_SAMPLING_MOMENTS = 3    /* not at all: see irf_plan_create_from_moments */
} irf_sampling_kind;

/* The direct solve, or what conjugate gradients are preconditioned with. */
typedef enum irf_method {
    IRF_METHOD_AUTO = 0,
    IRF_METHOD_DIRECT = 1,          /* factorise the whole normal matrix */
    IRF_METHOD_DIAGONAL = 2,        /* scale each degree, and no more */
    IRF_METHOD_INVERSE_DENSITY = 3, /* divide by the local density of samples; rings only */
    IRF_METHOD_ORDER_BLOCKS = 4,    /* solve each order alone; rings only */
    IRF_METHOD_IRF_PASSES = 5,      /* a forward and a backward IRF pass */
    IRF_METHOD_MULTILEVEL = 6       /* local kernels of several widths, for gaps; rings only */
} irf_method;

typedef enum irf_stage {
    IRF_STAGE_PLAN = 0,       /* work that depends on the points alone */
    IRF_STAGE_CHECK = 1,      /* estimating the condition number */
    IRF_STAGE_SOLVE = 2,      /* iterations or passes on a signal */
    IRF_STAGE_SMOOTH = 3,     /* trying penalties in irf_choose_smooth_real or _complex */
    IRF_STAGE_UNCERTAINTY = 4 /* iterations on a random draw or probe, which `signal` counts */
} irf_stage;

/* Filled by the library. Later releases add fields only at the end. */
typedef struct irf_progress {
    size_t size;
    irf_stage stage;
    int iteration;   /* within the stage and signal; 0 where there is none */
    size_t signal;   /* counted from 0 */
    double residual; /* of the normal equations, relative; NaN where there is none */
} irf_progress;

/* Runs on the thread that called the library. Return non-zero to cancel. */
typedef int (*irf_progress_callback)(const irf_progress *progress, void *context);

/* Start from IRF_OPTIONS_INIT; zero is every field's default. Later releases add fields only at
 * the end. */
typedef struct irf_options {
    size_t size; /* sizeof(irf_options) */
    irf_engine engine;
    irf_method method;
    /* The blocks of a pass; copied. NULL is "order-pair". Giving one makes IRF_METHOD_AUTO mean
     * IRF_METHOD_IRF_PASSES, or IRF_METHOD_DIRECT if it has a single block. */
    const irf_partition *partition;
    int passes;         /* above 0: a fit is exactly this many plain IRF passes from zero */
    int max_iterations; /* for each signal; default 2000 */
    double tolerance;   /* on the normal equations' relative residual; default 1e-12 */
    double smooth;
    double ridge;
    int threads;    /* default: OpenMP's */
    int skip_check; /* non-zero: no condition estimate, so an undetermined fit may pass unseen */
    size_t memory_limit;         /* bytes; default: what the machine and the process limits allow */
    const char *instruction_set; /* "avx512", "avx2" or "portable"; default: the best that runs */
    irf_progress_callback progress;
    void *progress_context;
    int spin; /* 0, 1 or 2 */
    /* These leave harmonics out of a fit, which writes them as 0. Synthesis takes them all. */
    int lmin;             /* the lowest degree */
    int order_limit;      /* above 0: only |m| < order_limit, so this is mmax + 1 */
    int even_degrees;     /* non-zero: only even l */
    int double_precision; /* non-zero: no sum runs in single precision */
    irf_sampling_kind sampling;
} irf_options;

typedef enum irf_stop_reason {
    IRF_STOP_NONE = 0,      /* no fit was made */
    IRF_STOP_CONVERGED = 1, /* the tolerance, or the limit of double precision, was reached */
    IRF_STOP_PASSES = 2,    /* the passes asked for were run */
    IRF_STOP_LIMIT = 3      /* max_iterations came first */
} irf_stop_reason;

/* Start from IRF_REPORT_INIT. Later releases add fields only at the end. With several signals a
 * count or residual is the worst signal's. Strings are in static storage. */
typedef struct irf_report {
    size_t size;       /* sizeof(irf_report) */
    irf_engine engine; /* as chosen */
    irf_method method; /* as chosen; IRF_METHOD_IRF_PASSES for plain passes too */
    irf_stop_reason stop_reason;
    int iterations;        /* iterations or passes on a signal, those of refinement included */
    int refinements;       /* corrections from the true residual at the samples */
    int check_iterations;  /* iterations of the plan's condition estimate, made once */
    const char *partition; /* its name; NULL if the method uses none */
    const char *instruction_set;
    size_t samples_used;      /* those of positive weight */
    double relative_residual; /* of the normal equations */
    double rms_residual;      /* sqrt(sum w |g - f|^2 / sum w); a spin's components add up */
    /* Of the weighted matrix of harmonics, with the penalty's rows and each degree scaled to unit
     * mean norm. It errs low. Infinite if singular; NaN with skip_check. */
    double condition_estimate;
    /* Seconds of this call: on the points, the condition estimate, moving values from and to the
     * samples, and solving. */
    double plan_seconds, check_seconds, transform_seconds, solve_seconds;
    size_t unknowns;            /* see irf_plan_unknowns */
    irf_sampling_kind sampling; /* as chosen */
    /* These are 0 except in a fit from moments (irf/moments.h). */
    double unrefined_error; /* the coefficients' relative error may be this, for want of samples */
    int rms_is_bound;       /* the true RMS residual is below `rms_residual` */
} irf_report;

/* What irf_fit_signals reads and writes. Start from IRF_FIT_REQUEST_INIT. Later releases add fields
 * only at the end. Any output may be NULL, but not both kinds of coefficients. */
typedef struct irf_fit_request {
    size_t size; /* sizeof(irf_fit_request) */
    size_t signal_count;
    int is_complex; /* non-zero: `values` and `residuals` hold irf_complex */
    const double *values;
    irf_complex *coefficients;
    /* For real signals: real coefficients in `convention`, of the fitted harmonics alone, by rising
     * l and then m (with spin, all of E and then all of B). irf_plan_unknowns for each signal. */
    double *packed;
    irf_real_convention convention;
    /* With neither of these no residual is formed, and the report's RMS is NaN. */
    double *residuals; /* free to be `values` itself */
    double *rms;       /* each signal's RMS residual, as in the report */
    int *rms_is_bound; /* for each signal, as in the report */
} irf_fit_request;

/* clang-format off */
#define IRF_OPTIONS_INIT {sizeof(irf_options), IRF_ENGINE_AUTO, IRF_METHOD_AUTO, \
                          NULL, 0, 0, 0, 0, 0, 0, 0, 0, NULL, NULL, NULL, \
                          0, 0, 0, 0, 0, IRF_SAMPLING_AUTO}
#define IRF_REPORT_INIT {sizeof(irf_report), IRF_ENGINE_AUTO, IRF_METHOD_AUTO, IRF_STOP_NONE, \
                         0, 0, 0, NULL, NULL, 0, 0, 0, 0, 0, 0, 0, 0, 0, IRF_SAMPLING_AUTO, \
                         0, 0}
#define IRF_FIT_REQUEST_INIT {sizeof(irf_fit_request), 0, 0, NULL, NULL, NULL, \
                              {IRF_REAL_ACN, IRF_NORMALIZATION_ORTHO}, NULL, NULL, NULL}
/* clang-format on */

/* Lower-case names in static storage, such as "rings", "inverse-density" and "converged"; NULL for
 * a value that is not in the enumeration. */
IRF_API const char *irf_engine_name(irf_engine engine);
IRF_API const char *irf_method_name(irf_method method);
IRF_API const char *irf_sampling_name(irf_sampling_kind sampling);
IRF_API const char *irf_stop_reason_name(irf_stop_reason reason);

/* Says, without allocating, whether fitting `signal_count` real signals (a complex one counts
 * twice) is within the limits. `options` may be NULL. Returns IRF_OK, IRF_INVALID, or
 * IRF_TOO_LARGE with the size that it would need in the message. */
IRF_API irf_status irf_check_size(int bandlimit, size_t point_count, size_t signal_count,
                                  const irf_options *options, irf_error *error);

/* Makes a plan, which the caller destroys; on failure `*plan` is NULL. The points and `options`
 * (which may be NULL) are copied. The costly work waits for the first call that needs it and is
 * then kept, so a plan for synthesis alone is cheap and may have any number of points.
 * Returns IRF_OK, IRF_INVALID, IRF_TOO_LARGE or IRF_NO_MEMORY. */
IRF_API irf_status irf_plan_create(irf_plan **plan, int bandlimit, const irf_points *points,
                                   const irf_options *options, irf_error *error);

/* Accepts NULL. */
IRF_API void irf_plan_destroy(irf_plan *plan);

/* Replaces `smooth` and `ridge`, keeping the work on the points.
 * Returns IRF_OK; or IRF_INVALID or IRF_NO_MEMORY with the plan unchanged. */
IRF_API irf_status irf_plan_set_penalty(irf_plan *plan, double smooth, double ridge,
                                        irf_error *error);

/* Sets the signal's expected power C_l in each mode: L values, or with spin L for E and then L for
 * B. It adds the penalty 1 / C_l, so with weights 1 / sigma^2 the fit is the Wiener filter. 0 fixes
 * a degree at 0, and infinity leaves it free. `spectrum` is copied; NULL removes the prior.
 * Returns IRF_OK; or IRF_INVALID or IRF_NO_MEMORY with the plan unchanged. */
IRF_API irf_status irf_plan_set_prior(irf_plan *plan, const double *spectrum, irf_error *error);

/* The real numbers that a fit finds for one real signal: those of the harmonics that the options
 * and the prior leave in. */
IRF_API size_t irf_plan_unknowns(const irf_plan *plan);

/* Fits signals. Values must be finite wherever the weight is positive. `residuals` (g - f, shaped
 * like `values`, and free to be the same array) and `report` may be NULL. A real fit has
 * a_l,-m = (-1)^m conj(a_lm): where plain passes leave that symmetry, it is their real part.
 *
 * Returns IRF_OK or IRF_NOT_CONVERGED with the outputs written; or IRF_UNDETERMINED, IRF_INVALID,
 * IRF_TOO_LARGE, IRF_NO_MEMORY or IRF_CANCELLED with `coefficients` and `residuals` unspecified.
 * The report holds what was known by then, and the plan stays usable. */
IRF_API irf_status irf_fit_real(irf_plan *plan, size_t signal_count, const double *values,
                                irf_complex *coefficients, double *residuals, irf_report *report,
                                irf_error *error);
IRF_API irf_status irf_fit_complex(irf_plan *plan, size_t signal_count, const irf_complex *values,
                                   irf_complex *coefficients, irf_complex *residuals,
                                   irf_report *report, irf_error *error);

/* The same fit, with a choice of outputs. For very many signals on few points, ask for `packed`
 * alone: where the condition number allows, the fit is then one matrix product. */
IRF_API irf_status irf_fit_signals(irf_plan *plan, const irf_fit_request *request,
                                   irf_report *report, irf_error *error);

/* Finds the one `smooth` that minimises generalised cross-validation over these signals, and sets
 * it in the plan. Returns what a fit does, except IRF_NOT_CONVERGED. */
IRF_API irf_status irf_choose_smooth_real(irf_plan *plan, size_t signal_count, const double *values,
                                          double *smooth, irf_error *error);
IRF_API irf_status irf_choose_smooth_complex(irf_plan *plan, size_t signal_count,
                                             const irf_complex *values, double *smooth,
                                             irf_error *error);

/* Synthesis, f(p) = sum a_lm Y_lm(p) (the real form gives its real part), and its adjoint,
 * a_lm = sum_p g_p conj(Y_lm(p)). Neither uses the weights.
 * They return IRF_OK, IRF_INVALID, IRF_TOO_LARGE, IRF_NO_MEMORY or IRF_CANCELLED. */
IRF_API irf_status irf_synthesize_real(irf_plan *plan, size_t signal_count,
                                       const irf_complex *coefficients, double *values,
                                       irf_error *error);
IRF_API irf_status irf_synthesize_complex(irf_plan *plan, size_t signal_count,
                                          const irf_complex *coefficients, irf_complex *values,
                                          irf_error *error);
IRF_API irf_status irf_adjoint_real(irf_plan *plan, size_t signal_count, const double *values,
                                    irf_complex *coefficients, irf_error *error);
IRF_API irf_status irf_adjoint_complex(irf_plan *plan, size_t signal_count,
                                       const irf_complex *values, irf_complex *coefficients,
                                       irf_error *error);

#ifdef __cplusplus
}
#endif
#endif
