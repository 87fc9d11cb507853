/* Equally spaced nodes interpolate f by a cosine series, and cos(k theta) sin(theta) integrates to
 * 2 / (1 - k^2) for even k. That one formula is Fejer's first rule on cell centres and the
 * Clenshaw-Curtis rule on nodes, and it serves the McEwen-Wiaux grid too. Fejer's second rule,
 * which is also Driscoll and Healy's, gives up the last term to leave the poles out.
 *
 * J. Waldvogel, "Fast construction of the Fejer and Clenshaw-Curtis quadrature rules", BIT
 * Numerical Mathematics 46, 2006. */
#include "sampling/area/quadrature.h"

#include "base/memory.h"

#include <math.h>

enum {
    BATCH = 16,      /* nodes whose recurrences run side by side */
    NEWTON_STEPS = 4 /* each doubles the digits, and the last is for its slope alone */
};

/* The sum over even k, at theta = pi half_steps / steps; cosines[j] is cos(2 pi j / steps). */
static double cosine_series(long steps, const double *cosines, const double *terms, long half_steps)
{
    double sum = 0;
    for (long j = steps / 4, place = j * half_steps % steps; j >= 0; j--) {
        sum += terms[j] * cosines[place];
        place += place < half_steps ? steps - half_steps : -half_steps;
    }
    return sum;
}

bool irf_equiangular_weights(irf_equiangular_rule rule, size_t count, const double *theta,
                             double *weights)
{
    const long steps = rule.steps, last = steps / 4;
    double *cosines = irf_allocate((size_t)(steps + last + 1), sizeof(double));
    if (!cosines)
        return false;
    double *terms = cosines + steps;
    for (long j = 0; j < steps; j++)
        cosines[j] = cos(2 * M_PI * (double)j / (double)steps);
    for (long j = 0; j <= last; j++)
        terms[j] = (j == 0 || 4 * j == steps ? 2 : 4) / (1 - 4 * (double)j * (double)j);
    if (rule.omits_poles)
        terms[last] -= cosine_series(steps, cosines, terms, 0);
    for (size_t t = 0; t < count; t++) {
        const long node = lround(theta[t] * (double)steps / (2 * M_PI) - 0.5 * rule.is_centred);
        const long half_steps = 2 * node + rule.is_centred;
        const double copies = half_steps % steps ? 2 : !rule.omits_poles;
        weights[t] = copies * cosine_series(steps, cosines, terms, half_steps) / (double)steps;
    }
    irf_release(cosines);
    return true;
}

double irf_nearest_gauss_node(long nodes, double theta)
{
    const double scale = (double)nodes + 0.5;
    const double node = fmin(fmax(round(theta * scale / M_PI - 0.75), 0), (double)nodes - 1);
    const double guess = M_PI * (node + 0.75) / scale;
    return guess + 1 / (8 * scale * scale * tan(guess));
}

/* One step towards the zeros of P_n(cos theta), which leaves dP_n / dtheta in `slopes`. The
 * recurrence is on P_l - P_(l-1) and 1 - cos(theta), which keeps its digits near the pole. */
static void newton_step(long n, double theta[BATCH], double slopes[BATCH])
{
    double drop[BATCH], value[BATCH], change[BATCH];
    for (int i = 0; i < BATCH; i++) {
        drop[i] = 2 * pow(sin(theta[i] / 2), 2);
        value[i] = 1;
        change[i] = 0;
    }
    for (long l = 0; l < n; l++) {
        const double kept = (double)l / (double)(l + 1);
        for (int i = 0; i < BATCH; i++) {
            change[i] = kept * change[i] - (1 + kept) * drop[i] * value[i];
            value[i] += change[i];
        }
    }
    for (int i = 0; i < BATCH; i++) {
        slopes[i] = (double)n * (change[i] - drop[i] * value[i]) / sin(theta[i]);
        theta[i] -= value[i] / slopes[i];
    }
}

void irf_gauss_weights(long nodes, size_t count, const double *theta, double *weights)
{
    for (size_t first = 0; first < count; first += BATCH) {
        double northern[BATCH], slopes[BATCH];
        for (size_t i = 0; i < BATCH; i++) {
            const double given = theta[first + i < count ? first + i : first];
            northern[i] = irf_nearest_gauss_node(nodes, fmin(given, M_PI - given));
        }
        for (int step = 0; step < NEWTON_STEPS; step++)
            newton_step(nodes, northern, slopes);
        for (size_t i = 0; i < BATCH && first + i < count; i++)
            weights[first + i] = 2 / (slopes[i] * slopes[i]);
    }
}
