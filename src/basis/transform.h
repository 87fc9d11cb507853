/* Between a signal's coefficients and its components on rings, for any basis, through the scalar
 * Legendre kernels. It takes no notice of a restriction. */
#ifndef IRF_BASIS_TRANSFORM_H
#define IRF_BASIS_TRANSFORM_H

#include "basis/polar_cap.h"
#include "basis/scalar_map.h"

typedef struct irf_transform {
    const irf_scalar_map *map;
    int bandlimit; /* the degrees that it takes, of coefficients in the basis's own layout */
    irf_legendre legendre;
    irf_polar_cap cap;
    double *scratch; /* for each thread */
} irf_transform;

/* Keeps `map`. False if memory runs out; release it either way. */
bool irf_transform_create(irf_transform *transform, const irf_scalar_map *map, int bandlimit,
                          irf_ring_set rings, irf_accuracy accuracy, irf_workers workers);
void irf_transform_release(irf_transform *transform);

/* One component, of the coefficients times `filter`: a factor for each set and each of the basis's
 * degrees, or NULL for 1. */
void irf_transform_synthesize(const irf_transform *transform, int component, const double *filter,
                              const double *coefficients, irf_field *field);

/* Its adjoint, which is added to the coefficients or replaces them. */
void irf_transform_analyse(const irf_transform *transform, int component, const double *filter,
                           const irf_field *field, bool adds, double *coefficients);

/* The same, with no filter, for the first `degrees` degrees of one order; on the calling thread. */
void irf_transform_synthesize_order(const irf_transform *transform, int component, int m,
                                    int degrees, const double *coefficients, double *row);
void irf_transform_analyse_order(const irf_transform *transform, int component, int m, int degrees,
                                 const double *row, bool adds, double *coefficients);

/* Writes W_lm (function 0) or X_lm (1) on the northern rings for `count` rising degrees: that of
 * degrees[i] to row places[i] of `table`. `scratch` has a row for each degree from the first to the
 * last, and 2 spin more. */
void irf_transform_tabulate(const irf_transform *transform, int function, int m, int count,
                            const int *degrees, const int *places, double *scratch, double *table);

#endif
