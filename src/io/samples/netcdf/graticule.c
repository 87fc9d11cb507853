#include "io/samples/netcdf/graticule.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/netcdf/regular.h"

#include <float.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>

/* Returns how many there are. Points mostly come a ring at a time, so runs are dropped first. */
static size_t find_distinct(const double *angles, size_t count, double *distinct)
{
    size_t kept = 0, found = 0;
    for (size_t p = 0; p < count; p++)
        if (p == 0 || angles[p] != angles[p - 1])
            distinct[kept++] = angles[p];
    gsl_sort(distinct, 1, kept);
    for (size_t i = 0; i < kept; i++)
        if (i == 0 || distinct[i] != distinct[found - 1])
            distinct[found++] = distinct[i];
    return found;
}

static size_t place_of(double angle, const double *sorted, size_t count)
{
    size_t low = 0;
    for (size_t high = count - 1; low < high;) {
        const size_t middle = (low + high) / 2;
        if (sorted[middle] < angle)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Leaves no cells if two samples share one. The axes still hold phi and theta, both rising. */
static irf_status assign_cells(const irf_samples *samples, bool northward, irf_graticule *graticule,
                               irf_error *error)
{
    const size_t *lengths = graticule->lengths;
    bool *is_taken = irf_allocate(lengths[0] * lengths[1], sizeof *is_taken);
    graticule->cells = is_taken ? irf_allocate_uncleared(samples->count, sizeof(size_t)) : NULL;
    const irf_status status = graticule->cells ? IRF_OK : irf_out_of_memory(error);
    for (size_t p = 0; p < samples->count && graticule->cells; p++) {
        const size_t ring = place_of(samples->theta[p], graticule->degrees[1], lengths[1]);
        const size_t cell = (northward ? lengths[1] - 1 - ring : ring) * lengths[0] +
                            place_of(samples->phi[p], graticule->degrees[0], lengths[0]);
        graticule->cells[p] = cell;
        if (is_taken[cell]) {
            irf_release(graticule->cells);
            graticule->cells = NULL;
        }
        is_taken[cell] = true;
    }
    irf_release(is_taken);
    return status;
}

static void convert_axes(irf_graticule *graticule, bool northward)
{
    for (int k = 0; k < 2; k++) {
        double *axis = graticule->degrees[k];
        for (size_t i = 0; i < graticule->lengths[k]; i++)
            axis[i] = k == 0 ? axis[i] / M_PI * 180 : 90 - axis[i] / M_PI * 180;
        if (k == 1 && northward)
            gsl_sort(axis, 1, graticule->lengths[k]);
        graticule->steps[k] =
            irf_restore_regular_axis(axis, graticule->lengths[k], 64 * DBL_EPSILON);
    }
}

irf_status irf_find_graticule(const irf_samples *samples, irf_graticule *graticule,
                              irf_error *error)
{
    *graticule = (irf_graticule){0};
    const double *angles[] = {samples->phi, samples->theta};
    for (int k = 0; k < 2; k++) {
        if (!(graticule->degrees[k] = irf_allocate_uncleared(samples->count, sizeof(double))))
            return irf_out_of_memory(error);
        graticule->lengths[k] = find_distinct(angles[k], samples->count, graticule->degrees[k]);
    }
    /* Any points lie on a grid of count^2 cells. They must fill half of it, or were dropped from
     * one, as the land is from a map of the oceans. */
    const double cells = (double)graticule->lengths[0] * (double)graticule->lengths[1];
    const double rows =
        (double)samples->count + (double)(samples->dropped_missing + samples->dropped_zero_weight);
    if (samples->count < 4 || cells > 2 * (samples->is_grid ? rows : (double)samples->count))
        return IRF_OK;
    const bool northward = samples->theta[0] > samples->theta[samples->count - 1];
    const irf_status status = assign_cells(samples, northward, graticule, error);
    convert_axes(graticule, northward);
    return status;
}

void irf_graticule_release(irf_graticule *graticule)
{
    irf_release(graticule->degrees[0]);
    irf_release(graticule->degrees[1]);
    irf_release(graticule->cells);
    *graticule = (irf_graticule){0};
}
