#include "harmonics/real_form.h"

#include "harmonics/direct.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>
#include <string.h>

void irf_to_real_form(int bandlimit, const irf_complex *coefficients, int parts, double *form)
{
    double *imaginary = form + irf_dimension(bandlimit);
    for (int l = 0; l < bandlimit; l++) {
        form[l] = creal(coefficients[irf_index(l, 0)]);
        if (parts == 2)
            imaginary[l] = cimag(coefficients[irf_index(l, 0)]);
        for (int m = 1; m <= l; m++) {
            const size_t c = irf_order_offset(bandlimit, m) + l - m, s = c + bandlimit - m;
            const irf_complex plus = M_SQRT1_2 * coefficients[irf_index(l, m)];
            const irf_complex minus =
                (m % 2 ? -M_SQRT1_2 : M_SQRT1_2) * coefficients[irf_index(l, -m)];
            form[c] = creal(plus + minus);
            form[s] = cimag(plus - minus);
            if (parts == 2) {
                imaginary[c] = cimag(plus + minus);
                imaginary[s] = creal(minus - plus);
            }
        }
    }
}

void irf_from_real_form(int bandlimit, int parts, const double *form, irf_complex *coefficients)
{
    const double *imaginary = form + irf_dimension(bandlimit);
    for (int l = 0; l < bandlimit; l++) {
        coefficients[irf_index(l, 0)] = irf_make_complex(form[l], parts == 2 ? imaginary[l] : 0);
        for (int m = 1; m <= l; m++) {
            const size_t c = irf_order_offset(bandlimit, m) + l - m, s = c + bandlimit - m;
            const double c_im = parts == 2 ? imaginary[c] : 0, s_im = parts == 2 ? imaginary[s] : 0;
            coefficients[irf_index(l, m)] =
                M_SQRT1_2 * irf_make_complex(form[c] - s_im, c_im + form[s]);
            coefficients[irf_index(l, -m)] =
                (m % 2 ? -M_SQRT1_2 : M_SQRT1_2) * irf_make_complex(form[c] + s_im, c_im - form[s]);
        }
    }
}

void irf_real_form_by_degree(int bandlimit, const double *by_degree, double *form)
{
    for (int m = 0; m < bandlimit; m++) {
        double *order = form + irf_order_offset(bandlimit, m);
        const size_t count = (size_t)(bandlimit - m);
        memcpy(order, by_degree + m, count * sizeof *form);
        if (m > 0)
            memcpy(order + count, by_degree + m, count * sizeof *form);
    }
}

void irf_real_form_basis(int bandlimit, double theta, double phi, double *form)
{
    irf_legendre_order(bandlimit, 0, theta, form);
    for (int m = 1; m < bandlimit; m++) {
        double *c = form + irf_order_offset(bandlimit, m), *s = c + bandlimit - m;
        const irf_complex phase = M_SQRT2 * irf_phase(m, phi);
        irf_legendre_order(bandlimit, m, theta, c);
        for (int j = 0; j < bandlimit - m; j++) {
            s[j] = -cimag(phase) * c[j];
            c[j] *= creal(phase);
        }
    }
}
