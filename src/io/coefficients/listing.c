#include "io/coefficients/listing.h"

#include "base/error.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>
#include <stdlib.h>

irf_listing irf_listing_open(irf_input *input, irf_error *error)
{
    return (irf_listing){.lines = irf_lines_open(input, error),
                         .terms = {.source = input->name, .row_noun = "line"}};
}

irf_status irf_listing_close(irf_listing *listing, irf_status status)
{
    irf_lines_close(&listing->lines);
    irf_terms_release(&listing->terms);
    return status;
}

irf_status irf_end_recognition(irf_listing *listing, irf_error *error)
{
    return irf_listing_close(
        listing, listing->lines.status == IRF_NO_MEMORY ? irf_out_of_memory(error) : IRF_OK);
}

bool irf_next_entry(irf_lines *lines)
{
    while (irf_next_line(lines))
        if (!irf_is_comment(lines->line, NULL) && !irf_is_empty_row(lines->line))
            return true;
    return false;
}

irf_cells irf_cells_of(irf_span line)
{
    size_t numbers;
    return irf_split(line, irf_find_delimiter(line, &numbers));
}

static bool is_empty(irf_span text)
{
    return text.start == text.end;
}

irf_number_line irf_numbers_of(irf_span line)
{
    irf_number_line found = {.is_whole_line = true};
    for (size_t i = 0; i < IRF_LEADING_NUMBERS; i++)
        found.numbers[i] = (irf_number){.kind = IRF_CELL_MISSING, .value = NAN};
    for (irf_cells cells = irf_cells_of(line); found.is_whole_line && irf_next_cell(&cells);) {
        const irf_number number = irf_parse_number(cells.text);
        if (number.kind != IRF_CELL_NUMBER)
            found.is_whole_line = is_empty(cells.text);
        else if (found.count++ < IRF_LEADING_NUMBERS)
            found.numbers[found.count - 1] = number;
    }
    return found;
}

bool irf_next_number_line(irf_lines *lines, irf_number_line *found)
{
    while (irf_next_entry(lines)) {
        *found = irf_numbers_of(lines->line);
        if (found->count > 0 && found->is_whole_line)
            return true;
    }
    return false;
}

bool irf_is_row(const irf_number_line *line)
{
    const double l = line->numbers[0].value, m = line->numbers[1].value;
    return l == floor(l) && m == floor(m) && fabs(m) <= l;
}

bool irf_parse_complex(irf_span text, double parts[2])
{
    if (irf_skip_prefix(&text, "(") && !irf_skip_suffix(&text, ")"))
        return false;
    if (!irf_skip_suffix(&text, "j") && !irf_skip_suffix(&text, "i"))
        return false;
    const char *sign = text.start;
    for (const char *next = text.start + 1; next < text.end; next++)
        if ((*next == '+' || *next == '-') && irf_lower(next[-1]) != 'e')
            sign = next;
    parts[0] = sign == text.start ? 0 : irf_parse_number((irf_span){text.start, sign}).value;
    parts[1] = irf_parse_number((irf_span){sign, text.end}).value;
    return !isnan(parts[0]) && !isnan(parts[1]);
}

static bool add_number(irf_listing *listing, double number)
{
    listing->lines.status = irf_add_number(&listing->terms, number, listing->lines.error);
    return listing->lines.status == IRF_OK;
}

/* False for text. The first cell of the first row tells whether the file's cells are complex. */
static bool parse_cell(irf_listing *listing, irf_span text, double parts[2])
{
    const irf_number number = irf_parse_number(text);
    parts[0] = number.value;
    parts[1] = 0;
    if (number.kind != IRF_CELL_TEXT)
        return true;
    if (!irf_parse_complex(text, parts))
        return false;
    listing->has_complex_cells |= listing->terms.number_count == 0;
    return listing->has_complex_cells;
}

/* Empty cells count only before a number. The sine term of order 0 may be one. */
static bool read_numbers(irf_listing *listing, irf_cells *cells, int m)
{
    for (size_t place = 0, filled = 0; irf_next_cell(cells); place++) {
        if (is_empty(cells->text))
            continue;
        double parts[2];
        if (!parse_cell(listing, cells->text, parts))
            return place >= 2 || irf_refuse_line(&listing->lines, "'%s' is not a number",
                                                 irf_span_name(cells->text).text);
        for (; filled <= place; filled++) {
            const double absent = filled == 1 && m == 0 ? 0 : NAN;
            for (int k = 0; k <= listing->has_complex_cells; k++)
                if (!add_number(listing, filled == place ? parts[k] : absent))
                    return false;
        }
    }
    return true;
}

