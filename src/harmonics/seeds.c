#include "harmonics/seeds.h"

#include <limits.h>
#include <math.h>

/* A group shares the exponent of its ring nearest the equator, whose values are the largest. */
enum { LARGEST = IRF_GROUP - 1, SHIFT = 200 };

/* Runs the recurrence until it is not negligible, and returns that step, or INT_MAX. `q` comes in
 * divided by 2^exponent, and goes out as it is. */
static int find_start(const irf_step *steps, int count, int zone, const double *u, int exponent,
                      double negligible, double *q)
{
    double threshold = ldexp(negligible, -exponent);
    for (int k = 0; k < count; k += 2) {
        /* Starting later would leave out this step and the next. */
        const double size = fabs(q[IRF_GROUP + LARGEST]);
        const double growth = fabs(steps[k].slope * u[LARGEST] + steps[k].offset[zone]);
        if (size * (1 + growth) >= threshold) {
            const double factor = ldexp(1, exponent);
            for (int t = 0; t < 2 * IRF_GROUP; t++)
                q[t] *= factor;
            return k;
        }
        if (size > 0x1p200) {
            for (int t = 0; t < 2 * IRF_GROUP; t++)
                q[t] *= 0x1p-200;
            exponent += SHIFT;
            threshold = ldexp(negligible, -exponent);
        }
        irf_advance_group(&steps[k], zone, u, q);
        irf_advance_group(&steps[k + 1], zone, u, q);
    }
    return INT_MAX;
}

void irf_seed_group(irf_legendre *legendre, int group)
{
    const long double pi = 3.14159265358979323846264338327950288L;
    const int zone = group < legendre->polar_groups ? IRF_POLAR : IRF_EQUATORIAL;
    const irf_legendre_shape *shape = &legendre->shape;
    const size_t first = (size_t)group * IRF_GROUP;
    long double sine[IRF_GROUP], diagonal[IRF_GROUP]; /* P_mm / 2^exponent */
    for (int t = 0; t < IRF_GROUP; t++) {
        const long double theta = irf_ring_colatitude(shape->rings, (int)first + t);
        const long double x = cosl(theta);
        sine[t] = sinl(theta);
        diagonal[t] = 0.5L / sqrtl(pi);
        /* At a pole only orders within the cap have a value. */
        for (int power = 0; power < shape->sine_power; power++)
            diagonal[t] = sine[t] > 1e-30L ? diagonal[t] / sine[t] : 0;
        legendre->cosine[first + t] = (double)x;
        legendre->u[first + t] = (double)(zone == IRF_POLAR ? -sine[t] * sine[t] : x * x);
    }
    int exponent = 0, start = 0;
    for (int m = 0; m < shape->orders; m++) {
        const size_t slot = (size_t)m * legendre->groups + group;
        if (start != INT_MAX) {
            double *q = legendre->seeds + slot * 2 * IRF_GROUP;
            const long double root = sqrtl(2 * m + 3), shrink = -root / sqrtl(2 * m + 2);
            const bool rescale = fabsl(diagonal[LARGEST]) < 0x1p-200L;
            for (int t = 0; t < IRF_GROUP; t++) {
                q[t] = 0;
                q[IRF_GROUP + t] = (double)(root * diagonal[t]);
                diagonal[t] *= shrink * sine[t] * (rescale ? 0x1p200L : 1);
            }
            start = find_start(legendre->recurrence->steps + legendre->recurrence->first[m],
                               irf_step_count(shape->bandlimit - m), zone, legendre->u + first,
                               exponent, legendre->accuracy.negligible, q);
            /* What is this far below the largest never comes to matter, and would be subnormal. */
            for (int t = 0; legendre->accuracy.single && t < IRF_GROUP; t++)
                if (fabs(q[IRF_GROUP + t]) < 1e-18)
                    q[t] = q[IRF_GROUP + t] = 0;
            exponent -= rescale ? SHIFT : 0;
        }
        const bool in_cap = m < shape->cap_orders && group < shape->cap_groups;
        legendre->starts[slot] = in_cap ? INT_MAX : start;
        if (in_cap || start != INT_MAX)
            legendre->group_orders[group] = m + 1;
    }
}
