/* The non-uniform FFT between points and rings, for real values.
 *
 * Continued past the poles, a function on the sphere lives on a torus, where its order d is a
 * trigonometric polynomial in theta that is even or odd as d + spin is. For those of degree and
 * order below `band`, this replaces points by rings, exactly up to the window's error:
 *
 *     sum_t h(theta_t) V_t(d) = sum_p value_p h(theta_p) exp(-i d phi_p). */
#ifndef IRF_HARMONICS_NUFFT_H
#define IRF_HARMONICS_NUFFT_H

#include "harmonics/fft.h"
#include "harmonics/kernels.h"

typedef struct irf_nufft {
    irf_grid grid;
    irf_workers workers;
    int band;
    int circle; /* the rings and their mirror images past the pole: 4P */
    double *cells;
    double *correction;    /* for each frequency: 1 / the window's transform */
    fftw_complex *shift;   /* for each frequency: the same, moved by half a ring */
    fftw_complex *scratch; /* for each thread */
    /* Forward, then backward. */
    fftw_plan rows[2], columns, circles;
} irf_nufft;

/* Cells to a turn. */
int irf_nufft_grid_size(int band);

/* For fields of `band` orders and `groups` groups, with at least `band` rings. It keeps `tiles` and
 * `window`, and its grid is no coarser than the tiles ask. False if memory runs out; release it
 * either way. */
bool irf_nufft_create(irf_nufft *nufft, int band, int groups, const irf_tiles *tiles,
                      const irf_window *window, irf_workers workers);
void irf_nufft_release(irf_nufft *nufft);

/* Writes V for `factor` times the values; NULL values are all 1. */
void irf_nufft_to_rings(irf_nufft *nufft, const double *values, double factor, int spin,
                        irf_field *field);

/* The adjoint: evaluates at the points a function that is known on the rings. */
void irf_nufft_to_points(irf_nufft *nufft, const irf_field *field, int spin, double *values);

/* The steps of those two, for points that come in batches: the tiles may be sorted anew between
 * one spread, or one interpolation, and the next. */
void irf_nufft_clear(irf_nufft *nufft);
void irf_nufft_spread(irf_nufft *nufft, const double *values);
void irf_nufft_load(irf_nufft *nufft, const irf_field *field, int spin);
void irf_nufft_interpolate(irf_nufft *nufft, double *values);

/* Adds sum_p value_p t(k theta_p) exp(-i d phi_p), of all that was spread, to sums[d band + k], and
 * clears the grid. t is the cosine if d + spin is even, and otherwise the sine. */
void irf_nufft_drain(irf_nufft *nufft, int spin, irf_complex *sums);

#endif
