#include "harmonics/window.h"

#include <math.h>

/* Long double throughout: the window's logarithm reaches 38, which would cost a double two digits.
 */
static const long double pi = 3.14159265358979323846264338327950288L;

/* exp(-shape) I_0(shape sqrt(1 - x^2)), by its series. */
static long double kaiser_bessel(long double shape, long double x)
{
    const long double quarter_square = shape * shape * (1 - x * x) / 4;
    long double term = 1, sum = 1;
    for (int k = 1; term > 1e-20L * sum; k++) {
        term *= quarter_square / (k * k);
        sum += term;
    }
    return sum * expl(-shape);
}

/* Interpolates at the Chebyshev nodes: Newton's divided differences, multiplied out. */
static void fit_cell(irf_window *window, const long double *nodes, int cell)
{
    const int terms = IRF_WINDOW_TERMS;
    const long double half = window->width / 2.0L;
    long double c[IRF_WINDOW_TERMS];
    for (int i = 0; i < terms; i++)
        c[i] = kaiser_bessel(window->shape, (cell + 1 - half - (nodes[i] + 1) / 2) / half);
    for (int gap = 1; gap < terms; gap++)
        for (int i = terms - 1; i >= gap; i--)
            c[i] = (c[i] - c[i - 1]) / (nodes[i] - nodes[i - gap]);
    for (int node = terms - 2; node >= 0; node--)
        for (int i = node; i < terms - 1; i++)
            c[i] -= nodes[node] * c[i + 1];
    for (int i = 0; i < terms; i++)
        window->polynomial[terms - 1 - i][cell + (IRF_WINDOW_MAX - window->width) / 2] =
            (double)c[i];
}

void irf_window_create(irf_window *window, double tolerance)
{
    /* Each cell of width gains a little under a digit. */
    int width = 4;
    while (width < IRF_WINDOW_MAX && pow(10, 1.1 - 0.95 * width) > tolerance)
        width += 2;
    /* Beatty's shape, which ends the transform's main lobe just where the first alias begins. */
    *window = (irf_window){.width = width, .shape = M_PI * sqrt(0.5625 * width * width - 0.8)};
    long double nodes[IRF_WINDOW_TERMS];
    for (int i = 0; i < IRF_WINDOW_TERMS; i++)
        nodes[i] = cosl(pi * (i + 0.5L) / IRF_WINDOW_TERMS);
    for (int cell = 0; cell < width / 2; cell++)
        fit_cell(window, nodes, cell);
}

double irf_window_transform(const irf_window *window, double frequency)
{
    /* width exp(-shape) sinh(root) / root, with root - shape formed without cancellation. */
    const double angle = M_PI * window->width * frequency, shape = window->shape;
    const double root = sqrt(shape * shape - angle * angle);
    return window->width * (exp(-angle * angle / (root + shape)) - exp(-root - shape)) / (2 * root);
}
