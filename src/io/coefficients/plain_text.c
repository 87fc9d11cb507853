#include "io/coefficients/plain_text.h"

#include "base/error.h"
#include "io/coefficients/doubtful_header.h"
#include "io/coefficients/own_text.h"

enum { MAX_HEADER_LINES = 100, ROWS_TO_RECOGNISE = 6 };

typedef struct reader {
    irf_listing text;
    size_t header_lines;
    irf_number_line header;                       /* the last of them */
    irf_number_line first_row;                    /* which may yet turn out to be one */
    irf_line_outline header_outline, row_outline; /* of those two */
    const char *mentioned_norm;
    bool names_complex_parts, names_sines, names_errors; /* in headings of the columns */
} reader;

static void read_headings(reader *file, irf_span line)
{
    irf_cells cells = irf_split(line, IRF_ANY_SEPARATOR);
    if (!irf_next_heading(&cells) || !irf_is_one_of(cells.text, "l n degree ell "))
        return;
    for (size_t place = 1; place < 4; place++)
        if (!irf_next_heading(&cells))
            return;
    file->names_complex_parts = irf_is_one_of(cells.text, "im imag imaginary ");
    file->names_sines = irf_is_one_of(cells.text, "s slm snm h hnm ");
    file->names_errors = irf_is_one_of(cells.text, "error err sigma std uncertainty ");
}

static bool read_prose(reader *file, irf_span line)
{
    if (irf_mentions(line, "schmidt") || irf_mentions(line, "sn3d"))
        file->mentioned_norm = "Schmidt";
    if (irf_mentions(line, "unnorm") || irf_mentions(line, "un-norm"))
        file->mentioned_norm = "unnormalized";
    if (irf_mentions(line, "orthonorm"))
        file->mentioned_norm = "orthonormal";
    read_headings(file, line);
    return irf_check_headings(&file->text.lines, line);
}

static bool has_decimal_marks(const irf_number_line *line)
{
    return line->numbers[0].mark || line->numbers[1].mark;
}

/* Header lines may hold numbers too, such as a radius and a year. A degree and an order are written
 * as integers, except by programs that write every column alike. */
static bool begins_rows(const irf_number_line *line)
{
    const bool ends_in_complex = line->count == 2 && !line->is_whole_line;
    const bool is_long = line->count >= (line->numbers[1].value > 0 ? 4 : 3) ||
                         (ends_in_complex && line->numbers[1].value <= 0);
    return irf_is_row(line) &&
           (line->numbers[0].value <= 2 || (!has_decimal_marks(line) && is_long));
}

static void take_first_row_as_header(reader *file)
{
    irf_terms *terms = &file->text.terms;
    memmove(terms->items, terms->items + 1, --terms->count * sizeof *terms->items);
    terms->lmax = terms->count > 0 ? terms->items[terms->count - 1].l : 0;
    terms->number_count = terms->count > 0 ? terms->number_count : 0;
    file->header = file->first_row;
    file->header_outline = file->row_outline;
    file->header_lines++;
}

/* Such as "120 120 1", which looks like a row but for the rows that follow it. */
static void drop_numeric_header(reader *file)
{
    const irf_terms *terms = &file->text.terms;
    if (terms->count >= 4 && terms->items[0].m > 0 && terms->items[0].l > terms->items[1].l &&
        (irf_terms_run_on(terms, 1, IRF_BY_DEGREE) || irf_terms_run_on(terms, 1, IRF_ALTERNATING)))
        take_first_row_as_header(file);
}

static bool read_line(reader *file)
{
    irf_lines *lines = &file->text.lines;
    irf_span comment;
    if (irf_is_comment(lines->line, &comment))
        return irf_check_one_set(lines, comment) && read_prose(file, comment);
    if (irf_is_empty_row(lines->line))
        return true;
    if (file->text.terms.count <= 1) {
        const irf_number_line line = irf_numbers_of(lines->line);
        /* A radius and a gravity constant of 1.0 look like a row, but are spelled unlike one. */
        if (file->text.terms.count == 1 && file->first_row.numbers[0].mark &&
            file->first_row.numbers[0].value > 0 && irf_is_row(&line) && !has_decimal_marks(&line))
            take_first_row_as_header(file);
        if (file->text.terms.count == 0 && !begins_rows(&line)) {
            file->header = line;
            file->header_outline = irf_outline_line(lines);
            return ++file->header_lines <= MAX_HEADER_LINES && read_prose(file, lines->line);
        }
        if (file->text.terms.count == 0) {
            file->first_row = line;
            file->row_outline = irf_outline_line(lines);
        }
    }
    irf_cells cells = irf_cells_of(lines->line);
    return irf_read_row(&file->text, &cells);
}

