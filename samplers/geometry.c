#include "samplers/geometry.h"

#include <math.h>

size_t irf_place_ring(double colatitude, size_t count, double shift, double *theta, double *phi)
{
    for (size_t j = 0; j < count; j++) {
        theta[j] = colatitude;
        phi[j] = 2 * M_PI * ((double)j + shift) / (double)count;
    }
    return count;
}

double irf_equiangular_colatitude(size_t ring, size_t ring_count)
{
    return M_PI * ((double)(2 * ring + 1) / (double)(2 * ring_count - 1));
}

double irf_wrap_longitude(double phi)
{
    const double remainder = fmod(phi, 2 * M_PI);
    const double wrapped = remainder < 0 ? remainder + 2 * M_PI : remainder;
    /* A tiny negative remainder rounds up to a whole turn. */
    return wrapped < 2 * M_PI ? wrapped : 0;
}
