/* The HEALPix grid at whose pixels some samples lie, if there is one. */
#ifndef IRF_IO_SAMPLES_HEALPIX_PLACEMENT_H
#define IRF_IO_SAMPLES_HEALPIX_PLACEMENT_H

#include "io/samples/healpix/pixels.h"
#include "io/samples/samples.h"

typedef struct irf_sky_placement {
    irf_healpix grid; /* the coarsest; its nside is 0 if there is none */
    bool is_partial;  /* the samples' rows in their file are not their pixels' numbers */
    double *pixels;   /* of each sample, all different; the caller releases them, even on failure */
} irf_sky_placement;

irf_status irf_place_on_sky(const irf_samples *samples, irf_sky_placement *sky, irf_error *error);

#endif
