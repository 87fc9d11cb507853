#include "plot/sheets.h"

#include "base/error.h"
#include "base/memory.h"
#include "plot/map.h"

#include <complex.h>
#include <irf/coefficients.h>
#include <irf/harmonics.h>
#include <math.h>

/* More dots than this hide one another, and make an SVG file too heavy to open. A map that is
 * CELL_ROWS pixels high has about as many inside its ellipse. */
enum { MOST_DOTS = 40000, CELL_ROWS = 160, CELL_COUNT = 2 * CELL_ROWS * CELL_ROWS };

/* As `NAME_range`, and never empty, which gnuplot would refuse. */
static void add_range(irf_figure *figure, const char *name, const double *values, size_t count)
{
    double range[2] = {count ? values[0] : 0, count ? values[0] : 0};
    for (size_t i = 0; i < count; i++) {
        range[0] = fmin(range[0], values[i]);
        range[1] = fmax(range[1], values[i]);
    }
    if (range[1] - range[0] <= 1e-7 * fabs(range[1])) {
        const double margin = range[1] != 0 ? fabs(range[1]) / 10 : 1;
        range[0] -= margin;
        range[1] += margin;
    }
    irf_figure_numbers(figure, name, range, 2);
}

static void add_signal_name(irf_figure *figure, const irf_name *names, size_t signal,
                            size_t signal_count, bool is_complex)
{
    char name[sizeof(irf_name)] = "signal", label[sizeof(irf_name) + 16];
    if (names && names[signal].text[0])
        (void)snprintf(name, sizeof name, "%s", names[signal].text);
    else if (signal_count > 1)
        (void)snprintf(name, sizeof name, "signal %zu", signal + 1);
    (void)snprintf(label, sizeof label, is_complex ? "|%s|" : "%s", name);
    irf_figure_text(figure, "signal_name", label);
}

static double shown_value(const irf_samples *samples, size_t signal, size_t p)
{
    const size_t place = signal * samples->count + p;
    if (samples->signal_count == 0)
        return 0;
    return samples->is_complex ? hypot(samples->values[2 * place], samples->values[2 * place + 1])
                               : samples->values[place];
}

/* Of too many samples, only the first in each cell is drawn, so sparse regions lose none. */
static irf_status add_samples(irf_figure *figure, const irf_samples *samples, size_t signal,
                              irf_error *error)
{
    bool is_taken[CELL_COUNT] = {false};
    double *values = irf_allocate(CELL_COUNT, sizeof *values);
    if (!values)
        return irf_out_of_memory(error);
    size_t shown = 0;
    irf_figure_block(figure, "samples");
    for (size_t p = 0; p < samples->count; p++) {
        const size_t cell = irf_map_pixel_of(CELL_ROWS, samples->theta[p], samples->phi[p]);
        if (samples->count > MOST_DOTS && is_taken[cell])
            continue;
        is_taken[cell] = true;
        values[shown] = shown_value(samples, signal, p);
        const irf_points point = {1, &samples->theta[p], &samples->phi[p], NULL};
        irf_figure_map_points(figure, &point, &values[shown++]);
    }
    add_range(figure, "sample_range", values, shown);
    irf_release(values);
    char count[80];
    if (shown < samples->count)
        (void)snprintf(count, sizeof count, "%zu of %zu samples", shown, samples->count);
    else
        (void)snprintf(count, sizeof count, "%zu sample%s", shown, shown == 1 ? "" : "s");
    irf_figure_text(figure, "sample_count", count);
    irf_figure_number(figure, "dots", (double)shown);
    return IRF_OK;
}

static irf_status add_field(irf_figure *figure, int bandlimit, const irf_complex *coefficients,
                            bool is_complex, irf_error *error)
{
    const int height = (int)fmin(fmax(3.0 * bandlimit, 200), 360);
    const size_t room = 2 * (size_t)height * (size_t)height;
    double *theta = irf_allocate(room, sizeof *theta), *phi = irf_allocate(room, sizeof *phi);
    double *shown = irf_allocate(room, sizeof *shown);
    irf_complex *values = irf_allocate(room, sizeof *values);
    irf_plan *plan = NULL;
    irf_status status = theta && phi && shown && values ? IRF_OK : irf_out_of_memory(error);
    const irf_points pixels = {status == IRF_OK ? irf_map_pixels(height, theta, phi) : 0, theta,
                               phi, NULL};
    if (status == IRF_OK)
        status = irf_plan_create(&plan, bandlimit, &pixels, NULL, error);
    if (status == IRF_OK)
        status = is_complex ? irf_synthesize_complex(plan, 1, coefficients, values, error)
                            : irf_synthesize_real(plan, 1, coefficients, shown, error);
    if (status == IRF_OK) {
        for (size_t p = 0; is_complex && p < pixels.count; p++)
            shown[p] = cabs(values[p]);
        add_range(figure, "field_range", shown, pixels.count);
        irf_figure_block(figure, "field");
        irf_figure_map_image(figure, height, shown);
    }
    irf_plan_destroy(plan);
    irf_release(values);
    irf_release(shown);
    irf_release(phi);
    irf_release(theta);
    return status;
}

