#include "plot/sheets.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/fields.h"
#include "plot/map.h"
#include "plot/panels.h"
#include "plot/picture.h"

#include <irf/coefficients.h>
#include <math.h>
#include <stdarg.h>

typedef struct phrase {
    char text[256];
} phrase;

__attribute__((format(printf, 1, 2))) static phrase compose(const char *format, ...)
{
    phrase result;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

/* The signals of a file, as titles need them. */
typedef struct signal_list {
    irf_field_kind kind;
    size_t count;
    bool is_complex;
    const irf_name *names, *units;
} signal_list;

#define SIGNALS_OF(file)                                                                           \
    (signal_list)                                                                                  \
    {                                                                                              \
        (file)->kind, (file)->signal_count, (file)->is_complex, (file)->names, (file)->units       \
    }

/* What the map of a component shows, such as "height (m)", "speed of field 2" or "Q (K)". */
static phrase name_map(signal_list signals, size_t field, size_t component)
{
    const size_t components = irf_component_count(signals.kind);
    const size_t place = field * components + component;
    phrase name = compose("signal");
    if (signals.kind == IRF_FIELD_VECTOR)
        name = compose("speed");
    else if (components > 1)
        name = compose("%c", "IQU"[3 - components + component]);
    if (components == 1 && signals.count && signals.names && *signals.names[place].text)
        name = compose("%s", signals.names[place].text);
    else if (signals.count > components)
        name = compose("%s %s%zu", name.text, components > 1 ? "of field " : "", field + 1);
    if (signals.is_complex)
        name = compose("|%s|", name.text);
    const bool has_unit = signals.count && signals.units && *signals.units[place].text;
    return has_unit ? compose("%s (%s)", name.text, signals.units[place].text) : name;
}

static phrase count_samples(const irf_picture *picture, const irf_samples *samples)
{
    if (picture->count < samples->count)
        return compose("%zu of %zu samples", picture->count, samples->count);
    return compose("%zu sample%s", picture->count, picture->count == 1 ? "" : "s");
}

static void add_map(irf_sheet *sheet, const char *title, irf_colours colours,
                    const irf_picture *picture, const double *values)
{
    const irf_points points = irf_picture_points(picture);
    if (picture->height)
        irf_add_image_panel(sheet, title, colours, picture->height, values);
    else
        irf_add_dot_panel(sheet, title, colours, &points, values);
}

/* A fit may swing so far in a gap that all the rest would be one colour. */
static bool runs_away(irf_colours everywhere, irf_colours sampled)
{
    return everywhere.high - everywhere.low > 1.5 * (sampled.high - sampled.low);
}

/* Each title is `before`, the map's name and `after`. `sampled` is the same field at the samples,
 * or NULL. */
static void add_field_maps(irf_sheet *sheet, irf_picture *picture, irf_picture *sampled,
                           signal_list signals, size_t field, const char *before, const char *after)
{
    const size_t components = irf_component_count(signals.kind);
    const bool is_vector = signals.kind == IRF_FIELD_VECTOR;
    for (size_t c = 0; c < (is_vector ? 1 : components); c++) {
        const double *values = irf_picture_values(picture, c, is_vector ? 2 : 1);
        const bool is_q_or_u = components > 1 && c + 2 >= components;
        const irf_palette palette = is_vector   ? IRF_PALETTE_PALE
                                    : is_q_or_u ? IRF_PALETTE_DIVERGING
                                                : IRF_PALETTE_SEQUENTIAL;
        const irf_colours all = irf_span_colours(palette, values, picture->count);
        const irf_colours near =
            sampled ? irf_span_colours(palette, irf_picture_values(sampled, c, is_vector ? 2 : 1),
                                       sampled->count)
                    : all;
        const bool is_cut = runs_away(all, near);
        const irf_colours colours = is_cut ? near : all;
        add_map(sheet,
                compose("%s%s%s%s", before, name_map(signals, field, c).text, after,
                        is_cut ? ", in the samples' range" : "")
                    .text,
                colours, picture, values);
        const irf_points points = irf_picture_points(picture);
        if (is_vector)
            irf_add_arrows(sheet, &points, picture->values, colours.high);
    }
}

/* One field of a file. */
typedef struct chosen_field {
    const irf_coefficients *file;
    size_t index;
} chosen_field;

/* The RMS by degree of the draws about the fit, for each component; `rms` starts as 0. */
static irf_status measure_noise(chosen_field draws, double *rms, irf_error *error)
{
    const irf_coefficients *file = draws.file, one = irf_view_field(file, draws.index);
    const size_t size = one.signal_count * irf_signal_size(&one),
                 count = one.signal_count * one.bandlimit;
    irf_complex *offsets = irf_allocate(size, sizeof *offsets);
    double *part = irf_allocate(count, sizeof *part);
    irf_status status = offsets && part ? IRF_OK : irf_out_of_memory(error);
    for (size_t d = 0; d < file->draw_count && status == IRF_OK; d++) {
        const irf_complex *draw =
            file->draws + d * file->signal_count * irf_signal_size(file) + draws.index * size;
        for (size_t i = 0; i < size; i++)
            offsets[i] = draw[i] - one.values[i];
        status =
            irf_spectrum(IRF_SPECTRUM_RMS, one.bandlimit, one.signal_count, offsets, part, error);
        for (size_t i = 0; i < count; i++)
            rms[i] = hypot(rms[i], part[i] / sqrt((double)file->draw_count));
    }
    irf_release(offsets);
    irf_release(part);
    return status;
}

static irf_status add_spectrum(irf_sheet *sheet, irf_coefficients field, chosen_field draws,
                               irf_error *error)
{
    static const char *const names[] = {"signal", "T", "E", "B"};
    const int bandlimit = field.bandlimit;
    const size_t components = field.signal_count;
    double *rms = irf_allocate(2 * components * bandlimit, sizeof *rms);
    if (!rms)
        return irf_out_of_memory(error);
    double *noise_rms = field.sigma || draws.file->draws ? rms + components * bandlimit : NULL;
    irf_status status =
        irf_spectrum(IRF_SPECTRUM_RMS, bandlimit, components, field.values, rms, error);
    if (status == IRF_OK && noise_rms)
        status = field.sigma ? irf_spectrum(IRF_SPECTRUM_RMS, bandlimit, components, field.sigma,
                                            noise_rms, error)
                             : measure_noise(draws, noise_rms, error);
    if (status == IRF_OK)
        irf_add_spectrum_panel(sheet, bandlimit, components,
                               components > 1 ? names + 4 - components : names, rms, noise_rms);
    irf_release(rms);
    return status;
}

static irf_status add_coefficients(irf_sheet *sheet, const irf_coefficients *coefficients,
                                   size_t field, chosen_field draws, irf_picture *sampled,
                                   irf_error *error)
{
    irf_picture picture = {0};
    const irf_status status = irf_picture_of_coefficients(&picture, coefficients, field, error);
    if (status == IRF_OK)
        add_field_maps(sheet, &picture, sampled, SIGNALS_OF(coefficients), field,
                       sampled ? "Fit: " : "Map: ",
                       compose(" to degree %d", coefficients->bandlimit - 1).text);
    irf_picture_release(&picture);
    return status == IRF_OK ? add_spectrum(sheet, irf_view_field(coefficients, field), draws, error)
                            : status;
}

/* Tells the two groups of a polarised field apart. */
static const char *name_group(irf_field_kind kind, irf_spin_group group)
{
    return kind != IRF_FIELD_POLARISED ? "" : group.spin ? " of Q, U" : " of I";
}

static irf_status add_residuals(irf_sheet *sheet, const irf_fit_sheet *fit, irf_error *error)
{
    const irf_samples *residuals = fit->residuals;
    const irf_field_kind kind = residuals->kind;
    irf_picture picture = {0};
    const irf_status status = irf_picture_of_samples(&picture, residuals, fit->field, error);
    irf_spin_group group;
    for (size_t i = 0;
         status == IRF_OK && irf_spin_group_at(kind, irf_component_count(kind), i, &group); i++) {
        const bool is_signed = !residuals->is_complex && group.spin == 0;
        /* A few outliers would otherwise leave all the rest one colour. */
        const double rms = fit->rms_residuals[i], limit = rms > 0 ? 3 * rms : 1;
        const irf_colours colours = {is_signed ? IRF_PALETTE_DIVERGING : IRF_PALETTE_SEQUENTIAL,
                                     is_signed ? -limit : 0, limit, false};
        const phrase title =
            compose("%s%s at %s, RMS %.4g", is_signed ? "Residual (data - fit)" : "|Residual|",
                    name_group(kind, group), count_samples(&picture, residuals).text, rms);
        add_map(sheet, title.text, colours, &picture,
                irf_picture_values(&picture, group.first, group.component_count));
    }
    irf_picture_release(&picture);
    return status;
}

/* The errors of a pair of components are added in quadrature, as their residuals are. */
static irf_status add_errors(irf_sheet *sheet, chosen_field draws, irf_error *error)
{
    const irf_field_kind kind = draws.file->kind;
    if (!draws.file->draws)
        return IRF_OK;
    irf_picture picture = {0};
    const irf_status status = irf_picture_of_errors(&picture, draws.file, draws.index, error);
    irf_spin_group group;
    for (size_t i = 0;
         status == IRF_OK && irf_spin_group_at(kind, irf_component_count(kind), i, &group); i++) {
        const double *values = irf_picture_values(&picture, group.first, group.component_count);
        const size_t count = draws.file->draw_count;
        add_map(sheet,
                compose("Standard error%s, good to %.0f%% from %zu draw%s", name_group(kind, group),
                        100 / sqrt(2 * (double)count), count, count == 1 ? "" : "s")
                    .text,
                irf_colours_of_errors(values, picture.count), &picture, values);
    }
    irf_picture_release(&picture);
    return status;
}

/* A single map has a larger figure of its own. */
static void draw_scalar_samples(irf_figure *figure, const char *heading, const irf_samples *samples,
                                size_t field, const irf_picture *picture)
{
    const irf_points points = irf_picture_points(picture);
    const irf_colours colours =
        irf_span_colours(IRF_PALETTE_SEQUENTIAL, picture->values, picture->count);
    irf_figure_begin(figure, "samples", 7.5, 3.7);
    irf_figure_text(figure, "heading", heading);
    irf_figure_map_frame(figure);
    irf_figure_number(figure, "has_values", samples->signal_count > 0);
    irf_figure_text(figure, "signal_name", name_map(SIGNALS_OF(samples), field, 0).text);
    irf_figure_text(figure, "sample_count", count_samples(picture, samples).text);
    irf_figure_number(figure, "dots", (double)picture->count);
    irf_figure_numbers(figure, "sample_range", (double[]){colours.low, colours.high}, 2);
    irf_figure_block(figure, "samples");
    irf_figure_map_points(figure, &points, picture->values);
}

irf_status irf_draw_samples(irf_figure *figure, const char *heading, const irf_samples *samples,
                            size_t field, irf_error *error)
{
    irf_picture picture = {0};
    const irf_status status = irf_picture_of_samples(&picture, samples, field, error);
    if (status == IRF_OK && samples->kind == IRF_FIELD_SCALAR) {
        draw_scalar_samples(figure, heading, samples, field, &picture);
    } else if (status == IRF_OK) {
        irf_sheet sheet = irf_begin_sheet(figure, heading, count_samples(&picture, samples).text);
        add_field_maps(&sheet, &picture, NULL, SIGNALS_OF(samples), field, "Samples: ", "");
        irf_end_sheet(&sheet);
    }
    irf_picture_release(&picture);
    return status;
}

irf_status irf_draw_coefficients(irf_figure *figure, const char *heading,
                                 const irf_coefficients *coefficients, size_t field,
                                 irf_error *error)
{
    irf_sheet sheet = irf_begin_sheet(figure, heading, "");
    const chosen_field draws = {coefficients, field};
    irf_status status = add_coefficients(&sheet, coefficients, field, draws, NULL, error);
    if (status == IRF_OK)
        status = add_errors(&sheet, draws, error);
    irf_end_sheet(&sheet);
    return status;
}

irf_status irf_draw_fit(irf_figure *figure, const irf_fit_sheet *fit, irf_error *error)
{
    irf_sheet sheet = irf_begin_sheet(figure, fit->heading, fit->caption);
    const chosen_field draws =
        fit->draws ? (chosen_field){fit->draws, 0} : (chosen_field){fit->coefficients, fit->field};
    irf_picture sampled = {0};
    irf_status status = fit->residuals
                            ? irf_picture_of_samples(&sampled, fit->residuals, fit->field, error)
                            : IRF_OK;
    if (status == IRF_OK && fit->residuals)
        status = irf_picture_evaluate(&sampled, fit->coefficients, fit->field, error);
    if (status == IRF_OK)
        status = add_coefficients(&sheet, fit->coefficients, fit->field, draws,
                                  fit->residuals ? &sampled : NULL, error);
    irf_picture_release(&sampled);
    if (status == IRF_OK && fit->residuals)
        status = add_residuals(&sheet, fit, error);
    if (status == IRF_OK)
        status = add_errors(&sheet, draws, error);
    if (fit->history_count > 1)
        irf_add_convergence_panel(&sheet, fit->method, fit->history, fit->history_count);
    irf_end_sheet(&sheet);
    return status;
}
