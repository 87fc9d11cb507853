/* The band of latitude that each ring of a grid stands for. */
#ifndef IRF_SAMPLING_AREA_BANDS_H
#define IRF_SAMPLING_AREA_BANDS_H

#include <irf/points.h>
#include <stdbool.h>

/* For at least two rising colatitudes, writes each band's area over 2 pi: a quadrature weight, if
 * they are some or all of a rule's nodes. `layout` says which. False if memory runs out. */
bool irf_band_areas(size_t count, const double *theta, double *areas, irf_layout *layout);

#endif
