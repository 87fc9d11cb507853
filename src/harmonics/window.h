/* The Kaiser-Bessel window of the non-uniform FFT, for a grid oversampled twice. */
#ifndef IRF_HARMONICS_WINDOW_H
#define IRF_HARMONICS_WINDOW_H

enum { IRF_WINDOW_MAX = 16, IRF_WINDOW_TERMS = 14 };

/* A point at cell + f, 0 <= f < 1, reaches `width` cells, from cell - width / 2 + 1 on. The value
 * in the j-th is a polynomial in 2f - 1, with the coefficients [0][j] (the highest power's) to
 * [terms - 1][j]. */
typedef struct irf_window {
    _Alignas(64) double polynomial[IRF_WINDOW_TERMS][IRF_WINDOW_MAX];
    int width; /* even */
    int terms;
    double shape;
} irf_window;

/* The narrowest window whose relative error is below `tolerance`, or else the widest. */
void irf_window_create(irf_window *window, double tolerance);

/* Its Fourier transform, at up to a quarter of a cycle to a cell. */
double irf_window_transform(const irf_window *window, double frequency);

#endif
