#include "harmonics/vectors.h"

#include <math.h>
#include <string.h>

enum { PIECES = 64, STRANDS = 8 };

/* Several strands of sums, so that the compiler may use vectors without reordering any. */
static inline double dot_piece(size_t length, const double *x, const double *y,
                               const double *weights)
{
    double strands[STRANDS] = {0}, sum = 0;
    size_t i = 0;
    for (; i + STRANDS <= length; i += STRANDS)
        for (size_t j = 0; j < STRANDS; j++)
            strands[j] += (weights ? weights[i + j] : 1) * x[i + j] * y[i + j];
    for (; i < length; i++)
        sum += (weights ? weights[i] : 1) * x[i] * y[i];
    for (size_t j = 0; j < STRANDS; j++)
        sum += strands[j];
    return sum;
}

double irf_dot(int threads, size_t length, const double *x, const double *y, const double *weights)
{
    const size_t pieces = irf_threads_for(PIECES, length);
    double sums[PIECES], sum = 0;
#pragma omp parallel for num_threads(irf_threads_for(threads, length))
    for (size_t piece = 0; piece < pieces; piece++) {
        const size_t first = length * piece / pieces, count = length * (piece + 1) / pieces - first;
        sums[piece] = weights ? dot_piece(count, x + first, y + first, weights + first)
                              : dot_piece(count, x + first, y + first, NULL);
    }
    for (size_t piece = 0; piece < pieces; piece++)
        sum += sums[piece];
    return sum;
}

void irf_copy(int threads, size_t length, const double *x, double *y)
{
    const size_t pieces = (size_t)irf_threads_for(threads, length);
#pragma omp parallel for num_threads(pieces)
    for (size_t piece = 0; piece < pieces; piece++) {
        const size_t first = length * piece / pieces;
        memmove(y + first, x + first, (length * (piece + 1) / pieces - first) * sizeof *y);
    }
}

void irf_combine(int threads, size_t length, double a, const double *x, double b, double *y)
{
#pragma omp parallel for simd num_threads(irf_threads_for(threads, length))
    for (size_t i = 0; i < length; i++)
        y[i] = a * x[i] + b * y[i];
}

void irf_add_products(int threads, size_t length, double a, const double *weights, const double *x,
                      double *y)
{
#pragma omp parallel for simd num_threads(irf_threads_for(threads, length))
    for (size_t i = 0; i < length; i++)
        y[i] += a * weights[i] * x[i];
}

void irf_products(int threads, size_t length, const double *weights, const double *x, double *y)
{
    if (!weights) {
        if (x != y)
            irf_copy(threads, length, x, y);
        return;
    }
#pragma omp parallel for simd num_threads(irf_threads_for(threads, length))
    for (size_t i = 0; i < length; i++)
        y[i] = weights[i] * x[i];
}

double irf_power_of_two_near(double size)
{
    int exponent = 0;
    (void)frexp(size, &exponent);
    return ldexp(1, exponent < -1000 ? -1000 : exponent > 1000 ? 1000 : exponent);
}
