/* The transform in longitude between values on a lattice and a field on its rings,
 *
 *     V_t(m) = sum_p value_p exp(-i m phi_p), over the points of ring t,
 *
 * and back to the values of the real function with those Fourier coefficients. */
#ifndef IRF_SAMPLING_RINGS_SPECTRA_H
#define IRF_SAMPLING_RINGS_SPECTRA_H

#include "sampling/rings/dft.h"
#include "sampling/rings/slots.h"

typedef struct irf_ring_spectra {
    const irf_lattice *lattice;
    int orders, threads;
    irf_slots slots;
    const irf_dft **transforms; /* for each slot */
    irf_dft_set dfts;
    size_t line_length;
    fftw_complex *scratch; /* for each thread */
} irf_ring_spectra;

/* Keeps `lattice`, which has been weighed. False if memory runs out; release it either way. */
bool irf_ring_spectra_create(irf_ring_spectra *spectra, const irf_lattice *lattice, int bandlimit,
                             int threads);
void irf_ring_spectra_release(irf_ring_spectra *spectra);

/* Both are for the orders below the band-limit. */
void irf_ring_spectra_analyse(const irf_ring_spectra *spectra, const double *values,
                              irf_field *field);
void irf_ring_spectra_synthesize(const irf_ring_spectra *spectra, const irf_field *field,
                                 double *values);

/* The analysis of `scale` times the weights (all 1 if NULL), to order 2L - 2. A ring whose cells
 * have one weight gets exact zeros, except at multiples of its length; so does a pole, where no
 * order but 0 changes a product's sum. False if memory runs out. */
bool irf_ring_spectra_weigh(const irf_ring_spectra *spectra, const double *weights, double scale,
                            irf_field *field);

#endif
