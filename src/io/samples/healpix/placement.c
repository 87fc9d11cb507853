#include "io/samples/healpix/placement.h"

#include "base/error.h"
#include "base/memory.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

enum { LARGEST_NSIDE = 1 << 14 };

/* In radians. Positions that went through text have been rounded. */
static double tolerance_of(irf_healpix grid)
{
    return 1e-4 / (double)grid.nside;
}

/* The first RING pixel that does not come before the point: they run east, and then south. */
static int64_t search_rings(irf_healpix grid, double theta, double phi)
{
    const double tolerance = tolerance_of(grid);
    const double east = phi - 2 * M_PI * floor((phi + tolerance) / (2 * M_PI));
    int64_t low = 0;
    for (int64_t high = irf_pixel_count(grid) - 1; low < high;) {
        const int64_t middle = (low + high) / 2;
        double centre[2];
        irf_pixel_centre(grid, middle, &centre[0], &centre[1]);
        if (fabs(centre[0] - theta) > tolerance ? centre[0] < theta : centre[1] < east - tolerance)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool find_pixels(const irf_samples *samples, irf_sky_placement *sky)
{
    const double tolerance = tolerance_of(sky->grid);
    for (size_t p = 0; p < samples->count; p++) {
        const int64_t pixel = sky->is_partial
                                  ? search_rings(sky->grid, samples->theta[p], samples->phi[p])
                                  : (int64_t)(samples->rows ? samples->rows[p] : p);
        if (pixel >= irf_pixel_count(sky->grid))
            return false;
        double theta, phi;
        irf_pixel_centre(sky->grid, pixel, &theta, &phi);
        if (fabs(theta - samples->theta[p]) > tolerance ||
            fabs(remainder(phi - samples->phi[p], 2 * M_PI)) > tolerance)
            return false;
        sky->pixels[p] = (double)pixel;
    }
    return true;
}

static bool find_grid(const irf_samples *samples, irf_sky_placement *sky)
{
    for (int64_t nside = 1; nside <= LARGEST_NSIDE; nside++) {
        const bool may_be_nested = !sky->is_partial && (nside & (nside - 1)) == 0;
        for (int nested = 0; nested <= may_be_nested; nested++) {
            sky->grid = (irf_healpix){nside, nested};
            if (find_pixels(samples, sky))
                return true;
        }
    }
    sky->grid.nside = 0;
    return false;
}

static irf_status reject_repeats(irf_sky_placement *sky, size_t count, irf_error *error)
{
    double *sorted = irf_duplicate(sky->pixels, count, sizeof *sorted);
    if (!sorted)
        return irf_out_of_memory(error);
    gsl_sort(sorted, 1, count);
    for (size_t p = 1; p < count; p++)
        if (sorted[p] == sorted[p - 1])
            sky->grid.nside = 0;
    irf_release(sorted);
    return IRF_OK;
}

irf_status irf_place_on_sky(const irf_samples *samples, irf_sky_placement *sky, irf_error *error)
{
    *sky = (irf_sky_placement){.pixels = irf_allocate_uncleared(samples->count, sizeof(double))};
    if (!sky->pixels)
        return irf_out_of_memory(error);
    sky->is_partial = !find_grid(samples, sky);
    return sky->is_partial && find_grid(samples, sky) ? reject_repeats(sky, samples->count, error)
                                                      : IRF_OK;
}
