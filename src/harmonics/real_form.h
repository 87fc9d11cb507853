/* The real form of a real signal: L^2 doubles, order by order. Order 0 has its L values a_l0. An
 * order m > 0 has L - m values c_l and then L - m values s_l, where c_l + i s_l = sqrt(2) a_lm.
 * The basis is orthonormal: sqrt(2) P_lm cos(m phi) and -sqrt(2) P_lm sin(m phi).
 *
 * A complex signal is two such "parts", its real and its imaginary part, one after the other. */
#ifndef IRF_HARMONICS_REAL_FORM_H
#define IRF_HARMONICS_REAL_FORM_H

#include <irf/common.h>

static inline size_t irf_dimension(int bandlimit)
{
    return (size_t)bandlimit * (size_t)bandlimit;
}

/* Where c_m, the first value of order m >= 0, stands. */
static inline size_t irf_order_offset(int bandlimit, int m)
{
    return m == 0 ? 0 : (size_t)bandlimit + (size_t)(m - 1) * (size_t)(2 * bandlimit - m);
}

/* With one part, this keeps the real part of the signal. */
void irf_to_real_form(int bandlimit, const irf_complex *coefficients, int parts, double *form);

void irf_from_real_form(int bandlimit, int parts, const double *form, irf_complex *coefficients);

/* Gives each entry of `form` the value that `by_degree` has for its degree. */
void irf_real_form_by_degree(int bandlimit, const double *by_degree, double *form);

/* Writes the L^2 basis functions at one point. */
void irf_real_form_basis(int bandlimit, double theta, double phi, double *form);

#endif
