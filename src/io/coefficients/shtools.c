/* Coefficients as text: rows of `l m C S` as SHTOOLS has them, or of `l m re im` with m from -l for
 * complex signals. Further signals add pairs of columns. Our own files begin with comments that
 * state all this; in other files further columns are errors, and are ignored. */
#include "io/coefficients/coefficients.h"
#include "io/formats.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/coefficients/provenance.h"
#include "io/coefficients/terms.h"
#include "io/containers/version.h"
#include "io/stream/cells.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>

static const char signature[] = "irf coefficients";

enum { MAX_SIGNALS = 100000, MAX_HEADER_LINES = 100, ROWS_TO_RECOGNISE = 6 };

typedef struct reader {
    irf_lines lines;
    irf_terms terms;
    irf_coefficients *coefficients;
    irf_convention stated;
    bool is_ours, mentions_schmidt;
    size_t signal_count, named_count, header_lines;
} reader;

static bool read_signal_count(reader *text, double count)
{
    if (!(count >= 1 && count <= MAX_SIGNALS) || text->coefficients->names)
        return irf_refuse_line(&text->lines, "signals must be stated once, as 1 to %d",
                               MAX_SIGNALS);
    text->signal_count = (size_t)count;
    if (!(text->coefficients->names = irf_allocate(text->signal_count, sizeof(irf_name))))
        text->lines.status = irf_out_of_memory(text->lines.error);
    return text->lines.status == IRF_OK;
}

static bool read_choice(reader *text, irf_span value, const char *yes, const char *no, bool *choice)
{
    *choice = irf_span_is(value, yes);
    return *choice || irf_span_is(value, no) ||
           irf_refuse_line(&text->lines, "'%s' must be %s or %s", irf_span_name(value).text, yes,
                           no);
}

static bool read_statement(reader *text, irf_span name, irf_span value)
{
    irf_lines *lines = &text->lines;
    irf_coefficients *coefficients = text->coefficients;
    const double number = irf_parse_number(value).value;
    if (irf_span_is(name, "format_version") && number > IRF_NEWEST_FORMAT_VERSION)
        lines->status =
            irf_fail(lines->error, IRF_INVALID, IRF_NEWER_FORMAT, lines->input->name, number);
    else if (irf_span_is(name, "lmax"))
        lines->status = irf_declare_degree(&text->terms, number, lines->number, lines->error);
    else if (irf_span_is(name, "signals"))
        return read_signal_count(text, number);
    else if (irf_span_is(name, "name") && coefficients->names &&
             text->named_count < text->signal_count)
        coefficients->names[text->named_count++] = irf_span_name(value);
    else if (irf_span_is(name, "signal_type"))
        return read_choice(text, value, "complex", "real", &coefficients->is_complex);
    else if (irf_span_is(name, "condon_shortley_phase"))
        return read_choice(text, value, "yes", "no", &text->stated.csphase);
    else if (irf_span_is(name, "norm") &&
             !irf_parse_norm(irf_span_name(value).text, &text->stated.norm))
        return irf_refuse_line(lines, "the norm must be 4pi, schmidt or ortho");
    else
        irf_read_fact(coefficients, name, value);
    return lines->status == IRF_OK;
}

static bool mentions_schmidt(irf_span line)
{
    return memmem(line.start, irf_span_size(line), "chmidt", 6) != NULL;
}

/* Rows are read by place, so a header that names the columns in another order must not pass. */
static bool check_headings(reader *text, irf_span line)
{
    static const char *const headings[] = {"l n degree ", "m order ", "c clm cnm re ",
                                           "s slm snm im "};
    size_t in_place = 0, anywhere = 0;
    irf_cells cells = irf_split(line, IRF_ANY_SEPARATOR);
    for (size_t place = 0; place < 4 && irf_next_heading(&cells); place++)
        for (size_t k = 0; k < 4; k++)
            if (irf_is_one_of(cells.text, headings[k])) {
                anywhere++;
                in_place += k == place;
            }
    return anywhere < 4 || in_place == 4 ||
           irf_refuse_line(&text->lines,
                           "the columns must be in the order l, m, C, S; reorder them");
}

static bool read_comment(reader *text, irf_span comment)
{
    irf_span name, value;
    comment = irf_trim(comment);
    if (irf_skip_prefix(&comment, signature)) {
        text->is_ours = true;
        return text->terms.count == 0 ||
               irf_refuse_line(&text->lines,
                               "a second set of coefficients begins; keep one to a file");
    }
    if (text->is_ours && text->terms.count == 0 && irf_split_fact(comment, &name, &value))
        return read_statement(text, name, value);
    text->mentions_schmidt |= mentions_schmidt(comment);
    return check_headings(text, comment);
}

static irf_number next_number(irf_cells *cells)
{
    return irf_next_cell(cells) ? irf_parse_number(cells->text)
                                : (irf_number){.kind = IRF_CELL_MISSING, .value = NAN};
}

/* Header lines may hold numbers too, such as a radius and a year. A degree and an order are written
 * as integers, except by programs that write every column alike. */
