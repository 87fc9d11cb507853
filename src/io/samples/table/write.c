#include "io/samples/table/table.h"

#include "io/formats.h"
#include "io/samples/table/vocabulary.h"

#include <math.h>

/* A signal's name heads its column only if that reads back as a signal. */
static bool is_plain_name(const char *name)
{
    const irf_heading heading = irf_parse_heading(name);
    const bool is_axis = heading.role >= IRF_ROLE_X && heading.role <= IRF_ROLE_Z;
    return (heading.role == IRF_ROLE_NONE || is_axis) && !heading.may_be_label &&
           !strpbrk(name, " ,;|\"#%:") &&
           irf_parse_number(irf_span_of(name)).kind == IRF_CELL_TEXT &&
           !irf_is_one_of(irf_span_of(name), IRF_PROSE_WORDS) && !strchr("([", name[0]);
}

static void write_signal_headings(FILE *stream, const irf_samples *samples, bool residuals,
                                  char delimiter)
{
    bool named = samples->names && samples->signal_count > 1;
    for (size_t s = 0; named && s < samples->signal_count; s++)
        named = is_plain_name(samples->names[s].text);
    for (size_t s = 0; s < samples->signal_count; s++) {
        char stem[96];
        const char *word = residuals ? "residual" : samples->is_complex ? "signal" : "value";
        if (named)
            (void)snprintf(stem, sizeof stem, "%s%s", residuals ? "residual_" : "",
                           samples->names[s].text);
        else
            (void)snprintf(stem, sizeof stem, samples->signal_count > 1 ? "%s%zu" : "%s", word,
                           s + 1);
        if (!samples->is_complex)
            (void)fprintf(stream, "%c%s", delimiter, stem);
        else if (samples->signal_count == 1 && !residuals)
            (void)fprintf(stream, "%cre%cim", delimiter, delimiter);
        else
            (void)fprintf(stream, "%c%s_re%c%s_im", delimiter, stem, delimiter, stem);
    }
}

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
            write_cell(
                stream, delimiter,
                irf_print_shortest(samples->values[(s * samples->count + p) * parts + part]));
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
    /* Spreadsheets and pandas expect the header first, and no comments. */
    if (delimiter == ' ' && layout->comment)
        (void)fprintf(stream, "# %.*s\n", (int)strcspn(layout->comment, "\r\n"), layout->comment);
    (void)fprintf(stream, "%s%s%c%s", delimiter == ' ' ? "# " : "",
                  layout->radians ? "theta" : "lon", delimiter, layout->radians ? "phi" : "lat");
    write_signal_headings(stream, samples, layout->residuals, delimiter);
    if (samples->weights)
        (void)fprintf(stream, "%cweight", delimiter);
    if (layout->residuals && samples->rows)
        (void)fprintf(stream, "%crow", delimiter);
    (void)putc('\n', stream);
    for (size_t p = 0; p < samples->count && !ferror(stream); p++)
        write_row(stream, samples, p, layout, delimiter);
    return irf_output_status(output, error);
}
