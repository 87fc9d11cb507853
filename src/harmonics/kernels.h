/* The inner loops. Each file in kernels/ is compiled once for each instruction set, and one set is
 * chosen at run time. tests/harmonics checks every set against plain sums. */
#ifndef IRF_HARMONICS_KERNELS_H
#define IRF_HARMONICS_KERNELS_H

#include "harmonics/field.h"
#include "harmonics/recurrence.h"
#include "harmonics/tiles.h"
#include "harmonics/window.h"

/* One order on all rings. A group's recurrence begins at an even step, where its values stop being
 * negligible; that step never rises from the pole to the equator. */
typedef struct irf_order {
    const irf_step *steps;
    int step_count;
    int groups, polar_groups;
    const int *starts;        /* for each group */
    const double *seeds;      /* for each group: q at the step before its start, then at it */
    const double *u, *cosine; /* for each pair */
} irf_order;

/* `sums` has four values a step: the factors of q_k (real, imaginary), then those of x q_k.
 * Analysis adds to them. */
typedef struct irf_legendre_kernels {
    void (*synthesize)(const irf_order *order, const double *sums, double *row);
    void (*analyse)(const irf_order *order, const double *row, double *sums);
} irf_legendre_kernels;

/* One group of a field, and `length` equally spaced longitudes on each of its rings. */
typedef struct irf_ring_group {
    double *tiles; /* of order 0 */
    size_t stride;
    int orders;
    int length;          /* 2^a or 3 2^a, with a >= 4 */
    const double *roots; /* see irf_ring_radix */
    const float *single_roots;
    double *values;  /* 2 IRF_GROUP length */
    double *scratch; /* IRF_GROUP length */
} irf_ring_group;

/* A transform of length n first splits into this many. It finds exp(2 pi i j q / n), for
 * j < n / radix and 0 < q < radix with q running fastest, from the complex number roots[2n] on. */
static inline int irf_ring_radix(int length)
{
    if (length % 3 == 0)
        return 3;
    return (length & 0x55555555) ? 4 : 2;
}

typedef struct irf_ring_kernels {
    /* Pair t of a group has its values, north and south in turn, `lanes` apart from
     * values[2 length (t - t % lanes) + t % lanes] on. */
    int lanes;
    /* Writes the function's values; it may have any number of orders. */
    void (*evaluate)(const irf_ring_group *group);
    /* Multiplies the function by the values, in place; 2 orders <= length. */
    void (*multiply)(const irf_ring_group *group);
} irf_ring_kernels;

/* Points on a grid with `size` cells to a turn, and IRF_WINDOW_MAX / 2 more beyond every edge. A
 * row may be read and rewritten for another IRF_WINDOW_MAX cells. */
typedef struct irf_grid {
    const irf_window *window;
    const irf_tiles *tiles;
    double *origin; /* aligned, like every row */
    ptrdiff_t stride;
    int size;
} irf_grid;

/* These take the sorted points from `begin` to before `end`; `values` is in the caller's order. */
typedef struct irf_spread_kernels {
    /* NULL values are all 1. */
    void (*spread)(const irf_grid *grid, size_t begin, size_t end, const double *values);
    void (*interpolate)(const irf_grid *grid, size_t begin, size_t end, double *values);
} irf_spread_kernels;

typedef struct irf_kernels {
    const char *name;
    const irf_legendre_kernels *legendre;
    const irf_legendre_kernels *single_legendre; /* for up to IRF_MAX_BANDLIMIT + 4 degrees */
    const irf_ring_kernels *ring;
    void (*single_multiply)(const irf_ring_group *group); /* the same as ring->multiply */
    const irf_spread_kernels *spread;
} irf_kernels;

#define IRF_DECLARE_KERNELS(set)                                                                   \
    extern const irf_legendre_kernels irf_double_legendre_kernels_##set;                           \
    extern const irf_legendre_kernels irf_single_legendre_kernels_##set;                           \
    extern const irf_ring_kernels irf_ring_kernels_##set;                                          \
    void irf_multiply_rings_in_single_##set(const irf_ring_group *group);                          \
    extern const irf_spread_kernels irf_spread_kernels_##set

/* clang-format off */
#define IRF_KERNELS(set) \
    {#set, &irf_double_legendre_kernels_##set, &irf_single_legendre_kernels_##set, \
     &irf_ring_kernels_##set, irf_multiply_rings_in_single_##set, &irf_spread_kernels_##set}
/* clang-format on */

/* Set 0, 1, ... of those that this processor runs, the fastest first; NULL past the last. */
const irf_kernels *irf_kernels_available(size_t index);

/* What a transform runs on. */
typedef struct irf_workers {
    const irf_kernels *kernels;
    int threads;
} irf_workers;

#endif
