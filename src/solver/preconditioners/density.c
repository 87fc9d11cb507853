#include "solver/preconditioners/density.h"

#include "base/memory.h"

#include <irf/harmonics.h>
#include <omp.h>

void irf_density_release(irf_density *density)
{
    irf_recurrence_release(&density->recurrence);
    irf_release(density->coefficients);
    *density = (irf_density){0};
}

static bool analyse_weights(irf_density *density, const irf_rings *rings, double negligible)
{
    const int band = 2 * rings->design->basis->bandlimit - 1;
    const irf_legendre_shape shape = {
        .bandlimit = band, .orders = band, .rings = rings->design->sampling->rings};
    irf_legendre legendre = {0};
    density->negligible = negligible;
    density->coefficients = irf_allocate_uncleared(irf_dimension(band), sizeof(double));
    const bool allocated =
        density->coefficients &&
        irf_recurrence_create(&density->recurrence, band, rings->workers.threads) &&
        irf_legendre_create(&legendre, &density->recurrence, shape,
                            (irf_accuracy){negligible, false}, rings->workers);
    if (allocated)
        irf_legendre_analyse(&legendre, irf_ring_weights(rings), density->coefficients);
    else
        irf_density_release(density);
    irf_legendre_release(&legendre);
    return allocated;
}

/* A restricted basis sees only the part of the density that joins two of its functions. */
static void filter_order(const irf_density *density, const irf_basis *basis, irf_order_span span,
                         const double *filter, double *values)
{
    const int m = span.m;
    const bool is_seen = m < 2 * basis->orders - 1;
    for (int half = 0; half < irf_halves(m); half++) {
        const double *from =
            density->coefficients + irf_position_of(density->recurrence.bandlimit, m, m, half);
        for (int l = m; l < m + span.degrees; l++)
            values[half * span.stride + l - m] =
                is_seen && !(basis->restriction.even_degrees && l % 2) ? filter[l] * from[l - m]
                                                                       : 0;
    }
}

bool irf_smooth_density(irf_density *density, const irf_rings *rings, int band,
                        const double *filter, double negligible, irf_field *field)
{
    if (negligible < density->negligible)
        irf_density_release(density);
    if (!density->coefficients && !analyse_weights(density, rings, negligible))
        return false;
    const irf_legendre_shape shape = {
        .bandlimit = band, .orders = band, .rings = {field->groups, NULL}};
    irf_legendre legendre = {0};
    const bool allocated = irf_legendre_create(&legendre, &density->recurrence, shape,
                                               (irf_accuracy){negligible, false}, rings->workers);
#pragma omp parallel for schedule(dynamic, 4) num_threads(rings->workers.threads)
    for (int m = 0; m < (allocated ? band : 0); m++) {
        double values[4 * IRF_MAX_BANDLIMIT];
        const irf_order_span span = {m, band - m, band - m};
        filter_order(density, rings->design->basis, span, filter, values);
        irf_legendre_synthesize_order(&legendre, omp_get_thread_num(), span, values,
                                      irf_field_row(field, m));
    }
    irf_legendre_release(&legendre);
    return allocated;
}