irf_status irf_recognise_plain_text(const irf_input *input, bool *found, irf_error *error)
{
    irf_input head = irf_input_head(input);
    reader file = {.text = irf_listing_open(&head, NULL)};
    const irf_terms *terms = &file.text.terms;
    while (terms->count < (size_t)4 * ROWS_TO_RECOGNISE && irf_next_line(&file.text.lines) &&
           read_line(&file))
        continue;
    drop_numeric_header(&file);
    *found =
        terms->count >= ROWS_TO_RECOGNISE && terms->items[0].l < terms->lmax &&
        (irf_terms_run_on(terms, 0, IRF_BY_DEGREE) || irf_terms_run_on(terms, 0, IRF_ALTERNATING));
    return irf_end_recognition(&file.text, error);
}

/* With a negative order, 'l m x y' is a value and its error, or a complex number, or two signals.
 * Errors are never negative, and only complex coefficients are listed in pairs from -l to l. */
static irf_negative_order meaning_of_rows(const reader *file)
{
    const irf_terms *terms = &file->text.terms;
    if (!irf_row_wider_than(terms, 1))
        return IRF_NEGATIVE_SINE;
    if (file->names_complex_parts)
        return IRF_NEGATIVE_COMPLEX;
    if (file->names_sines || irf_row_wider_than(terms, 2))
        return IRF_NEGATIVE_UNSTATED;
    if (irf_rows_have_sigma(terms, (irf_row_layout){.form = IRF_ROW_SINGLE, .signal_count = 1}))
        return file->names_errors || irf_terms_run_on(terms, 0, IRF_ALTERNATING)
                   ? IRF_NEGATIVE_SINE
                   : IRF_NEGATIVE_UNSTATED;
    return !file->names_errors && irf_terms_run_on(terms, 0, IRF_BY_DEGREE) ? IRF_NEGATIVE_COMPLEX
                                                                            : IRF_NEGATIVE_UNSTATED;
}

static irf_status choose_form(const reader *file, irf_negative_order meaning, irf_row_form *form,
                              irf_notes *notes, irf_error *error)
{
    const irf_terms *terms = &file->text.terms;
    const bool is_guessed = !meaning && terms->has_negative_order && !file->text.has_complex_cells;
    meaning = is_guessed ? meaning_of_rows(file) : meaning;
    if (file->text.has_complex_cells)
        *form = terms->has_negative_order ? IRF_ROW_COMPLEX : IRF_ROW_COMPLEX_PAIR;
    else if (meaning)
        *form = meaning == IRF_NEGATIVE_SINE ? IRF_ROW_SINGLE : IRF_ROW_COMPLEX;
    else
        *form = IRF_ROW_PAIR;
    if (!is_guessed)
        return IRF_OK;
    const irf_term *term = terms->items;
    while (term->m >= 0)
        term++;
    if (!meaning)
        return irf_refuse_row(terms, term->row, error,
                              "the order %d is negative, which can mean two things. For 'l m value "
                              "error', with the sine term at the negative order, give "
                              "--input-format dov; for 'l m re im', give --input-format complex",
                              term->m);
    irf_add_note(notes, "%s has negative orders: read as %s", terms->source,
                 meaning == IRF_NEGATIVE_SINE
                     ? "the sine terms of a real signal"
                     : "'l m re im', orthonormal, with the Condon-Shortley phase");
    return IRF_OK;
}

/* pyshtools heads a gravity model with "r0, GM, omega, lmax", and a magnetic one with "r0, lmax".
 */
