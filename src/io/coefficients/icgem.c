/* Static gravity models in the format of the International Centre for Global Earth Models: free
 * text and keywords, `end_of_head`, then rows of `gfc l m C S`, 4pi with no Condon-Shortley phase.
 */
#include "io/coefficients/coefficients.h"
#include "io/formats.h"

#include "base/error.h"
#include "io/coefficients/provenance.h"
#include "io/coefficients/terms.h"
#include "io/stream/cells.h"

#include <irf/harmonics.h>

static const irf_convention icgem_convention = {.norm = IRF_NORM_4PI};

typedef struct model_head {
    double max_degree;
    size_t max_degree_line, unnormalised_line;
} model_head;

static bool ends_head(irf_span line)
{
    line = irf_trim(line);
    const size_t size = strlen("end_of_head");
    return irf_span_size(line) >= size &&
           irf_span_is((irf_span){line.start, line.start + size}, "end_of_head");
}

static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    irf_input head = irf_input_head(input);
    irf_lines lines = irf_lines_open(&head, NULL);
    while (!*found && irf_next_line(&lines)) {
        irf_cells cells = irf_split(lines.line, ' ');
        *found =
            ends_head(lines.line) ||
            (irf_next_cell(&cells) && irf_is_one_of(cells.text, "begin_of_head product_type "));
    }
    irf_lines_close(&lines);
    return lines.status == IRF_NO_MEMORY ? irf_out_of_memory(error) : IRF_OK;
}

/* Free text may begin with a keyword too, so only a number, or the last line of a kind, counts. */
static void read_keyword(const irf_lines *lines, model_head *head, irf_coefficients *coefficients)
{
    irf_cells cells = irf_split(lines->line, ' ');
    if (!irf_next_cell(&cells))
        return;
    irf_span key = cells.text;
    if (!irf_next_cell(&cells))
        return;
    const irf_number number = irf_parse_number(cells.text);
    if (irf_span_is(key, "norm"))
        head->unnormalised_line = irf_span_is(cells.text, "unnormalized") ? lines->number : 0;
    if (number.kind != IRF_CELL_NUMBER)
        return;
    if (irf_span_is(key, "max_degree")) {
        head->max_degree = number.value;
        head->max_degree_line = lines->number;
    } else if (irf_span_is(key, "radius")) {
        coefficients->radius = number.value;
    } else if (irf_skip_suffix(&key, "gravity_constant")) {
        coefficients->gravity_constant = number.value;
    }
}

static irf_status read_head(irf_lines *lines, irf_terms *terms, irf_coefficients *coefficients,
                            irf_error *error)
{
    model_head head = {0};
    bool ended = false;
    while (irf_next_line(lines) && !(ended = ends_head(lines->line))) {
        irf_span comment, name, value;
        if (!irf_is_comment(lines->line, &comment))
            read_keyword(lines, &head, coefficients);
        else if (irf_split_fact(comment, &name, &value))
            irf_read_fact(coefficients, name, value);
    }
    if (lines->status != IRF_OK)
        return lines->status;
    if (!ended)
        return irf_fail(error, IRF_INVALID,
                        "%s has no line end_of_head: it is truncated, or is not an ICGEM model",
                        terms->source);
    if (head.unnormalised_line)
        return irf_fail(error, IRF_INVALID,
                        "%s, line %zu: the model is unnormalized; use its fully_normalized form",
                        terms->source, head.unnormalised_line);
    return irf_declare_degree(terms, head.max_degree, head.max_degree_line, error);
}

