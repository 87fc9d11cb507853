/* Points sorted into small tiles of the (theta, phi) plane, so that neighbours in the list touch
 * the same cache lines of a grid. One sort serves every grid at least as fine as the first. */
#ifndef IRF_HARMONICS_TILES_H
#define IRF_HARMONICS_TILES_H

#include <irf/points.h>
#include <stdbool.h>
#include <stdint.h>

/* In turns: theta from 0 to 1/2, and phi from 0 to 1. */
typedef struct irf_position {
    double theta, phi;
} irf_position;

/* A strip is a row of tiles, as tall as the widest window: strips two apart share no cell. */
typedef struct irf_tiles {
    int grid_size, strips;
    size_t *first;           /* for each strip, and then the count */
    irf_position *positions; /* sorted */
    uint32_t *indices;       /* where each sorted point stood */
    size_t *counters;        /* the sort's: for each thread, one for each tile */
} irf_tiles;

/* For grids of `grid_size` >= 32 cells to a turn, or more. False if memory runs out; release it
 * either way. The order does not depend on `threads`. */
bool irf_tiles_create(irf_tiles *tiles, const irf_points *points, int grid_size, int threads);

/* The same in two steps, to sort batch after batch with up to as many points and threads. */
bool irf_tiles_reserve(irf_tiles *tiles, size_t capacity, int grid_size, int threads);
void irf_tiles_sort(irf_tiles *tiles, const irf_points *points, int threads);

void irf_tiles_release(irf_tiles *tiles);

#endif
