#include "plot/panels.h"

#include "plot/map.h"

#include <math.h>
#include <stdint.h>

/* The map is ARROW_ROWS arrows high. */
enum { ARROW_ROWS = 20, ARROW_CELLS = 2 * ARROW_ROWS * ARROW_ROWS };

irf_colours irf_span_colours(irf_palette palette, const double *values, size_t count)
{
    irf_colours colours = {palette, count ? values[0] : 0, count ? values[0] : 0, false};
    for (size_t i = 0; i < count; i++) {
        colours.low = fmin(colours.low, values[i]);
        colours.high = fmax(colours.high, values[i]);
    }
    if (palette == IRF_PALETTE_DIVERGING) {
        colours.high = fmax(colours.high, -colours.low);
        colours.low = -colours.high;
    }
    if (colours.high - colours.low <= 1e-7 * fabs(colours.high)) {
        const double margin = colours.high != 0 ? fabs(colours.high) / 10 : 1;
        colours.low -= margin;
        colours.high += margin;
    }
    return colours;
}

irf_colours irf_colours_of_errors(const double *values, size_t count)
{
    irf_colours colours = irf_span_colours(IRF_PALETTE_SEQUENTIAL, values, count);
    colours.is_logarithmic = colours.low > 0 && colours.high > 20 * colours.low;
    colours.low = colours.is_logarithmic ? colours.low : 0;
    return colours;
}

irf_sheet irf_begin_sheet(irf_figure *figure, const char *heading, const char *caption)
{
    irf_figure_begin(figure, "signal", 0, 0);
    irf_figure_text(figure, "heading", heading);
    irf_figure_text(figure, "caption", caption);
    irf_figure_map_frame(figure);
    return (irf_sheet){.figure = figure};
}

void irf_end_sheet(irf_sheet *sheet)
{
    const int rows = (sheet->panel_count + 1) / 2;
    irf_figure *figure = sheet->figure;
    figure->width = sheet->panel_count > 1 ? 11.2 : 5.6;
    figure->height = 0.55 + 2.75 * rows;
    irf_figure_number(figure, "panel_count", sheet->panel_count);
    irf_figure_number(figure, "sheet_width", figure->width);
    irf_figure_number(figure, "sheet_height", figure->height);
}

/* The variables of a panel end with its number: title1, title2. */
typedef struct variable_name {
    char text[32];
} variable_name;

static variable_name numbered(const irf_sheet *sheet, const char *stem)
{
    variable_name name;
    (void)snprintf(name.text, sizeof name.text, "%s%d", stem, sheet->panel_count);
    return name;
}

static void set_number(irf_sheet *sheet, const char *stem, double value)
{
    irf_figure_number(sheet->figure, numbered(sheet, stem).text, value);
}

static void set_text(irf_sheet *sheet, const char *stem, const char *text)
{
    irf_figure_text(sheet->figure, numbered(sheet, stem).text, text);
}

static void begin_panel(irf_sheet *sheet, const char *kind, const char *title)
{
    sheet->panel_count++;
    set_text(sheet, "kind", kind);
    set_text(sheet, "title", title);
}

static void begin_map(irf_sheet *sheet, const char *kind, const char *title, irf_colours colours,
                      size_t count)
{
    begin_panel(sheet, kind, title);
    set_number(sheet, "palette", colours.palette);
    set_number(sheet, "is_logarithmic", colours.is_logarithmic);
    set_number(sheet, "low", colours.low);
    set_number(sheet, "high", colours.high);
    set_number(sheet, "count", (double)count);
    irf_figure_block(sheet->figure, "panel%d", sheet->panel_count);
}

void irf_add_image_panel(irf_sheet *sheet, const char *title, irf_colours colours, int height,
                         const double *values)
{
    begin_map(sheet, "image", title, colours, 0);
    irf_figure_map_image(sheet->figure, height, values);
}

