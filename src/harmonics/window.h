/* The Kaiser-Bessel window of the non-uniform FFT, for a grid oversampled twice.
 * P. J. Beatty, D. G. Nishimura and J. M. Pauly, "Rapid gridding reconstruction with a minimal
 * oversampling ratio", IEEE Transactions on Medical Imaging 24, 2005. */
#ifndef IRF_HARMONICS_WINDOW_H
#define IRF_HARMONICS_WINDOW_H

enum { IRF_WINDOW_MAX = 16, IRF_WINDOW_TERMS = 14 };

/* A point at cell + f, 0 <= f < 1, reaches the cells from cell - 7 to cell + 8. The value in the
 * j-th, for j < 8, is a polynomial in t = 2f - 1 with the coefficients [0][j] (the highest power's)
 * to [13][j]; that at -t is the value in the (15 - j)-th. A narrower window is padded with zeros.
 */
typedef struct irf_window {
    _Alignas(64) double polynomial[IRF_WINDOW_TERMS][IRF_WINDOW_MAX / 2];
    int width; /* even */
    double shape;
} irf_window;

/* The narrowest window whose relative error is below `tolerance`, or else the widest. */
void irf_window_create(irf_window *window, double tolerance);

/* Its Fourier transform, at up to a quarter of a cycle to a cell. */
double irf_window_transform(const irf_window *window, double frequency);

#endif
