#include "io/samples/table/table.h"

#include "io/formats.h"

#include <math.h>

/* The conversion's rounding would turn 30 degrees into 29.999999999999996. */
static irf_numeral print_degrees(double degrees)
{
    const double round_number = round(degrees * 1e6) / 1e6;
    return fabs(degrees - round_number) < 6e-14 ? irf_print_number(round_number + 0.0, 15)
                                                : irf_print_shortest(degrees);
}

static void write_cell(FILE *stream, char delimiter, irf_numeral numeral)
{
    (void)putc(delimiter, stream);
    (void)fputs(numeral.text, stream);
}

/* A vector is stored as (v_theta, v_phi), and written as (east, north) = (v_phi, -v_theta). */
static double value_at(const irf_samples *samples, size_t signal, size_t p, size_t part)
{
    if (samples->kind != IRF_FIELD_VECTOR)
        return samples
            ->values[(signal * samples->count + p) * (samples->is_complex ? 2 : 1) + part];
    const double value = samples->values[(signal ^ 1) * samples->count + p];
    return signal % 2 ? 0 - value : value;
}

static void write_row(FILE *stream, const irf_samples *samples, size_t p,
                      const irf_sample_layout *layout, char delimiter)
{
    const double theta = samples->theta[p], phi = samples->phi[p];
    const irf_numeral first =
        layout->radians ? irf_print_number(theta, 17) : print_degrees(phi / M_PI * 180);
    (void)fputs(first.text, stream);
    write_cell(stream, delimiter,
               layout->radians ? irf_print_number(phi, 17)
                               : print_degrees(90 - theta / M_PI * 180));
    const size_t parts = samples->is_complex ? 2 : 1;
    for (size_t s = 0; s < samples->signal_count; s++)
        for (size_t part = 0; part < parts; part++)
            write_cell(stream, delimiter, irf_print_shortest(value_at(samples, s, p, part)));
    if (samples->weights)
        write_cell(stream, delimiter, irf_print_shortest(samples->weights[p]));
    if (layout->residuals && samples->rows)
        (void)fprintf(stream, "%c%zu", delimiter, samples->rows[p] + 1);
    (void)putc('\n', stream);
}

irf_status irf_write_table(irf_output *output, const irf_samples *samples,
                           const irf_sample_layout *layout, irf_error *error)
{
    FILE *stream = output->stream;
    const irf_span extension = irf_extension(output->path);
    const char delimiter = (char)(irf_span_is(extension, ".csv")   ? ','
                                  : irf_span_is(extension, ".tsv") ? '\t'
                                                                   : ' ');
    const irf_status status =
        layout->continues ? IRF_OK
                          : irf_write_table_header(stream, samples, layout, delimiter, error);
    if (status != IRF_OK)
        return status;
    for (size_t p = 0; p < samples->count && !ferror(stream); p++)
        write_row(stream, samples, p, layout, delimiter);
    return irf_output_status(output, error);
}
