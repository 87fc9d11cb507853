/* Spin 1 and spin 2, in the convention of HEALPix:
 *
 *     (v_theta, v_phi) = sum (E grad Y + B rhat x grad Y) / sqrt(l (l + 1)),
 *     Q + i U = -sum (E + i B) 2Y.
 *
 * M. Zaldarriaga and U. Seljak, "All-sky analysis of polarization in the microwave background",
 * Physical Review D 55, 1997. */
#include "basis/basis.h"

#include "harmonics/direct.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Wigner's d^l_mn at its lowest degree, max(m, |n|), for m >= 0. */
static long double lowest_wigner(int m, int n, long double theta)
{
    const int sines = abs(m - n), cosines = abs(m + n);
    const long double sine = sinl(theta / 2), cosine = cosl(theta / 2);
    long double binomial = 1, powers = 1;
    for (int k = 1; k <= sines; k++) {
        binomial *= (long double)(cosines + k) / k;
        powers *= sine;
    }
    for (int k = 0; k < cosines; k++)
        powers *= cosine;
    return (m > n && sines % 2 ? -1 : 1) * sqrtl(binomial) * powers;
}

/* With p and q for sqrt((2l + 1) / 4 pi) d^l_m,s and d^l_m,-s, and q negated for even s,
 * W = (q - p) / 2 and X = -(q + p) / 2. Nothing is divided by sin(theta), so the poles are points
 * like any other. Long double has the range for sin^m(theta) wherever it comes to matter. */
static void functions(int spin, int bandlimit, int m, double theta, double *values)
{
    const int degrees = bandlimit - m, lowest = m > spin ? m : spin;
    const long double x = cosl(theta), norm = sqrtl((2 * lowest + 1) / (4 * M_PIl));
    long double p = norm * lowest_wigner(m, spin, theta), previous_p = 0;
    long double q = (spin % 2 ? norm : -norm) * lowest_wigner(m, -spin, theta), previous_q = 0;
    long double coupling = 0;
    memset(values, 0, 2 * (size_t)degrees * sizeof *values);
    for (int l = lowest; l < bandlimit; l++) {
        values[l - m] = (double)((q - p) / 2);
        values[degrees + l - m] = m ? (double)(-(q + p) / 2) : 0;
        const long double square = (l + 1.0L) * (l + 1), shift = m * spin / (l * (l + 1.0L));
        const long double next_coupling =
            sqrtl((square - m * m) * (square - spin * spin) / ((4 * square - 1) * square));
        const long double next_p = ((x - shift) * p - coupling * previous_p) / next_coupling;
        const long double next_q = ((x + shift) * q - coupling * previous_q) / next_coupling;
        previous_p = p;
        previous_q = q;
        p = next_p;
        q = next_q;
        coupling = next_coupling;
    }
}

/* c_l in  cos(theta) P_l = c_(l+1) P_(l+1) + c_l P_(l-1)  and
 * sin(theta) dP_l/dtheta = l c_(l+1) P_(l+1) - (l + 1) c_l P_(l-1), from which the taps follow. */
static double coupling(int l, int m)
{
    return l > m ? irf_legendre_coupling(l, m) : 0;
}

static void spin_1_taps(int l, int m, double *taps)
{
    const double norm = 1 / sqrt(l * (l + 1.0));
    taps[0] = -norm * (l + 1) * coupling(l, m);
    taps[1] = norm * m;
    taps[2] = norm * l * coupling(l + 1, m);
}

static void spin_2_taps(int l, int m, double *taps)
{
    const double falling = l * (l - 1.0), rising = (l + 1.0) * (l + 2),
                 norm = -1 / sqrt(falling * rising);
    const double down = coupling(l, m), up = coupling(l + 1, m);
    taps[0] = norm * rising * down * coupling(l - 1, m);
    taps[1] = norm * -2 * m * (l + 2) * down;
    taps[2] = norm * (2.0 * m * m - l * (l + 1.0) + falling * up * up + rising * down * down);
    taps[3] = norm * 2 * m * (l - 1) * up;
    taps[4] = norm * falling * up * coupling(l + 2, m);
}

const irf_basis_type irf_spin_1_basis = {1, 2, functions, spin_1_taps};
const irf_basis_type irf_spin_2_basis = {2, 2, functions, spin_2_taps};
