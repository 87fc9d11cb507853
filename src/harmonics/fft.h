/* FFTW's plans, made and destroyed under the lock that its planner needs. They are estimated, not
 * measured, so results repeat. Execute them on any arrays aligned like the ones given here. */
#ifndef IRF_HARMONICS_FFT_H
#define IRF_HARMONICS_FFT_H

#include <complex.h> /* first, so that fftw_complex is C's */

#include <fftw3.h>

/* The least multiple of 16, from `least` on, with no prime factor above 5. */
int irf_fft_size(int least);

/* `sign` is that of the exponent. */
fftw_plan irf_fft_plan_complex(int length, fftw_complex *in, fftw_complex *out, int sign);

/* In place: real to half-complex for FFTW_FORWARD, and back for FFTW_BACKWARD. */
fftw_plan irf_fft_plan_real(int length, double *data, int sign);

/* Accepts NULL. */
void irf_fft_destroy(fftw_plan plan);

#endif
