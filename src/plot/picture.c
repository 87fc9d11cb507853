#include "plot/picture.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/fields.h"
#include "plot/map.h"

#include <math.h>

/* More dots than this hide one another, and make an SVG file too heavy to open. A map that is
 * CELL_ROWS pixels high has about as many inside its ellipse. */
enum { MOST_DOTS = 40000, CELL_ROWS = 160, CELL_COUNT = 2 * CELL_ROWS * CELL_ROWS };

enum { MOST_COMPONENTS = 3 };

static irf_status allocate(irf_picture *picture, size_t room, irf_error *error)
{
    *picture = (irf_picture){.theta = irf_allocate(room, sizeof(double)),
                             .phi = irf_allocate(room, sizeof(double)),
                             .values = irf_allocate(room, MOST_COMPONENTS * sizeof(double)),
                             .scratch = irf_allocate(room, sizeof(double))};
    return picture->theta && picture->phi && picture->values && picture->scratch
               ? IRF_OK
               : irf_out_of_memory(error);
}

/* Of too many samples, only the first in each cell is drawn, so sparse regions lose none. */
static size_t choose_samples(const irf_samples *samples, size_t chosen[CELL_COUNT])
{
    bool is_taken[CELL_COUNT] = {false};
    size_t count = 0;
    for (size_t p = 0; p < samples->count; p++) {
        const size_t cell = irf_map_pixel_of(CELL_ROWS, samples->theta[p], samples->phi[p]);
        if (samples->count <= MOST_DOTS || !is_taken[cell])
            chosen[count++] = p;
        is_taken[cell] = true;
    }
    return count;
}

static double shown_value(const double *values, bool is_complex, size_t place)
{
    return is_complex ? hypot(values[2 * place], values[2 * place + 1]) : values[place];
}

irf_status irf_picture_of_samples(irf_picture *picture, const irf_samples *samples, size_t field,
                                  irf_error *error)
{
    const size_t components = samples->signal_count ? irf_component_count(samples->kind) : 0;
    size_t *chosen = irf_allocate(CELL_COUNT, sizeof *chosen);
    const irf_status status =
        chosen ? allocate(picture, CELL_COUNT, error) : irf_out_of_memory(error);
    picture->count = status == IRF_OK ? choose_samples(samples, chosen) : 0;
    for (size_t i = 0; i < picture->count; i++) {
        picture->theta[i] = samples->theta[chosen[i]];
        picture->phi[i] = samples->phi[chosen[i]];
        for (size_t c = 0; c < components; c++)
            picture->values[c * picture->count + i] =
                shown_value(samples->values, samples->is_complex,
                            (field * components + c) * samples->count + chosen[i]);
    }
    irf_release(chosen);
    return status;
}

static irf_status lay_out_pixels(irf_picture *picture, int height, irf_error *error)
{
    const irf_status status = allocate(picture, 2 * (size_t)height * (size_t)height, error);
    picture->height = height;
    if (status == IRF_OK)
        picture->count = irf_map_pixels(height, picture->theta, picture->phi);
    return status;
}

static void take_magnitudes(irf_picture *picture)
{
    for (size_t p = 0; p < picture->count; p++)
        picture->values[p] = shown_value(picture->values, true, p);
}

irf_status irf_picture_evaluate(irf_picture *picture, const irf_coefficients *coefficients,
                                size_t field, irf_error *error)
{
    const irf_coefficients one = irf_view_field(coefficients, field);
    const irf_points points = irf_picture_points(picture);
    const irf_status status = irf_evaluate_fields(&one, &points, picture->values, error);
    if (status == IRF_OK && one.is_complex)
        take_magnitudes(picture);
    return status;
}

irf_status irf_picture_of_coefficients(irf_picture *picture, const irf_coefficients *coefficients,
                                       size_t field, irf_error *error)
{
    const irf_status status =
        lay_out_pixels(picture, (int)fmin(fmax(3.0 * coefficients->bandlimit, 200), 360), error);
    return status == IRF_OK ? irf_picture_evaluate(picture, coefficients, field, error) : status;
}

/* Every draw is a map, so this one has fewer pixels. */
irf_status irf_picture_of_errors(irf_picture *picture, const irf_coefficients *coefficients,
                                 size_t field, irf_error *error)
{
    irf_status status =
        lay_out_pixels(picture, (int)fmin(fmax(2.0 * coefficients->bandlimit, 100), 240), error);
    const irf_points pixels = irf_picture_points(picture);
    if (status == IRF_OK)
        status = irf_evaluate_deviations(coefficients, field, &pixels, picture->values, error);
    if (status == IRF_OK && coefficients->is_complex)
        take_magnitudes(picture);
    return status;
}

const double *irf_picture_values(irf_picture *picture, size_t first, size_t component_count)
{
    const double *values = picture->values + first * picture->count;
    if (component_count == 1)
        return values;
    for (size_t p = 0; p < picture->count; p++)
        picture->scratch[p] = hypot(values[p], values[picture->count + p]);
    return picture->scratch;
}

void irf_picture_release(irf_picture *picture)
{
    irf_release(picture->theta);
    irf_release(picture->phi);
    irf_release(picture->values);
    irf_release(picture->scratch);
    *picture = (irf_picture){0};
}