/* Rows of a step and the logarithm of its value, with their range in whole decades. Logarithms,
 * since a power may be beyond the range of a double. */
typedef struct decades {
    double low, high;
} decades;

static void add_logarithm(irf_figure *figure, decades *range, double step, double logarithm)
{
    IRF_FIGURE_ROW(figure, step, logarithm);
    if (isfinite(logarithm)) {
        range->low = fmin(range->low, floor(logarithm));
        range->high = fmax(range->high, floor(logarithm) + 1);
    }
}

static void add_decades(irf_figure *figure, const char *name, decades range)
{
    const double high = isnan(range.high) ? 0 : range.high;
    irf_figure_numbers(figure, name, (double[]){fmin(range.low, high - 1), high}, 2);
}

static void add_spectrum(irf_figure *figure, int bandlimit, const irf_complex *coefficients)
{
    double rms[IRF_MAX_BANDLIMIT] = {0};
    (void)irf_spectrum(IRF_SPECTRUM_RMS, bandlimit, 1, coefficients, rms, NULL);
    decades range = {NAN, NAN};
    irf_figure_block(figure, "spectrum");
    for (int l = 0; l < bandlimit; l++) {
        add_logarithm(figure, &range, l, 2 * log10(rms[l]));
        /* A mean and dipole that were removed would stretch the axis down to rounding. */
        if (l == 1 && bandlimit > 8)
            range.low = NAN;
    }
    add_decades(figure, "spectrum_decades", range);
}

static irf_status add_coefficients(irf_figure *figure, const irf_coefficients *coefficients,
                                   size_t signal, irf_error *error)
{
    const int bandlimit = coefficients->bandlimit;
    const irf_complex *values = coefficients->values + signal * (size_t)bandlimit * bandlimit;
    irf_figure_number(figure, "lmax", bandlimit - 1);
    add_signal_name(figure, coefficients->names, signal, coefficients->signal_count,
                    coefficients->is_complex);
    add_spectrum(figure, bandlimit, values);
    return add_field(figure, bandlimit, values, coefficients->is_complex, error);
}

static void begin_sheet(irf_figure *figure, const char *script, double width, double height,
                        const char *heading)
{
    irf_figure_begin(figure, script, width, height);
    irf_figure_text(figure, "heading", heading);
    irf_figure_map_frame(figure);
}

irf_status irf_draw_samples(irf_figure *figure, const char *heading, const irf_samples *samples,
                            size_t signal, irf_error *error)
{
    begin_sheet(figure, "samples", 7.5, 3.7, heading);
    irf_figure_number(figure, "has_values", samples->signal_count > 0);
    add_signal_name(figure, samples->signal_count ? samples->names : NULL, signal,
                    samples->signal_count, samples->is_complex);
    return add_samples(figure, samples, signal, error);
}

irf_status irf_draw_coefficients(irf_figure *figure, const char *heading,
                                 const irf_coefficients *coefficients, size_t signal,
                                 irf_error *error)
{
    begin_sheet(figure, "signal", 10, 3.5, heading);
    irf_figure_number(figure, "is_fit", false);
    return add_coefficients(figure, coefficients, signal, error);
}

irf_status irf_draw_fit(irf_figure *figure, const irf_fit_sheet *sheet, irf_error *error)
{
    begin_sheet(figure, "signal", 10, 6.4, sheet->heading);
    irf_figure_number(figure, "is_fit", true);
    irf_figure_text(figure, "caption", sheet->caption);
    irf_figure_text(figure, "method", sheet->method);
    irf_figure_number(figure, "is_complex", sheet->residuals->is_complex);
    irf_figure_number(figure, "rms_residual", sheet->rms_residual);
    irf_figure_number(figure, "steps", (double)sheet->history_count);
    decades range = {NAN, NAN};
    irf_figure_block(figure, "history");
    add_logarithm(figure, &range, 0, 0); /* the estimate starts at zero */
    for (size_t i = 0; i < sheet->history_count; i++)
        add_logarithm(figure, &range, (double)i + 1, log10(sheet->history[i]));
    add_decades(figure, "history_decades", range);
    const irf_status status = add_samples(figure, sheet->residuals, sheet->signal, error);
    return status == IRF_OK ? add_coefficients(figure, sheet->coefficients, sheet->signal, error)
                            : status;
}
