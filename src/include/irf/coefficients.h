/* What follows from coefficients alone: spectra and derivatives.
 *
 * A scalar signal has L^2 coefficients. A field with spin has two such sets, E and then B, and a
 * tangent vector field is
 *
 *     (v_theta, v_phi) = sum_lm [E_lm grad Y_lm + B_lm rhat x grad Y_lm] / sqrt(l (l + 1)). */
#ifndef IRF_COEFFICIENTS_H
#define IRF_COEFFICIENTS_H

#include <irf/common.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum irf_spectrum_kind {
    IRF_SPECTRUM_POWER = 0,    /* a degree's part of the mean square: sum_m |a_lm|^2 / (4 pi) */
    IRF_SPECTRUM_PER_MODE = 1, /* C_l = sum_m |a_lm|^2 / (2 l + 1) */
    IRF_SPECTRUM_RMS = 2       /* the power's square root, even where the power would overflow */
} irf_spectrum_kind;

/* Writes L numbers to `spectrum` for each of `set_count` sets of L^2 coefficients. E and B are a
 * set each. Returns IRF_OK, IRF_INVALID or IRF_TOO_LARGE. */
IRF_API irf_status irf_spectrum(irf_spectrum_kind kind, int bandlimit, size_t set_count,
                                const irf_complex *coefficients, double *spectrum,
                                irf_error *error);

typedef enum irf_derivative {
    IRF_DERIVATIVE_GRADIENT = 0,   /* from a scalar to a vector field */
    IRF_DERIVATIVE_LAPLACIAN = 1,  /* from a scalar to a scalar */
    IRF_DERIVATIVE_DIVERGENCE = 2, /* from a vector field to a scalar */
    IRF_DERIVATIVE_VORTICITY = 3   /* likewise; positive where the flow turns anticlockwise */
} irf_derivative;

/* Writes the coefficients of a derivative along the surface of a sphere of that `radius`, for each
 * of `signal_count` signals. A vector field is one signal of 2 L^2 coefficients. `result` must not
 * overlap `coefficients`. Returns IRF_OK, IRF_INVALID or IRF_TOO_LARGE. */
IRF_API irf_status irf_derive(irf_derivative derivative, double radius, int bandlimit,
                              size_t signal_count, const irf_complex *coefficients,
                              irf_complex *result, irf_error *error);

#ifdef __cplusplus
}
#endif
#endif