void irf_add_dot_panel(irf_sheet *sheet, const char *title, irf_colours colours,
                       const irf_points *points, const double *values)
{
    begin_map(sheet, "dots", title, colours, points->count);
    irf_figure_map_points(sheet->figure, points, values);
}

void irf_add_arrows(irf_sheet *sheet, const irf_points *points, const double *vectors,
                    double top_speed)
{
    size_t chosen[ARROW_CELLS];
    irf_map_central_points(ARROW_ROWS, points, chosen);
    set_number(sheet, "has_arrows", true);
    irf_figure_block(sheet->figure, "arrows%d", sheet->panel_count);
    for (size_t cell = 0; cell < ARROW_CELLS; cell++) {
        const size_t p = chosen[cell];
        if (p == SIZE_MAX)
            continue;
        const double theta = points->theta[p], phi = points->phi[p];
        const double along_theta = vectors[p], along_phi = vectors[points->count + p];
        const double length = 3.4 / ARROW_ROWS * fmin(hypot(along_theta, along_phi) / top_speed, 1);
        double x, y;
        irf_map_project(theta, phi, &x, &y);
        const double angle = irf_map_direction(theta, phi, along_theta, along_phi);
        const double dx = length * cos(angle), dy = length * sin(angle);
        IRF_FIGURE_ROW(sheet->figure, x - dx / 2, y - dy / 2, dx, dy);
    }
}

/* Graphs hold logarithms, since a power may be beyond the range of a double. Their axes span whole
 * decades. */
typedef struct decades {
    double low, high;
} decades;

static void widen(decades *range, double logarithm)
{
    if (isfinite(logarithm)) {
        range->low = fmin(range->low, floor(logarithm));
        range->high = fmax(range->high, floor(logarithm) + 1);
    }
}

static void end_graph(irf_sheet *sheet, decades range, size_t last_step)
{
    const double high = isnan(range.high) ? 0 : range.high;
    set_number(sheet, "low", fmin(range.low, high - 1));
    set_number(sheet, "high", high);
    set_number(sheet, "count", (double)last_step);
}

void irf_add_spectrum_panel(irf_sheet *sheet, int bandlimit, size_t curve_count,
                            const char *const *names, const double *rms, const double *noise_rms)
{
    decades range = {NAN, NAN};
    begin_panel(sheet, "spectrum", "Power by degree");
    irf_figure_texts(sheet->figure, "curve_name", names, curve_count);
    irf_figure_number(sheet->figure, "has_noise", noise_rms != NULL);
    irf_figure_block(sheet->figure, "spectrum");
    for (int l = 0; l < bandlimit; l++) {
        double row[7] = {l};
        for (size_t c = 0; c < curve_count; c++) {
            row[1 + 2 * c] = 2 * log10(rms[c * bandlimit + l]);
            row[2 + 2 * c] = noise_rms ? 2 * log10(noise_rms[c * bandlimit + l]) : NAN;
            widen(&range, row[1 + 2 * c]);
            /* Noise at the level of rounding is left below the axis. */
            if (row[2 + 2 * c] > row[1 + 2 * c] - 12)
                widen(&range, row[2 + 2 * c]);
        }
        irf_figure_row(sheet->figure, row, 1 + 2 * curve_count);
        /* A mean and dipole that were removed would stretch the axis down to rounding. */
        if (l == 1 && bandlimit > 8)
            range.low = NAN;
    }
    end_graph(sheet, range, (size_t)bandlimit - 1);
}

void irf_add_convergence_panel(irf_sheet *sheet, const char *method, const double *history,
                               size_t count)
{
    char title[128];
    (void)snprintf(title, sizeof title, "Convergence: %s", method);
    begin_panel(sheet, "convergence", title);
    decades range = {NAN, NAN};
    irf_figure_block(sheet->figure, "history");
    for (size_t step = 0; step <= count; step++) {
        const double logarithm = step ? log10(history[step - 1]) : 0; /* the start is zero */
        IRF_FIGURE_ROW(sheet->figure, (double)step, logarithm);
        widen(&range, logarithm);
    }
    end_graph(sheet, range, count);
}
