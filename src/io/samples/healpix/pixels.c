#include "io/samples/healpix/pixels.h"

#include <math.h>

/* Rings count from 1 at the north pole. Along one, `half_steps` counts half pixels from phi = 0. */
typedef struct ring_place {
    int64_t ring, half_steps;
} ring_place;

/* A ring has four times this many pixels. */
static int64_t quarter_size(int64_t nside, int64_t ring)
{
    return ring < nside ? ring : ring > 3 * nside ? 4 * nside - ring : nside;
}

/* The northern cap's ring i begins at pixel 2i(i - 1). */
static ring_place place_in_cap(int64_t pixel)
{
    int64_t ring = (int64_t)((1 + sqrt(1 + 2 * (double)pixel)) / 2);
    ring -= 2 * ring * (ring - 1) > pixel;
    return (ring_place){ring, 2 * (pixel - 2 * ring * (ring - 1)) + 1};
}

static ring_place place_of_ring_pixel(irf_healpix grid, int64_t pixel)
{
    const int64_t nside = grid.nside, cap = 2 * nside * (nside - 1);
    const int64_t from_end = irf_pixel_count(grid) - 1 - pixel;
    if (pixel < cap)
        return place_in_cap(pixel);
    if (from_end < cap) {
        const ring_place mirror = place_in_cap(from_end);
        return (ring_place){4 * nside - mirror.ring, 8 * mirror.ring - mirror.half_steps};
    }
    const int64_t below_cap = (pixel - cap) / (4 * nside);
    return (ring_place){nside + below_cap, 2 * ((pixel - cap) % (4 * nside)) + 1 - below_cap % 2};
}

/* Within one of the twelve faces, a number's even bits count north-east and its odd bits
 * north-west, from the face's southern corner. */
static ring_place place_of_nested_pixel(int64_t nside, int64_t pixel)
{
    const int64_t face = pixel / (nside * nside), tier = face / 4;
    int64_t x = 0, y = 0;
    for (int64_t bits = pixel % (nside * nside), step = 1; bits; bits /= 4, step *= 2) {
        x += step * (bits & 1);
        y += step * (bits >> 1 & 1);
    }
    const int64_t ring = (tier + 2) * nside - x - y - 1, quarter = quarter_size(nside, ring);
    const int64_t half_steps = (2 * (face % 4) + (tier != 1)) * quarter + x - y;
    return (ring_place){ring, half_steps < 0 ? half_steps + 8 * quarter : half_steps};
}

void irf_pixel_centre(irf_healpix grid, int64_t pixel, double *theta, double *phi)
{
    const ring_place place =
        grid.nested ? place_of_nested_pixel(grid.nside, pixel) : place_of_ring_pixel(grid, pixel);
    const double nside = (double)grid.nside, ring = (double)place.ring;
    const double quarter = (double)quarter_size(grid.nside, place.ring);
    *phi = M_PI / 4 * (double)place.half_steps / quarter;
    if (quarter == nside) {
        *theta = acos((4 * nside - 2 * ring) / (3 * nside));
    } else {
        const double from_pole = 2 * asin(quarter / nside / sqrt(6));
        *theta = ring < nside ? from_pole : M_PI - from_pole;
    }
}