/* `width` is that of the row before, which tells whether a last row was cut short. */
static bool read_row(irf_lines *lines, irf_terms *terms, size_t *width)
{
    irf_cells cells = irf_split(lines->line, ' ');
    if (!irf_next_cell(&cells))
        return true;
    if (irf_is_one_of(cells.text, "gfct trnd dot acos asin "))
        return irf_refuse_line(lines,
                               "'%s' is a time-variable term, and irf reads only static models; "
                               "evaluate the model at an epoch first",
                               irf_span_name(cells.text).text);
    if (!irf_span_is(cells.text, "gfc"))
        return irf_refuse_line(lines, "a row begins with gfc, not '%s'",
                               irf_span_name(cells.text).text);
    double numbers[4] = {0};
    size_t count = 0;
    for (; irf_next_cell(&cells); count++) {
        if (count >= 4)
            continue;
        const irf_number number = irf_parse_number(cells.text);
        if (number.kind == IRF_CELL_TEXT)
            return irf_refuse_line(lines, "'%s' is not a number", irf_span_name(cells.text).text);
        numbers[count] = number.value;
    }
    if (count < (numbers[1] == 0 ? 3 : 4) || (!lines->terminated && count < *width))
        return irf_refuse_line(lines, "the row is short%s",
                               lines->terminated ? ": it needs gfc, l, m, C and S"
                                                 : "; the file is truncated");
    *width = count;
    const irf_term term = {.row = lines->number, .first = numbers[2], .second = numbers[3]};
    lines->status = irf_add_term(terms, numbers[0], numbers[1], term, lines->error);
    return lines->status == IRF_OK;
}

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    irf_lines lines = irf_lines_open(input, error);
    irf_terms terms = {.source = input->name, .row_noun = "line"};
    coefficients->convention = icgem_convention;
    lines.status = read_head(&lines, &terms, coefficients, error);
    for (size_t width = 0; irf_next_line(&lines) && read_row(&lines, &terms, &width);)
        continue;
    irf_status status = lines.status == IRF_OK ? irf_check_terms_end(&terms, error) : lines.status;
    if (status == IRF_OK)
        status = irf_check_stated_convention(input->name, &icgem_convention, request, error);
    if (status == IRF_OK)
        status = irf_place_terms(&terms, &icgem_convention, coefficients, request->notes, error);
    irf_lines_close(&lines);
    irf_terms_release(&terms);
    return status;
}

static irf_status write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                     const irf_convention *convention, irf_error *error)
{
    (void)convention;
    if (coefficients->signal_count != 1 ||
        !(coefficients->gravity_constant > 0 && coefficients->radius > 0))
        return irf_fail(error, IRF_INVALID,
                        "cannot write %s: an ICGEM model is one signal with a gravity constant and "
                        "a radius, which only coefficients read from such a model have; use .txt",
                        output->path);
    FILE *stream = output->stream;
    irf_coefficients facts = *coefficients;
    facts.gravity_constant = facts.radius = 0;
    irf_write_fact_comments(stream, &facts);
    (void)fprintf(stream,
                  "begin_of_head\nproduct_type gravity_field\nmodelname irf\n"
                  "earth_gravity_constant %s\nradius %s\nmax_degree %d\nerrors no\n"
                  "norm fully_normalized\nkey L M C S\nend_of_head\n",
                  irf_print_shortest(coefficients->gravity_constant).text,
                  irf_print_shortest(coefficients->radius).text, coefficients->bandlimit - 1);
    for (int l = 0; l < coefficients->bandlimit && !ferror(stream); l++) {
        for (int m = 0; m <= l; m++) {
            double pair[2];
            irf_real_pair(coefficients->values[irf_index(l, m)], icgem_convention, l, m, pair);
            (void)fprintf(stream, "gfc %d %d %s %s\n", l, m, irf_print_scientific(pair[0]).text,
                          irf_print_scientific(pair[1]).text);
        }
    }
    return irf_output_status(output, error);
}

const irf_format irf_format_icgem = {
    .name = "icgem",
    .extensions = ".gfc ",
    .summary = "coefficients of an ICGEM gravity model",
    .real_only = true,
    .recognise = recognise,
    .read_coefficients = read_coefficients,
    .write_coefficients = write_coefficients,
};