static irf_status read_model_header(const reader *file, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    const irf_number_line *header = &file->header;
    const irf_terms *terms = &file->text.terms;
    if (!header->is_whole_line || (header->count != 2 && header->count != 4))
        return IRF_OK;
    const irf_number degree = header->numbers[header->count - 1];
    for (size_t i = 0; i + 1 < header->count; i++)
        if (!header->numbers[i].mark)
            return IRF_OK;
    if (degree.mark || !irf_is_count(degree) || degree.value < terms->lmax)
        return IRF_OK;
    if (degree.value > terms->lmax) {
        irf_add_warning(request->notes,
                        "%s may be truncated: its header ends in %.0f, and its rows at degree %d",
                        terms->source, degree.value, terms->lmax);
    }
    coefficients->radius = header->numbers[0].value;
    if (header->count == 4) {
        coefficients->gravity_constant = header->numbers[1].value;
        coefficients->model.rotation_rate = header->numbers[2].value;
    } else if (!request->options.convention.norm && degree.value == terms->lmax) {
        return irf_fail(error, IRF_INVALID,
                        "%s begins with a radius and a degree, as pyshtools' magnetic models do, "
                        "and records no normalisation; give --norm schmidt, as is usual for them, "
                        "or the one that it has",
                        terms->source);
    }
    return IRF_OK;
}

static irf_status settle_convention(const reader *file, const irf_coefficient_request *request,
                                    irf_row_layout *layout, irf_coefficients *coefficients,
                                    irf_error *error)
{
    const char *source = file->text.terms.source;
    if (layout->form == IRF_ROW_COMPLEX && !file->text.has_complex_cells)
        return irf_check_stated_convention(source, NULL, request, error);
    layout->convention = &coefficients->convention;
    if (!request->options.convention.norm && file->mentioned_norm)
        irf_add_warning(request->notes,
                        "%s mentions %s, but is read as 4pi; give --norm to settle it", source,
                        file->mentioned_norm);
    const irf_status status = read_model_header(file, request, coefficients, error);
    return status == IRF_OK
               ? irf_settle_convention(source, (irf_convention){0}, request, coefficients, error)
               : status;
}

static irf_status finish(reader *file, const irf_coefficient_request *request,
                         irf_negative_order meaning, irf_coefficients *coefficients,
                         irf_error *error)
{
    const irf_terms *terms = &file->text.terms;
    if (terms->count == 0)
        return irf_fail(error, IRF_INVALID,
                        "%s holds no coefficients: no row is of the form 'l m C S'", terms->source);
    drop_numeric_header(file);
    if (file->header_lines > 0) {
        irf_review_header(terms->source, &file->header_outline, &file->row_outline, request);
        irf_add_note(request->notes, "%s: the coefficients begin on line %zu, after a header",
                     terms->source, terms->items[0].row);
    }
    irf_row_layout layout = {.signal_count = 1};
    irf_status status = irf_check_terms_end(terms, error);
    if (status == IRF_OK)
        status = choose_form(file, meaning, &layout.form, request->notes, error);
    if (status == IRF_OK)
        status = settle_convention(file, request, &layout, coefficients, error);
    if (status != IRF_OK)
        return status;
    irf_find_sigma(terms, &layout, request->notes);
    if (layout.has_sigma && irf_row_wider_than(terms, 2 * irf_form_width(layout.form)))
        irf_add_warning(request->notes, "%s: the columns after the errors are ignored",
                        terms->source);
    return irf_place_terms(terms, layout, coefficients, request->notes, error);
}

irf_status irf_read_plain_text(irf_input *input, const irf_coefficient_request *request,
                               irf_negative_order meaning, irf_coefficients *coefficients,
                               irf_error *error)
{
    bool is_ours = false;
    irf_status status = irf_recognise_own_text(input, &is_ours, error);
    if (status != IRF_OK || is_ours)
        return status == IRF_OK ? irf_read_own_text(input, request, coefficients, error) : status;
    reader file = {.text = irf_listing_open(input, error)};
    while (irf_next_line(&file.text.lines) && read_line(&file))
        continue;
    status = file.text.lines.status;
    if (status == IRF_OK)
        status = finish(&file, request, meaning, coefficients, error);
    return irf_listing_close(&file.text, status);
}
