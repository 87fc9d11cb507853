/* A Legendre recurrence that takes two degrees a step; recurrence.c derives it.
 * K. Ishioka, "A new recurrence formula for efficient computation of spherical harmonic transform",
 * Journal of the Meteorological Society of Japan 96, 2018.
 *
 * With x = cos(theta), the functions q_k are even in x and obey
 *
 *     q_{k+1} = (slope_k u + offset_k) q_k - q_{k-1},      q_0 = sqrt(2m + 3) P_mm,
 *     P_{m+2k} = lower_k q_k + upper_{k-1} q_{k-1},        P_{m+2k+1} = odd_k x q_k.
 *
 * Near the equator u is x^2. Near the poles it is x^2 - 1, which there keeps more digits. */
#ifndef IRF_HARMONICS_RECURRENCE_H
#define IRF_HARMONICS_RECURRENCE_H

#include <stdbool.h>
#include <stddef.h>

enum { IRF_EQUATORIAL = 0, IRF_POLAR = 1 };

typedef struct irf_step {
    double slope, offset[2], lower, upper, odd;
} irf_step;

typedef struct irf_recurrence {
    int bandlimit;
    size_t *first; /* for each order, where its steps begin */
    irf_step *steps;
} irf_recurrence;

/* The steps that reach this many degrees: an even number, since the kernels take two at a time. */
static inline int irf_step_count(int degrees)
{
    return (degrees + 3) / 4 * 2;
}

/* False if memory runs out; release it either way. */
bool irf_recurrence_create(irf_recurrence *recurrence, int bandlimit, int threads);
void irf_recurrence_release(irf_recurrence *recurrence);

#endif