static bool begins_rows(irf_number l, irf_number m, size_t numbers)
{
    if (l.value != floor(l.value) || m.value != floor(m.value) || fabs(m.value) > l.value)
        return false;
    return l.value <= 2 || (!l.mark && !m.mark && numbers >= (m.value > 0 ? 4 : 3));
}

static bool read_pair(reader *text, irf_cells *cells, double l, double m, size_t signal)
{
    irf_lines *lines = &text->lines;
    double pair[2];
    for (int k = 0; k < 2; k++) {
        const bool absent = !irf_next_cell(cells) || cells->text.start == cells->text.end;
        const irf_number number = absent ? (irf_number){0} : irf_parse_number(cells->text);
        if (number.kind == IRF_CELL_TEXT)
            return irf_refuse_line(lines, "'%s' is not a number", irf_span_name(cells->text).text);
        if (absent && (k == 0 || m != 0 || text->is_ours))
            return irf_refuse_line(lines, "the row is short: it needs l, m and %zu coefficients%s",
                                   2 * text->signal_count,
                                   lines->terminated ? "" : "; the file is truncated");
        pair[k] = number.value;
    }
    const irf_term term = {
        .signal = signal, .row = lines->number, .first = pair[0], .second = pair[1]};
    lines->status = irf_add_term(&text->terms, l, m, term, lines->error);
    return lines->status == IRF_OK;
}

/* Such as "120 120 1", which looks like a row but for the rows that follow it. */
static void drop_numeric_header(reader *text)
{
    irf_terms *terms = &text->terms;
    if (text->is_ours || terms->count < 4 || terms->items[0].m <= 0 ||
        terms->items[0].l <= terms->items[1].l || !irf_terms_run_on(terms, 1, false))
        return;
    memmove(terms->items, terms->items + 1, --terms->count * sizeof *terms->items);
    terms->lmax = terms->items[terms->count - 1].l;
    text->header_lines++;
}

static bool read_header_line(reader *text)
{
    text->mentions_schmidt |= mentions_schmidt(text->lines.line);
    return ++text->header_lines <= MAX_HEADER_LINES && check_headings(text, text->lines.line);
}

static bool read_line(reader *text)
{
    irf_lines *lines = &text->lines;
    irf_span comment;
    if (irf_is_comment(lines->line, &comment))
        return read_comment(text, comment);
    if (irf_is_empty_row(lines->line))
        return true;
    size_t numbers;
    irf_cells cells = irf_split(lines->line, irf_find_delimiter(lines->line, &numbers));
    const irf_number l = next_number(&cells), m = next_number(&cells);
    if (text->terms.count == 0 && !begins_rows(l, m, numbers))
        return read_header_line(text);
    if (l.kind != IRF_CELL_NUMBER || m.kind != IRF_CELL_NUMBER)
        return irf_refuse_line(lines, "'%s' is not a row of coefficients, which is 'l m C S'%s",
                               irf_span_name(irf_trim(lines->line)).text,
                               lines->terminated ? "" : "; the file may be truncated");
    for (size_t signal = 0; signal < text->signal_count; signal++)
        if (!read_pair(text, &cells, l.value, m.value, signal))
            return false;
    /* Our last number ends in an exponent of at least two digits. */
    const char *end = cells.text.end;
    return !text->is_ours || lines->terminated ||
           (irf_span_size(cells.text) > 4 &&
            (irf_lower(end[-4]) == 'e' || irf_lower(end[-5]) == 'e')) ||
           irf_refuse_line(lines, "the file is truncated within this line; write it again");
}

static irf_status check_whole(const reader *text, irf_error *error)
{
    const size_t degrees = (size_t)text->terms.lmax + 1;
    const size_t rows =
        text->coefficients->is_complex ? degrees * degrees : degrees * (degrees + 1) / 2;
    if (text->terms.count >= rows * text->signal_count)
        return IRF_OK;
    return irf_fail(
        error, IRF_INVALID,
        "%s is truncated: lmax %d takes %zu rows, and it has %zu; write it again, or if "
        "rows were removed on purpose, correct its line '# lmax'",
        text->terms.source, text->terms.lmax, rows, text->terms.count / text->signal_count);
}

static irf_status settle_convention(const reader *text, const irf_coefficient_request *request,
                                    irf_error *error)
{
    const char *source = text->terms.source;
    irf_coefficients *coefficients = text->coefficients;
    if (coefficients->is_complex) {
        if (!text->is_ours)
            irf_add_note(request->notes,
                         "%s has negative orders: read as 'l m re im', orthonormal, with the "
                         "Condon-Shortley phase",
                         source);
        return irf_check_stated_convention(source, NULL, request, error);
    }
    coefficients->convention = text->stated.norm ? text->stated : request->options.convention;
    if (text->stated.norm)
        return irf_check_stated_convention(source, &text->stated, request, error);
    if (!coefficients->convention.norm && text->mentions_schmidt)
        irf_add_warning(request->notes,
                        "%s mentions Schmidt, but is read as 4pi; give --norm to settle it",
                        source);
    irf_add_note(request->notes,
                 "%s records no convention: read as %s, %s the Condon-Shortley phase%s", source,
                 irf_norm_name(coefficients->convention.norm),
                 coefficients->convention.csphase ? "with" : "without",
                 coefficients->convention.norm ? "" : " (see --norm and --csphase)");
    return IRF_OK;
}

