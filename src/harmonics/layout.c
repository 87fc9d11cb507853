#include "harmonics/layout.h"

#include "harmonics/direct.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>
#include <string.h>

/* One layout runs along the orders and the other along the degrees, so the two are exchanged in
 * squares of this side, which stay in the first cache. */
enum { SIDE = 32, THREADED_BANDLIMIT = 128 };

static int least(int a, int b)
{
    return a < b ? a : b;
}

/* The degrees from `first` on, and in each square the orders from `low` on. */
static void split_band(int bandlimit, int first, const irf_complex *coefficients, double *real,
                       double *imaginary)
{
    const int end = least(first + SIDE, bandlimit);
    for (int l = first; l < end; l++) {
        real[l] = creal(coefficients[irf_index(l, 0)]);
        if (imaginary)
            imaginary[l] = cimag(coefficients[irf_index(l, 0)]);
    }
    for (int low = 1; low < end; low += SIDE) {
        for (int l = first; l < end; l++) {
            for (int m = low; m < least(low + SIDE, l + 1); m++) {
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
}

static void join_band(int bandlimit, int first, const double *real, const double *imaginary,
                      irf_complex *coefficients)
{
    const int end = least(first + SIDE, bandlimit);
    for (int l = first; l < end; l++)
        coefficients[irf_index(l, 0)] = irf_make_complex(real[l], imaginary ? imaginary[l] : 0);
    for (int low = 1; low < end; low += SIDE) {
        for (int l = first; l < end; l++) {
            for (int m = low; m < least(low + SIDE, l + 1); m++) {
                const size_t c = irf_order_offset(bandlimit, m) + l - m, s = c + bandlimit - m;
                const double c_im = imaginary ? imaginary[c] : 0,
                             s_im = imaginary ? imaginary[s] : 0;
                coefficients[irf_index(l, m)] =
                    M_SQRT1_2 * irf_make_complex(real[c] - s_im, c_im + real[s]);
                coefficients[irf_index(l, -m)] = (m % 2 ? -M_SQRT1_2 : M_SQRT1_2) *
                                                 irf_make_complex(real[c] + s_im, c_im - real[s]);
            }
        }
    }
}

/* Even a region of one thread costs more than a small set of coefficients does. */
void irf_split_coefficients(int threads, int bandlimit, const irf_complex *coefficients,
                            double *real, double *imaginary)
{
    if (bandlimit <= SIDE) {
        split_band(bandlimit, 0, coefficients, real, imaginary);
        return;
    }
#pragma omp parallel for schedule(dynamic) num_threads(bandlimit < THREADED_BANDLIMIT ? 1 : threads)
    for (int band = (bandlimit - 1) / SIDE; band >= 0; band--)
        split_band(bandlimit, band * SIDE, coefficients, real, imaginary);
}

void irf_join_coefficients(int threads, int bandlimit, const double *real, const double *imaginary,
                           irf_complex *coefficients)
{
    if (bandlimit <= SIDE) {
        join_band(bandlimit, 0, real, imaginary, coefficients);
        return;
    }
#pragma omp parallel for schedule(dynamic) num_threads(bandlimit < THREADED_BANDLIMIT ? 1 : threads)
    for (int band = (bandlimit - 1) / SIDE; band >= 0; band--)
        join_band(bandlimit, band * SIDE, real, imaginary, coefficients);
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
