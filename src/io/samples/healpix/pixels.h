/* The centres of HEALPix pixels, by their numbers.
 *
 * K. M. Gorski et al., "HEALPix: a framework for high-resolution discretization and fast analysis
 * of data distributed on the sphere", 2005, section 4. */
#ifndef IRF_IO_SAMPLES_HEALPIX_PIXELS_H
#define IRF_IO_SAMPLES_HEALPIX_PIXELS_H

#include <stdbool.h>
#include <stdint.h>

/* Pixel numbers up to this resolution are exact as doubles. */
enum { IRF_MAX_NSIDE = 1 << 24 };

typedef struct irf_healpix {
    int64_t nside; /* a power of two if `nested` */
    bool nested;
} irf_healpix;

static inline int64_t irf_pixel_count(irf_healpix grid)
{
    return 12 * grid.nside * grid.nside;
}

void irf_pixel_centre(irf_healpix grid, int64_t pixel, double *theta, double *phi);

#endif
