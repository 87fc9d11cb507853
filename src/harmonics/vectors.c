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

/* What any of the operations takes. */
typedef struct operands {
    double a, b;
    const double *weights, *x, *other;
    double *y;
} operands;

typedef double operation(const operands *on, size_t first, size_t end);

/* Returns the sum of what the operation returns. A short vector stays clear of OpenMP, for the
 * reason in base/parallel.h. */
static double run(operation *work, int threads, size_t length, operands on)
{
    if (irf_threads_for(PIECES, length) == 1)
        return work(&on, 0, length);
    double sums[PIECES], sum = 0;
#pragma omp parallel for num_threads(threads)
    for (size_t piece = 0; piece < PIECES; piece++)
        sums[piece] = work(&on, length * piece / PIECES, length * (piece + 1) / PIECES);
    for (size_t piece = 0; piece < PIECES; piece++)
        sum += sums[piece];
    return sum;
}

static double dot(const operands *on, size_t first, size_t end)
{
    const double *x = on->x + first, *y = on->other + first;
    return on->weights ? dot_piece(end - first, x, y, on->weights + first)
                       : dot_piece(end - first, x, y, NULL);
}

double irf_dot(int threads, size_t length, const double *x, const double *y, const double *weights)
{
    return length ? run(dot, threads, length, (operands){.weights = weights, .x = x, .other = y})
                  : 0;
}

static double copy(const operands *on, size_t first, size_t end)
{
    memmove(on->y + first, on->x + first, (end - first) * sizeof(double));
    return 0;
}

void irf_copy(int threads, size_t length, const double *x, double *y)
{
    if (length)
        run(copy, threads, length, (operands){.x = x, .y = y});
}

static double combine(const operands *on, size_t first, size_t end)
{
    const operands o = *on;
#pragma omp simd
    for (size_t i = first; i < end; i++)
        o.y[i] = o.a * o.x[i] + o.b * o.y[i];
    return 0;
}

void irf_combine(int threads, size_t length, double a, const double *x, double b, double *y)
{
    run(combine, threads, length, (operands){.a = a, .b = b, .x = x, .y = y});
}

static double add_products(const operands *on, size_t first, size_t end)
{
    const operands o = *on;
#pragma omp simd
    for (size_t i = first; i < end; i++)
        o.y[i] += o.a * o.weights[i] * o.x[i];
    return 0;
}

void irf_add_products(int threads, size_t length, double a, const double *weights, const double *x,
                      double *y)
{
    run(add_products, threads, length, (operands){.a = a, .weights = weights, .x = x, .y = y});
}

static double products(const operands *on, size_t first, size_t end)
{
    const operands o = *on;
#pragma omp simd
    for (size_t i = first; i < end; i++)
        o.y[i] = o.weights[i] * o.x[i];
    return 0;
}

void irf_products(int threads, size_t length, const double *weights, const double *x, double *y)
{
    if (weights)
        run(products, threads, length, (operands){.weights = weights, .x = x, .y = y});
    else if (x != y)
        irf_copy(threads, length, x, y);
}

double irf_power_of_two_near(double size)
{
    int exponent = 0;
    (void)frexp(size, &exponent);
    return ldexp(1, exponent < -1000 ? -1000 : exponent > 1000 ? 1000 : exponent);
}
