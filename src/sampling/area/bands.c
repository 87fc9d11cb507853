#include "sampling/area/bands.h"

#include "sampling/area/quadrature.h"
#include "sampling/area/spacing.h"

#include <math.h>

/* A finer grid can only be regional, where a rule's weights are the cells' areas and cost more. */
enum { MOST_STEPS = 1 << 17 };

/* The steps to a whole turn, from the span, which rounding harms least. */
static double steps_to_a_turn(size_t count, const double *theta)
{
    const double step = irf_spacing_of(count, theta).step;
    double steps = 0;
    for (size_t t = 1; t < count && step > 0; t++)
        steps += round((theta[t] - theta[t - 1]) / step);
    return 2 * M_PI * steps / (theta[count - 1] - theta[0]);
}

/* These two give the greatest distance from a node, in steps. */
static double equiangular_misfit(irf_equiangular_rule rule, size_t count, const double *theta)
{
    double misfit = 0;
    for (size_t t = 0; t < count; t++) {
        const double node = theta[t] * (double)rule.steps / (2 * M_PI) - 0.5 * rule.is_centred;
        misfit = fmax(misfit, fabs(node - round(node)));
    }
    return misfit;
}

static double gauss_misfit(long nodes, size_t count, const double *theta)
{
    double misfit = 0;
    for (size_t t = 0; t < count; t++)
        misfit = fmax(misfit, fabs(theta[t] - irf_nearest_gauss_node(nodes, theta[t])));
    return misfit * ((double)nodes + 0.5) / M_PI;
}

/* Whether the grid reaches the rings next to both poles, and lacks a pole. */
static bool omits_poles(irf_equiangular_rule rule, size_t count, const double *theta)
{
    const double reach = fmax(theta[0], M_PI - theta[count - 1]);
    return !rule.is_centred && rule.steps % 2 == 0 && rule.steps >= 8 &&
           lround(reach * (double)rule.steps / (2 * M_PI)) == 1;
}

/* The edge of ring t's band on one side (-1 or 1): halfway to the next ring, or the pole. Where
 * that is much further than on the other side, rings are missing, and the band is symmetric. */
static double band_edge(size_t count, const double *theta, size_t t, int side)
{
    const size_t outer = side < 0 ? 0 : count - 1, inner = count - 1 - outer;
    const double pole = side < 0 ? 0 : M_PI;
    const double edge = t == outer ? pole : (theta[t] + theta[t + side]) / 2;
    if (t == inner)
        return edge;
    const double other = fabs(theta[t] - theta[t - side]) / 2;
    return fabs(edge - theta[t]) > 2.5 * other ? theta[t] + side * other : edge;
}

static void cell_areas(size_t count, const double *theta, double *areas)
{
    for (size_t t = 0; t < count; t++) {
        const double north = band_edge(count, theta, t, -1), south = band_edge(count, theta, t, 1);
        areas[t] = 2 * sin((south + north) / 2) * sin((south - north) / 2);
    }
}

bool irf_band_areas(size_t count, const double *theta, double *areas, irf_layout *layout)
{
    const double steps = steps_to_a_turn(count, theta);
    if (steps >= 2 && steps <= MOST_STEPS) {
        irf_equiangular_rule rule = {.steps = lround(steps)};
        rule.is_centred = equiangular_misfit(rule, count, theta) > 0.25;
        rule.omits_poles = omits_poles(rule, count, theta);
        const long nodes = lround((steps - 1) / 2);
        const double equiangular = equiangular_misfit(rule, count, theta);
        const double gauss = gauss_misfit(nodes, count, theta);
        if (equiangular <= fmin(gauss, IRF_ROUNDING_SLACK)) {
            *layout = IRF_LAYOUT_EQUIANGULAR;
            return irf_equiangular_weights(rule, count, theta, areas);
        }
        if (gauss <= IRF_ROUNDING_SLACK) {
            *layout = IRF_LAYOUT_GAUSSIAN;
            irf_gauss_weights(nodes, count, theta, areas);
            return true;
        }
    }
    *layout = IRF_LAYOUT_RINGS;
    cell_areas(count, theta, areas);
    return true;
}
