#include "partitions/real_basis.h"

#include "harmonics/direct.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>

static void set_symmetric(double *matrix, int bandlimit, size_t i, size_t j, double value)
{
    const size_t dimension = (size_t)bandlimit * bandlimit;
    matrix[i * dimension + j] = matrix[j * dimension + i] = value;
}

/* `part` is how much of P_{degree, m+1} there is in sin(theta) P_lm. The rest is the product rule
 * for the sines and cosines of phi and m phi. */
static void raise_order(double *const coordinates[3], int bandlimit, int l, int m, int degree,
                        double part)
{
    if (degree >= bandlimit || degree <= m)
        return;
    const size_t cosine = irf_index(degree, m + 1), sine = irf_index(degree, -m - 1);
    const double value = part * (m == 0 ? M_SQRT1_2 : 0.5);
    set_symmetric(coordinates[0], bandlimit, cosine, irf_index(l, m), value);
    set_symmetric(coordinates[1], bandlimit, sine, irf_index(l, m), value);
    if (m > 0) {
        set_symmetric(coordinates[0], bandlimit, sine, irf_index(l, -m), value);
        set_symmetric(coordinates[1], bandlimit, cosine, irf_index(l, -m), -value);
    }
}

void irf_real_basis_coordinates(int bandlimit, double *const coordinates[3])
{
    for (int l = 0; l < bandlimit; l++) {
        for (int m = 0; m <= l; m++) {
            const double up = (l + m + 1.0) * (l + m + 2) / ((2 * l + 1) * (2 * l + 3));
            const double down = (l - m - 1.0) * (l - m) / ((2 * l - 1) * (2 * l + 1));
            raise_order(coordinates, bandlimit, l, m, l + 1, -sqrt(up));
            raise_order(coordinates, bandlimit, l, m, l - 1, sqrt(down));
        }
        for (int m = 1 - l; m < l; m++)
            set_symmetric(coordinates[2], bandlimit, irf_index(l, m), irf_index(l - 1, m),
                          irf_legendre_coupling(l, m));
    }
}

void irf_real_basis_values(int bandlimit, double theta, double phi, double scale, double *values)
{
    double legendre[IRF_MAX_BANDLIMIT];
    for (int m = 0; m < bandlimit; m++) {
        irf_legendre_order(bandlimit, m, theta, legendre);
        const double size = m == 0 ? scale : M_SQRT2 * scale;
        const double cosine = size * cos(m * phi), sine = size * sin(m * phi);
        for (int l = m; l < bandlimit; l++) {
            /* At m = 0 the two indices are one, and the cosine must be what stays. */
            values[irf_index(l, -m)] = sine * legendre[l - m];
            values[irf_index(l, m)] = cosine * legendre[l - m];
        }
    }
}

void irf_real_basis_to_complex(int bandlimit, const double *real, irf_complex *coefficients)
{
    for (int l = 0; l < bandlimit; l++) {
        coefficients[irf_index(l, 0)] = real[irf_index(l, 0)];
        for (int m = 1; m <= l; m++) {
            const irf_complex a = M_SQRT1_2 * (real[irf_index(l, m)] - I * real[irf_index(l, -m)]);
            coefficients[irf_index(l, m)] = a;
            coefficients[irf_index(l, -m)] = (m % 2 ? -1 : 1) * conj(a);
        }
    }
}
