#ifndef IRF_IO_SAMPLES_HEALPIX_WRITE_H
#define IRF_IO_SAMPLES_HEALPIX_WRITE_H

#include "io/samples/samples.h"

/* The keyword with the spin of a map whose columns are pairs of components. */
#define IRF_HEALPIX_SPIN_KEY "IRFSPIN"

/* As a full-sky map, which the points must be the pixels of. */
irf_status irf_write_healpix_map(irf_output *output, const irf_samples *samples,
                                 const irf_sample_layout *layout, irf_error *error);

#endif