static irf_number next_number(irf_cells *cells)
{
    return irf_next_cell(cells) ? irf_parse_number(cells->text)
                                : (irf_number){.kind = IRF_CELL_MISSING, .value = NAN};
}

bool irf_read_row(irf_listing *listing, irf_cells *cells)
{
    irf_lines *lines = &listing->lines;
    irf_terms *terms = &listing->terms;
    const irf_number l = next_number(cells), m = next_number(cells);
    if (l.kind != IRF_CELL_NUMBER || m.kind != IRF_CELL_NUMBER)
        return irf_refuse_line(lines,
                               "'%s' is not a row of coefficients, with a degree and an order%s",
                               irf_span_name(irf_trim(lines->line)).text,
                               lines->terminated ? "" : "; the file may be truncated");
    lines->status = irf_add_term(terms, l.value, m.value, 0, lines->number, lines->error);
    if (lines->status != IRF_OK || !read_numbers(listing, cells, (int)m.value))
        return false;
    const irf_term *term = &terms->items[terms->count - 1];
    return lines->terminated || terms->count == 1 ||
           term->width + (term->m == 0) >= term[-1].width ||
           irf_refuse_line(lines, "the row is short; the file is truncated");
}

bool irf_read_rows(irf_listing *listing)
{
    while (irf_next_entry(&listing->lines)) {
        irf_cells cells = irf_cells_of(listing->lines.line);
        if (!irf_read_row(listing, &cells))
            break;
    }
    return listing->lines.status == IRF_OK;
}

bool irf_refuse_time_variable(irf_lines *lines, irf_span key)
{
    return irf_refuse_line(lines,
                           "'%s' is a time-variable term, and irf reads only static models; "
                           "evaluate the model at an epoch first",
                           irf_span_name(key).text);
}

bool irf_check_headings(irf_lines *lines, irf_span line)
{
    static const char *const headings[] = {"l n degree ", "m order ", "c clm cnm g gnm re real ",
                                           "s slm snm h hnm im imag "};
    size_t in_place = 0, anywhere = 0;
    irf_cells cells = irf_split(line, IRF_ANY_SEPARATOR);
    for (size_t place = 0; place < 4 && irf_next_heading(&cells); place++)
        for (size_t k = 0; k < 4; k++)
            if (irf_is_one_of(cells.text, headings[k])) {
                anywhere++;
                in_place += k == place;
            }
    return anywhere < 4 || in_place == 4 ||
           irf_refuse_line(lines, "the columns must be in the order l, m, C, S; reorder them");
}

bool irf_mentions(irf_span text, const char *word)
{
    const size_t size = strlen(word);
    for (; irf_span_size(text) >= size; text.start++)
        if (irf_span_is((irf_span){text.start, text.start + size}, word))
            return true;
    return false;
}

void irf_write_row_numbers(FILE *stream, const irf_coefficients *coefficients, irf_row_form form,
                           irf_convention convention, int l, int m, const char *separator)
{
    const int order = form == IRF_ROW_COMPLEX ? m : abs(m);
    for (int is_sigma = 0; is_sigma <= (coefficients->sigma != NULL); is_sigma++) {
        const irf_complex *signals = is_sigma ? coefficients->sigma : coefficients->values;
        for (size_t s = 0; s < coefficients->signal_count; s++) {
            const irf_complex value =
                signals[s * irf_signal_size(coefficients) + irf_index(l, order)];
            double pair[2] = {creal(value), cimag(value)};
            if (form != IRF_ROW_COMPLEX)
                (is_sigma ? irf_sigma_pair : irf_real_pair)(value, convention, l, order, pair);
            for (int k = 0; k < 2; k++)
                if (form != IRF_ROW_SINGLE || k == (m < 0))
                    (void)fprintf(stream, "%s%s", separator, irf_print_scientific(pair[k]).text);
        }
    }
}
