#include "harmonics/recurrence.h"

#include "base/memory.h"
#include "harmonics/direct.h"

/* With j = m + 2k + 1 and e for irf_legendre_coupling,
 *     x^2 P_j = e_{j+1} e_{j+2} P_{j+2} + (e_j^2 + e_{j+1}^2) P_j + e_{j-1} e_j P_{j-2}.
 * Dividing P_j / x by `scale` makes the coefficient of the oldest term 1. */
static void fill_order(irf_step *steps, int count, int m)
{
    double e_here = irf_legendre_coupling(m + 1, m);
    double scale = 1, previous_scale = 1, previous_link = 0;
    for (int k = 0; k < count; k++) {
        const int j = m + 2 * k + 1;
        const double e_next = irf_legendre_coupling(j + 1, m);
        const double e_after = irf_legendre_coupling(j + 2, m);
        const double link = e_next * e_after, diagonal = e_here * e_here + e_next * e_next;
        const double next_scale = k == 0 ? 1 : previous_scale * previous_link / link;
        const double slope = scale / (link * next_scale);
        steps[k] = (irf_step){
            .slope = slope,
            .offset = {[IRF_EQUATORIAL] = -diagonal * slope, [IRF_POLAR] = (1 - diagonal) * slope},
            .lower = e_here * scale,
            .upper = e_next * scale,
            .odd = scale};
        previous_scale = scale;
        scale = next_scale;
        previous_link = link;
        e_here = e_after;
    }
}

bool irf_recurrence_create(irf_recurrence *recurrence, int bandlimit, int threads)
{
    size_t *first = irf_allocate((size_t)bandlimit + 1, sizeof *first);
    *recurrence = (irf_recurrence){bandlimit, first, NULL};
    if (!first)
        return false;
    for (int m = 0; m < bandlimit; m++)
        first[m + 1] = first[m] + (size_t)irf_step_count(bandlimit - m);
    recurrence->steps = irf_allocate_uncleared(first[bandlimit], sizeof(irf_step));
    if (!recurrence->steps)
        return false;
#pragma omp parallel for schedule(dynamic, 8) num_threads(threads)
    for (int m = 0; m < bandlimit; m++)
        fill_order(recurrence->steps + first[m], irf_step_count(bandlimit - m), m);
    return true;
}

void irf_recurrence_release(irf_recurrence *recurrence)
{
    irf_release(recurrence->first);
    irf_release(recurrence->steps);
    *recurrence = (irf_recurrence){0};
}
