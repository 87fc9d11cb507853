/* Real coefficients, in the conventions of other fields.
 *
 * For m > 0 let u + i v = sqrt(2) a_lm. A real basis holds multiples of u and v at the orders +m
 * and -m, and a_l0 at order 0. Its normalization then scales them all. */
#ifndef IRF_REAL_H
#define IRF_REAL_H

#include <irf/common.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each comment gives the coefficients at (+m, -m). */
typedef enum irf_real_basis {
    IRF_REAL_ACN = 0,            /* (-1)^m (u, -v): ambisonics, and geodesy's C and S */
    IRF_REAL_MRTRIX = 1,         /* (u, -v): the same with the Condon-Shortley phase */
    IRF_REAL_DIPY = 2,           /* (-v, u): dipy's default, descoteaux07 with legacy=True */
    IRF_REAL_DESCOTEAUX = 3,     /* (-v, (-1)^m u): dipy's descoteaux07 with legacy=False */
    IRF_REAL_TOURNIER_LEGACY = 4 /* sqrt(2) (u, -v): dipy's tournier07 with legacy=True */
} irf_real_basis;

/* Each comment gives the factor on the coefficients. */
typedef enum irf_normalization {
    IRF_NORMALIZATION_ORTHO = 0,   /* 1 */
    IRF_NORMALIZATION_4PI = 1,     /* 1 / sqrt(4 pi); audio's N3D */
    IRF_NORMALIZATION_SCHMIDT = 2, /* sqrt((2l + 1) / (4 pi)); audio's SN3D */
    IRF_NORMALIZATION_NONE = 3     /* Schmidt's, times sqrt(2 (l - m)! / (l + m)!) for m > 0 */
} irf_normalization;

/* Above this band-limit the factors of IRF_NORMALIZATION_NONE near the end of a double's range. */
#define IRF_MAX_UNNORMALIZED_BANDLIMIT 141

/* The layout is fixed. */
typedef struct irf_real_convention {
    irf_real_basis basis;
    irf_normalization normalization;
} irf_real_convention;

/* "acn", "mrtrix", "dipy", "descoteaux" or "tournier-legacy"; and "ortho", "4pi", "schmidt" or
 * "unnormalized". In static storage; NULL for a value that is not in the enumeration. */
IRF_API const char *irf_real_basis_name(irf_real_basis basis);
IRF_API const char *irf_normalization_name(irf_normalization normalization);

/* The real coefficient at (l, m) over the part of a_l|m| that it holds. With IRF_REAL_ACN and
 * m >= 0, C_lm - i S_lm is this factor times a_lm. NaN unless |m| <= l and the convention has
 * that degree. */
IRF_API double irf_real_factor(irf_real_convention convention, int l, int m);

/* The real coefficients of one signal: L^2, with (l, m) at l^2 + l + m; or with `even_degrees`
 * those of even l alone, with (l, m) at l (l + 1) / 2 + m. */
IRF_API size_t irf_real_count(int bandlimit, int even_degrees);

/* Convert signals, one after another, between L^2 complex and irf_real_count real coefficients.
 * irf_to_real gives those of a signal's real part. With `even_degrees` it leaves the odd degrees
 * out, and irf_from_real writes them as 0. The arrays may not overlap.
 * They return IRF_OK, IRF_INVALID or IRF_TOO_LARGE. */
IRF_API irf_status irf_to_real(irf_real_convention convention, int bandlimit, int even_degrees,
                               size_t signal_count, const irf_complex *coefficients, double *real,
                               irf_error *error);
IRF_API irf_status irf_from_real(irf_real_convention convention, int bandlimit, int even_degrees,
                                 size_t signal_count, const double *real, irf_complex *coefficients,
                                 irf_error *error);

#ifdef __cplusplus
}
#endif
#endif
