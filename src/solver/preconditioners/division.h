/* F Y^T (area / d) Y F: a filter F on the degrees, a division by a function d on the sphere, and
 * the filter again. It need not be exact, so it runs on fewer rings and longitudes than A does. */
#ifndef IRF_SOLVER_PRECONDITIONERS_DIVISION_H
#define IRF_SOLVER_PRECONDITIONERS_DIVISION_H

#include "solver/preconditioners/density.h"

typedef struct irf_division {
    irf_transform transform;
    irf_ring_product product;
    irf_field field;
    double *filter; /* for each set and each of the basis's degrees; it starts as zeros */
} irf_division;

typedef struct irf_division_accuracy {
    double density; /* values of P_lm below this count as 0 in the density */
    irf_accuracy transforms;
} irf_division_accuracy;

double irf_division_bytes(int bandlimit);

/* For the degrees below `bandlimit`. The product's values start as the density, smoothed by
 * `smoothing` (2 bandlimit - 1 factors), and the caller replaces them by area / d. False if memory
 * runs out; release it either way. */
bool irf_division_create(irf_division *division, const irf_rings *rings, irf_density *density,
                         int bandlimit, const double *smoothing, irf_division_accuracy accuracy);
void irf_division_release(irf_division *division);

static inline int irf_division_pairs(const irf_division *division)
{
    return division->field.groups * IRF_GROUP;
}

/* Of each ring of a pair. */
double irf_division_area(const irf_division *division, int pair);

/* On one column. Unless it `adds`, the division must have all the basis's degrees. */
void irf_divide(irf_division *division, const double *residual, bool adds, double *step);

#endif
