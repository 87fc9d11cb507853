/* Grids for the tests, and what users do to them. All of it lasts until release_scenes. */
#ifndef IRF_TESTS_SAMPLING_GRIDS_H
#define IRF_TESTS_SAMPLING_GRIDS_H

#include "support/scene.h"

#include <stdbool.h>

/* `count` values in degrees, from `first` on. */
typedef struct axis {
    double first, step;
    size_t count;
} axis;

/* Row by row. */
irf_points lon_lat_grid(axis lon, axis lat);

/* On GSL's nodes. A reduced grid is octahedral: 20 points on the first ring, and 4 more on each. */
irf_points gaussian_grid(size_t rings, bool is_reduced);

/* Grids of a few thousand points with every peculiarity. The first GLOBAL_GRID_KINDS determine a
 * band-limit of 16. */
enum { GLOBAL_GRID_KINDS = 8, GRID_KINDS = 10 };
irf_points grid_of_kind(int kind);

/* From 0.5 to 1.5, and every eleventh 0. */
double *uneven_weights(size_t count);

/* The points at `indices`, with their weights. */
irf_points subset(const irf_points *points, size_t count, const size_t *indices);

/* A random order of `count` indices. */
size_t *permutation(size_t count, uint64_t seed);
irf_points shuffled(const irf_points *points, uint64_t seed);

/* The indices, in order, that are left without the far south, a continent and a random fifth. */
size_t *ocean_indices(const irf_points *points, size_t *count);
irf_points masked(const irf_points *points);

/* Coordinates in degrees with so many decimals, or for 0 in single precision. */
irf_points rounded(const irf_points *points, int decimals);

double *area_weights(const irf_points *points, irf_layout expected);

#endif
