/* Threaded arithmetic on long vectors. Sums do not depend on the number of threads. */
#ifndef IRF_HARMONICS_VECTORS_H
#define IRF_HARMONICS_VECTORS_H

#include <stddef.h>

/* The threads worth starting for one walk over this many numbers. */
static inline int irf_threads_for(int threads, size_t length)
{
    return length < 16384 ? 1 : threads;
}

/* sum x y, or sum weights x y. */
double irf_dot(int threads, size_t length, const double *x, const double *y, const double *weights);

void irf_copy(int threads, size_t length, const double *x, double *y);

/* y = a x + b y */
void irf_combine(int threads, size_t length, double a, const double *x, double b, double *y);

/* y += a weights x */
void irf_add_products(int threads, size_t length, double a, const double *weights, const double *x,
                      double *y);

/* y = weights x; a copy if there are no weights. x may be y. */
void irf_products(int threads, size_t length, const double *weights, const double *x, double *y);

/* A power of two near `size`, or 1 for 0. Dividing by it is exact, and its inverse is finite. */
double irf_power_of_two_near(double size);

#endif
