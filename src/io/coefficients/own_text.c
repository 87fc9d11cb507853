#include "io/coefficients/own_text.h"

#include "base/error.h"
#include "io/coefficients/provenance.h"
#include "io/containers/version.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_SIGNALS = 100000 };

static const char signature[] = "irf coefficients";

static bool is_signature(irf_span comment)
{
    comment = irf_trim(comment);
    return irf_skip_prefix(&comment, signature);
}

irf_status irf_recognise_own_text(const irf_input *input, bool *found, irf_error *error)
{
    irf_input head = irf_input_head(input);
    irf_listing text = irf_listing_open(&head, NULL);
    irf_span comment;
    while (!*found && irf_next_line(&text.lines)) {
        if (irf_is_comment(text.lines.line, &comment)) {
            *found = is_signature(comment);
            continue;
        }
        const irf_number_line line = irf_numbers_of(text.lines.line);
        if (irf_is_row(&line) && line.numbers[0].value <= 2)
            break;
    }
    return irf_end_recognition(&text, error);
}

bool irf_check_one_set(irf_lines *lines, irf_span comment)
{
    return !is_signature(comment) ||
           irf_refuse_line(lines, "a second set of coefficients begins; keep one to a file");
}

typedef struct reader {
    irf_listing text;
    irf_coefficients *coefficients;
    irf_row_layout layout;
    irf_convention stated;
    bool has_begun, has_signal_count, is_complex, is_single;
    size_t name_count, unit_count;
    double spin;
    irf_name components;
} reader;

static bool read_signal_count(reader *file, double count)
{
    if (!(count >= 1 && count <= MAX_SIGNALS) || file->has_signal_count)
        return irf_refuse_line(&file->text.lines, "signals must be stated once, as 1 to %d",
                               MAX_SIGNALS);
    file->has_signal_count = true;
    file->layout.signal_count = (size_t)count;
    return true;
}

static bool read_choice(reader *file, irf_span value, const char *yes, const char *no, bool *choice)
{
    *choice = irf_span_is(value, yes);
    return *choice || irf_span_is(value, no) ||
           irf_refuse_line(&file->text.lines, "'%s' must be %s or %s", irf_span_name(value).text,
                           yes, no);
}

static bool read_label(reader *file, irf_span value, irf_name **texts, size_t *count)
{
    irf_lines *lines = &file->text.lines;
    if (file->has_signal_count && *count < file->layout.signal_count)
        lines->status =
            irf_set_label(texts, file->layout.signal_count, (*count)++, value, lines->error);
    return lines->status == IRF_OK;
}

static bool read_statement(reader *file, irf_span name, irf_span value)
{
    irf_lines *lines = &file->text.lines;
    const double number = irf_parse_number(value).value;
    if (irf_span_is(name, "format_version") && number > IRF_NEWEST_FORMAT_VERSION)
        lines->status =
            irf_fail(lines->error, IRF_INVALID, IRF_NEWER_FORMAT, lines->input->name, number);
    else if (irf_span_is(name, "lmax"))
        lines->status = irf_declare_degree(&file->text.terms, number, lines->number, lines->error);
    else if (irf_span_is(name, "signals"))
        return read_signal_count(file, number);
    else if (irf_span_is(name, "name"))
        return read_label(file, value, &file->coefficients->names, &file->name_count);
    else if (irf_span_is(name, "unit"))
        return read_label(file, value, &file->coefficients->units, &file->unit_count);
    else if (irf_span_is(name, "signal_type"))
        return read_choice(file, value, "complex", "real", &file->is_complex);
    else if (irf_span_is(name, "rows"))
        return read_choice(file, value, "dov", "pairs", &file->is_single);
    else if (irf_span_is(name, "standard_errors"))
        return read_choice(file, value, "yes", "no", &file->layout.has_sigma);
    else if (irf_span_is(name, "condon_shortley_phase"))
        return read_choice(file, value, "yes", "no", &file->stated.csphase);
    else if (irf_span_is(name, "spin"))
        return !isnan(file->spin = number) || irf_refuse_line(lines, "the spin must be 0, 1 or 2");
    else if (irf_span_is(name, "components"))
        file->components = irf_span_name(value);
    else if (irf_span_is(name, "norm"))
        return irf_parse_norm(irf_span_name(value).text, &file->stated.norm) ||
               irf_refuse_line(lines, "the norm must be unnormalized, 4pi, schmidt or ortho");
    else
        irf_read_fact(file->coefficients, name, value);
    return lines->status == IRF_OK;
}

static bool read_comment(reader *file, irf_span comment)
{
    irf_span name, value;
    if (file->text.terms.count > 0)
        return irf_check_one_set(&file->text.lines, comment);
    file->has_begun |= is_signature(comment);
    if (file->has_begun && irf_split_fact(comment, &name, &value))
        return read_statement(file, name, value);
    return irf_check_headings(&file->text.lines, comment);
}

/* Our last number ends in an exponent of at least two digits. */
static bool ends_whole(irf_span line)
{
    line = irf_trim(line);
    while (irf_skip_suffix(&line, "\"") || irf_skip_suffix(&line, ",") ||
           irf_skip_suffix(&line, ";"))
        continue;
    return irf_span_size(line) > 4 &&
           (irf_lower(line.end[-4]) == 'e' || irf_lower(line.end[-5]) == 'e');
}

