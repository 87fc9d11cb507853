/* Discrete Fourier transforms, with a negative exponent, of many different lengths. */
#ifndef IRF_SAMPLING_RINGS_DFT_H
#define IRF_SAMPLING_RINGS_DFT_H

#include "harmonics/direct.h"
#include "harmonics/fft.h"

#include <stdbool.h>

typedef struct irf_dft {
    int length;
    size_t uses;
    int planned_length; /* longer than `length` for a convolution */
    fftw_plan plan;
    bool owns_plan;
    fftw_complex *chirp; /* for a convolution: `length` values, then the kernel's spectrum */
} irf_dft;

/* Start from zeros, with room in `items` for every length. */
typedef struct irf_dft_set {
    size_t count;
    irf_dft *items;
} irf_dft_set;

/* Notes one more use of a length, and returns its transform, which is not yet planned. */
const irf_dft *irf_dft_request(irf_dft_set *set, int length);

/* Enough for each of the two lines that a transform of the set works in. */
size_t irf_dft_line_length(const irf_dft_set *set);

/* The lines are aligned as irf_allocate aligns. False if memory runs out; release it either way,
 * which releases `items` too. */
bool irf_dft_plan(irf_dft_set *set, fftw_complex *line, fftw_complex *spare);
void irf_dft_release(irf_dft_set *set);

/* Transforms `line`, overwrites both lines, and returns the one that holds the result. */
fftw_complex *irf_dft_run(const irf_dft *dft, fftw_complex *line, fftw_complex *spare);

/* The product without C's care for infinities, which is slow. */
static inline fftw_complex irf_times(fftw_complex a, fftw_complex b)
{
    return irf_make_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                            creal(a) * cimag(b) + cimag(a) * creal(b));
}

#endif
