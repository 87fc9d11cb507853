/* Points as cells of rings: on each ring they stand at some of `length` equally spaced longitudes.
 */
#ifndef IRF_SAMPLING_RINGS_LATTICE_H
#define IRF_SAMPLING_RINGS_LATTICE_H

#include "sampling/parallels.h"

typedef struct irf_sample_ring {
    irf_parallel members; /* none, for the partner of an unpaired ring */
    double origin;        /* the longitude of cell 0 */
    /* Member j is in cell (first_cell + j) mod length; or if this is negative, see `cells`. */
    int first_cell;
    /* Set by irf_lattice_weigh. */
    bool is_even;  /* its cells have one weight, or it is a pole */
    double weight; /* of all its points, if it is even */
} irf_sample_ring;

/* The length of a ring on which no order aliases. */
enum { IRF_ENDLESS_RING = 1 << 30 };

/* A ring and its mirror image, with one length. */
typedef struct irf_ring_pair {
    double theta; /* of the northern ring */
    int length;
    irf_sample_ring sides[2]; /* north, south */
} irf_ring_pair;

typedef struct irf_lattice {
    irf_parallels parallels;
    int *cells; /* of each member, in its place; only where `first_cell` does not tell */
    size_t pair_count;
    irf_ring_pair *pairs; /* from the pole to the equator */
} irf_lattice;

/* How far, in radians, a point may be from its cell and count as in it. */
double irf_lattice_tolerance(int bandlimit);

/* Finds no pairs if the points need more than `limit` rings. False if memory runs out; release it
 * either way. */
bool irf_lattice_find(irf_lattice *lattice, const irf_points *points, double tolerance,
                      size_t limit);
void irf_lattice_release(irf_lattice *lattice);

static inline int irf_cell(const irf_lattice *lattice, const irf_sample_ring *ring, int length,
                           size_t j)
{
    return ring->first_cell < 0 ? lattice->cells[ring->members.first + j]
                                : (int)((ring->first_cell + j) % (size_t)length);
}

#endif
