/* The grid on which some points lie, if there is one. */
#ifndef IRF_IO_SAMPLES_NETCDF_GRATICULE_H
#define IRF_IO_SAMPLES_NETCDF_GRATICULE_H

#include "io/samples/samples.h"

/* Axis 0 is the longitude, and axis 1 the latitude. */
typedef struct irf_graticule {
    double *degrees[2];
    size_t lengths[2];
    double steps[2]; /* 0 on an axis that is not regular */
    size_t *cells;   /* of each sample, with longitude running fastest; NULL if there is no grid */
} irf_graticule;

/* Longitudes rise, and latitudes run as the samples do. Cells may be left empty. Release it, even
 * on failure. */
irf_status irf_find_graticule(const irf_samples *samples, irf_graticule *graticule,
                              irf_error *error);

void irf_graticule_release(irf_graticule *graticule);

#endif
