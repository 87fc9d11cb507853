/* How the library holds the coefficients of a real function: L^2 doubles, order by order. Order 0
 * has its L values a_l0. An order m > 0 has L - m values c_l and then L - m values s_l, where
 * c_l + i s_l = sqrt(2) a_lm. They belong to the orthonormal functions sqrt(2) P_lm cos(m phi) and
 * -sqrt(2) P_lm sin(m phi). A complex function is two real ones. */
#ifndef IRF_HARMONICS_LAYOUT_H
#define IRF_HARMONICS_LAYOUT_H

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

/* Order 0 has cosines alone; the others have sines too. */
static inline int irf_halves(int m)
{
    return m == 0 ? 1 : 2;
}

/* Where c_l (half 0) or s_l (half 1) of order m >= 0 stands. */
static inline size_t irf_position_of(int bandlimit, int l, int m, int half)
{
    return irf_order_offset(bandlimit, m) + (size_t)(half * (bandlimit - m) + l - m);
}

/* From the a_lm to the coefficients of the function's real and imaginary parts, and back.
 * `imaginary` may be NULL. */
void irf_split_coefficients(int threads, int bandlimit, const irf_complex *coefficients,
                            double *real, double *imaginary);
void irf_join_coefficients(int threads, int bandlimit, const double *real, const double *imaginary,
                           irf_complex *coefficients);

/* Gives each coefficient the value that `by_degree` has for its degree. */
void irf_spread_by_degree(int bandlimit, const double *by_degree, double *coefficients);

#endif
