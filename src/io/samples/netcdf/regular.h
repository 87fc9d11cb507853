/* Axes of equal steps, told from their rounded values. */
#ifndef IRF_IO_SAMPLES_NETCDF_REGULAR_H
#define IRF_IO_SAMPLES_NETCDF_REGULAR_H

#include <stddef.h>

/* If the angles, in degrees, are whole or half steps of 360 / n for some n, each to within
 * `precision` times the largest of them, gives them those exact values and returns the step.
 * Otherwise it leaves them as they are, and returns 0. */
double irf_restore_regular_axis(double *degrees, size_t count, double precision);

#endif
