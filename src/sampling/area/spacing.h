/* The step of positions that are equally spaced, apart from rounding and missing ones. */
#ifndef IRF_SAMPLING_AREA_SPACING_H
#define IRF_SAMPLING_AREA_SPACING_H

#include <stdbool.h>
#include <stddef.h>

/* Radians. Positions this close are one: it covers single precision, in angles or unit vectors. */
#define IRF_SAME_POSITION 2e-6

/* How far rounding may move a position, in steps: two decimals of a degree on a grid of 5 minutes.
 * The layouts that must be told apart differ by a quarter of a step. */
#define IRF_ROUNDING_SLACK 0.08

typedef struct irf_spacing {
    double step;      /* the mean of the shortest gaps; 0 if there is no gap */
    size_t gaps;      /* between distinct positions */
    size_t unit_gaps; /* those of one step */
    bool is_regular;  /* every short gap is a whole number of steps */
} irf_spacing;

/* Of `count` rising positions. */
irf_spacing irf_spacing_of(size_t count, const double *positions);

#endif
