/* The basis: Y_lm = P_lm(theta) exp(i m phi), orthonormal, with the Condon-Shortley phase.
 *
 * A band-limit L is exclusive: 0 <= l < L, so there are L^2 coefficients. theta is colatitude and
 * phi is longitude, both in radians. */
#ifndef IRF_HARMONICS_H
#define IRF_HARMONICS_H

#include <irf/common.h>

#ifdef __cplusplus
extern "C" {
#endif

#define IRF_MAX_BANDLIMIT 4096

/* Where a_lm stands in an array of coefficients, for |m| <= l. */
static inline size_t irf_index(int l, int m)
{
    return (size_t)((ptrdiff_t)l * l + l + m);
}

/* The inverse of irf_index. */
IRF_API void irf_degree_and_order(size_t index, int *l, int *m);

/* Writes all L^2 harmonics at one point to `values`.
 * Returns IRF_OK, IRF_INVALID or IRF_TOO_LARGE. */
IRF_API irf_status irf_harmonics(int bandlimit, double theta, double phi, irf_complex *values,
                                 irf_error *error);

#ifdef __cplusplus
}
#endif
#endif