static irf_status finish(reader *text, const irf_coefficient_request *request, irf_error *error)
{
    irf_coefficients *coefficients = text->coefficients;
    if (text->terms.count == 0)
        return irf_fail(error, IRF_INVALID,
                        "%s holds no coefficients: no row is of the form 'l m C S'",
                        text->terms.source);
    drop_numeric_header(text);
    if (text->header_lines > 0)
        irf_add_note(request->notes, "%s: the coefficients begin on line %zu, after a header",
                     text->terms.source, text->terms.items[0].row);
    coefficients->is_complex |= !text->is_ours && text->terms.has_negative_order;
    irf_status status =
        text->is_ours ? check_whole(text, error) : irf_check_terms_end(&text->terms, error);
    if (status == IRF_OK)
        status = settle_convention(text, request, error);
    if (status != IRF_OK)
        return status;
    return irf_place_terms(&text->terms,
                           coefficients->is_complex ? NULL : &coefficients->convention,
                           coefficients, request->notes, error);
}

static reader open_reader(irf_input *input, irf_coefficients *coefficients, irf_error *error)
{
    return (reader){.lines = irf_lines_open(input, error),
                    .terms = {.source = input->name, .row_noun = "line"},
                    .coefficients = coefficients,
                    .signal_count = 1};
}

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    reader text = open_reader(input, coefficients, error);
    while (irf_next_line(&text.lines) && read_line(&text))
        continue;
    const irf_status status =
        text.lines.status == IRF_OK ? finish(&text, request, error) : text.lines.status;
    irf_lines_close(&text.lines);
    irf_terms_release(&text.terms);
    return status;
}

/* By our signature, or by first rows that count through the degrees and orders. */
static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    irf_input head = irf_input_head(input);
    irf_coefficients unused = {0};
    reader text = open_reader(&head, &unused, NULL);
    while (!text.is_ours && text.terms.count < (size_t)4 * ROWS_TO_RECOGNISE &&
           irf_next_line(&text.lines) && read_line(&text))
        continue;
    drop_numeric_header(&text);
    const irf_terms *terms = &text.terms;
    *found = text.is_ours || (terms->count >= ROWS_TO_RECOGNISE &&
                              terms->items[0].l < terms->lmax && irf_terms_run_on(terms, 0, false));
    irf_lines_close(&text.lines);
    irf_terms_release(&text.terms);
    return text.lines.status == IRF_NO_MEMORY ? irf_out_of_memory(error) : IRF_OK;
}

static void write_head(FILE *stream, const irf_coefficients *coefficients,
                       irf_convention convention)
{
    const bool is_complex = coefficients->is_complex;
    (void)fprintf(stream,
                  "# %s\n# format_version: %d\n# signal_type: %s\n# norm: %s\n"
                  "# condon_shortley_phase: %s\n# lmax: %d\n# signals: %zu\n",
                  signature, IRF_FORMAT_VERSION, is_complex ? "complex" : "real",
                  irf_norm_name(is_complex ? IRF_NORM_ORTHO : convention.norm),
                  is_complex || convention.csphase ? "yes" : "no", coefficients->bandlimit - 1,
                  coefficients->signal_count);
    for (size_t s = 0; irf_has_names(coefficients->names, coefficients->signal_count) &&
                       s < coefficients->signal_count;
         s++)
        (void)fprintf(stream, "# name: %s\n", coefficients->names[s].text);
    irf_write_fact_comments(stream, coefficients);
    (void)fprintf(stream, "# l m %s%s\n", is_complex ? "re im" : "C S",
                  coefficients->signal_count > 1 ? ", a pair for each signal" : "");
}

static irf_status write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                     const irf_convention *convention, irf_error *error)
{
    FILE *stream = output->stream;
    const size_t size = (size_t)coefficients->bandlimit * (size_t)coefficients->bandlimit;
    write_head(stream, coefficients, *convention);
    for (int l = 0; l < coefficients->bandlimit && !ferror(stream); l++) {
        for (int m = coefficients->is_complex ? -l : 0; m <= l; m++) {
            (void)fprintf(stream, "%d %d", l, m);
            for (size_t s = 0; s < coefficients->signal_count; s++) {
                const irf_complex value = coefficients->values[s * size + irf_index(l, m)];
                double pair[2] = {creal(value), cimag(value)};
                if (!coefficients->is_complex)
                    irf_real_pair(value, *convention, l, m, pair);
                (void)fprintf(stream, " %s %s", irf_print_scientific(pair[0]).text,
                              irf_print_scientific(pair[1]).text);
            }
            (void)putc('\n', stream);
        }
    }
    return irf_output_status(output, error);
}

const irf_format irf_format_shtools = {
    .name = "shtools",
    .extensions = ".txt .sh .shtools ",
    .summary = "coefficients as text, 'l m C S' or 'l m re im'",
    .takes_convention = true,
    .recognise = recognise,
    .read_coefficients = read_coefficients,
    .write_coefficients = write_coefficients,
};