static bool read_line(reader *file)
{
    irf_lines *lines = &file->text.lines;
    irf_span comment;
    if (irf_is_comment(lines->line, &comment))
        return read_comment(file, comment);
    if (!file->has_begun || irf_is_empty_row(lines->line))
        return true;
    if (file->text.terms.count == 0) {
        const irf_number_line line = irf_numbers_of(lines->line);
        if (!irf_is_row(&line))
            return irf_check_headings(lines, lines->line);
    }
    irf_cells cells = irf_cells_of(lines->line);
    if (!irf_read_row(&file->text, &cells))
        return false;
    if (file->text.has_complex_cells)
        return irf_refuse_line(lines, "the real and imaginary parts must be two columns");
    return lines->terminated || ends_whole(lines->line) ||
           irf_refuse_line(lines, "the file is truncated within this line; write it again");
}

static irf_status check_whole(const irf_terms *terms, irf_row_form form, irf_error *error)
{
    const size_t degrees = (size_t)terms->lmax + 1;
    const size_t rows = form == IRF_ROW_PAIR ? degrees * (degrees + 1) / 2 : degrees * degrees;
    if (terms->count >= rows)
        return IRF_OK;
    return irf_fail(error, IRF_INVALID,
                    "%s is truncated: lmax %d takes %zu rows, and it has %zu; write it again, or "
                    "if rows were removed on purpose, correct its line '# lmax'",
                    terms->source, terms->lmax, rows, terms->count);
}

static irf_status finish(reader *file, const irf_coefficient_request *request, irf_error *error)
{
    const irf_terms *terms = &file->text.terms;
    irf_coefficients *coefficients = file->coefficients;
    irf_row_layout layout = file->layout;
    layout.form = file->is_complex  ? IRF_ROW_COMPLEX
                  : file->is_single ? IRF_ROW_SINGLE
                                    : IRF_ROW_PAIR;
    layout.convention = file->is_complex ? NULL : &coefficients->convention;
    irf_status status = check_whole(terms, layout.form, error);
    if (status == IRF_OK)
        status = irf_parse_kind(terms->source, file->spin, file->components.text,
                                &coefficients->kind, error);
    if (status == IRF_OK)
        status = file->is_complex ? irf_check_stated_convention(terms->source, NULL, request, error)
                                  : irf_settle_convention(terms->source, file->stated, request,
                                                          coefficients, error);
    return status == IRF_OK ? irf_place_terms(terms, layout, coefficients, request->notes, error)
                            : status;
}

irf_status irf_read_own_text(irf_input *input, const irf_coefficient_request *request,
                             irf_coefficients *coefficients, irf_error *error)
{
    reader file = {.text = irf_listing_open(input, error),
                   .coefficients = coefficients,
                   .layout = {.signal_count = 1}};
    while (irf_next_line(&file.text.lines) && read_line(&file))
        continue;
    const irf_status status = file.text.lines.status;
    return irf_listing_close(&file.text, status == IRF_OK ? finish(&file, request, error) : status);
}

static void write_head(FILE *stream, const irf_coefficients *coefficients, irf_row_form form,
                       irf_convention convention)
{
    const size_t count = coefficients->signal_count;
    const bool is_complex = form == IRF_ROW_COMPLEX, is_single = form == IRF_ROW_SINGLE;
    (void)fprintf(stream,
                  "# %s\n# format_version: %d\n# signal_type: %s\n# norm: %s\n"
                  "# condon_shortley_phase: %s\n# lmax: %d\n# signals: %zu\n",
                  signature, irf_format_version(coefficients->kind),
                  is_complex ? "complex" : "real", irf_norm_name(convention.norm),
                  convention.csphase ? "yes" : "no", coefficients->bandlimit - 1, count);
    if (coefficients->kind != IRF_FIELD_SCALAR)
        (void)fprintf(stream, "# spin: %d\n# components: %s\n", irf_field_spin(coefficients->kind),
                      irf_component_letters(coefficients->kind));
    if (is_single)
        (void)fputs("# rows: dov\n", stream);
    if (coefficients->sigma)
        (void)fputs("# standard_errors: yes\n", stream);
    irf_write_label_comments(stream, "name", coefficients->names, count);
    irf_write_label_comments(stream, "unit", coefficients->units, count);
    irf_write_fact_comments(stream, coefficients);
    (void)fprintf(stream, "# l m %s%s%s\n",
                  is_complex  ? "re im"
                  : is_single ? "value"
                              : "C S",
                  count > 1 ? ", a pair for each signal" : "",
                  coefficients->sigma ? ", then the same for the standard errors" : "");
}

irf_status irf_write_own_text(irf_output *output, const irf_coefficients *coefficients,
                              irf_row_form form, irf_convention convention, irf_error *error)
{
    FILE *stream = output->stream;
    write_head(stream, coefficients, form, convention);
    for (int l = 0; l < coefficients->bandlimit && !ferror(stream); l++) {
        for (int m = form == IRF_ROW_COMPLEX ? -l : 0; abs(m) <= l;
             m = form == IRF_ROW_SINGLE ? irf_alternate_order(m) : m + 1) {
            (void)fprintf(stream, "%d %d", l, m);
            irf_write_row_numbers(stream, coefficients, form, convention, l, m, " ");
            (void)putc('\n', stream);
        }
    }
    return irf_output_status(output, error);
}
