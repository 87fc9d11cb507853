#include "harmonics/layout.h"

#include "harmonics/direct.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>
#include <string.h>

void irf_split_coefficients(int bandlimit, const irf_complex *coefficients, double *real,
                            double *imaginary)
{
    for (int l = 0; l < bandlimit; l++) {
        real[l] = creal(coefficients[irf_index(l, 0)]);
        if (imaginary)
            imaginary[l] = cimag(coefficients[irf_index(l, 0)]);
        for (int m = 1; m <= l; m++) {
            const size_t c = irf_order_offset(bandlimit, m) + l - m, s = c + bandlimit - m;
            const irf_complex plus = M_SQRT1_2 * coefficients[irf_index(l, m)];
            const irf_complex minus =
                (m % 2 ? -M_SQRT1_2 : M_SQRT1_2) * coefficients[irf_index(l, -m)];
            real[c] = creal(plus + minus);
            real[s] = cimag(plus - minus);
            if (imaginary) {
                imaginary[c] = cimag(plus + minus);
                imaginary[s] = creal(minus - plus);
            }
        }
    }
}

void irf_join_coefficients(int bandlimit, const double *real, const double *imaginary,
                           irf_complex *coefficients)
{
    for (int l = 0; l < bandlimit; l++) {
        coefficients[irf_index(l, 0)] = irf_make_complex(real[l], imaginary ? imaginary[l] : 0);
        for (int m = 1; m <= l; m++) {
            const size_t c = irf_order_offset(bandlimit, m) + l - m, s = c + bandlimit - m;
            const double c_im = imaginary ? imaginary[c] : 0, s_im = imaginary ? imaginary[s] : 0;
            coefficients[irf_index(l, m)] =
                M_SQRT1_2 * irf_make_complex(real[c] - s_im, c_im + real[s]);
            coefficients[irf_index(l, -m)] =
                (m % 2 ? -M_SQRT1_2 : M_SQRT1_2) * irf_make_complex(real[c] + s_im, c_im - real[s]);
        }
    }
}

void irf_spread_by_degree(int bandlimit, const double *by_degree, double *coefficients)
{
    for (int m = 0; m < bandlimit; m++) {
        double *order = coefficients + irf_order_offset(bandlimit, m);
        const size_t count = (size_t)(bandlimit - m);
        memcpy(order, by_degree + m, count * sizeof *coefficients);
        if (m > 0)
            memcpy(order + count, by_degree + m, count * sizeof *coefficients);
    }
}
