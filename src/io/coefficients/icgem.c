/* Static gravity models in the format of the International Centre for Global Earth Models: free
 * text and keywords, `end_of_head`, then rows of `gfc l m C S` and any errors, with no
 * Condon-Shortley phase. */
#include "base/error.h"
#include "io/coefficients/listing.h"
#include "io/coefficients/provenance.h"
#include "io/formats.h"

typedef struct model_head {
    double max_degree;
    size_t max_degree_line;
    bool has_keywords;
    irf_convention stated;
    size_t norm_line;
    irf_name norm;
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
    irf_listing text = irf_listing_open(&head, NULL);
    while (!*found && irf_next_line(&text.lines)) {
        irf_cells cells = irf_split(text.lines.line, ' ');
        *found =
            ends_head(text.lines.line) ||
            (irf_next_cell(&cells) && irf_is_one_of(cells.text, "begin_of_head product_type "));
    }
    return irf_end_recognition(&text, error);
}

static void read_norm(model_head *head, irf_span word, irf_span rest, size_t line)
{
    const bool is_prose = !head->has_keywords && irf_span_size(word) < irf_span_size(rest) &&
                          !irf_mentions(rest, "norm") && !irf_mentions(rest, "schmidt");
    if (is_prose)
        return;
    head->norm = irf_span_name(rest);
    head->norm_line = line;
    if (irf_is_one_of(word, "fully_normalized fully_normalised fully-normalized fully "))
        head->stated.norm = IRF_NORM_4PI;
    else if (!irf_parse_norm(irf_span_name(word).text, &head->stated.norm))
        head->stated.norm = IRF_NORM_DEFAULT;
}

static const char text_keys[] = "modelname product_type body tide_system errors ";

/* Of one of those keys. */
static irf_name *text_field(irf_span key, irf_model_header *model)
{
    return irf_span_is(key, "modelname")      ? &model->name
           : irf_span_is(key, "product_type") ? &model->product_type
           : irf_span_is(key, "body")         ? &model->body
           : irf_span_is(key, "tide_system")  ? &model->tide_system
                                              : &model->errors;
}

/* Free text may begin with a keyword too, so only a number, or the last line of a kind, counts. */
static void read_keyword(const irf_lines *lines, model_head *head, irf_coefficients *coefficients)
{
    irf_cells cells = irf_split(lines->line, ' ');
    if (!irf_next_cell(&cells))
        return;
    irf_span key = cells.text;
    const irf_span rest = irf_trim(cells.rest);
    if (!irf_next_cell(&cells))
        return;
    const irf_number number = irf_parse_number(cells.text);
    irf_name *field = text_field(key, &coefficients->model);
    if (irf_span_is(key, "norm")) {
        read_norm(head, cells.text, rest, lines->number);
    } else if (irf_is_one_of(key, text_keys) &&
               (cells.text.end == rest.end || field == &coefficients->model.name ||
                (head->has_keywords && !field->text[0]))) {
        *field = irf_span_name(field == &coefficients->model.name ? rest : cells.text);
        head->has_keywords = true;
    } else if (number.kind != IRF_CELL_NUMBER) {
        return;
    } else if (irf_span_is(key, "max_degree")) {
        head->max_degree = number.value;
        head->max_degree_line = lines->number;
        head->has_keywords = true;
    } else if (irf_span_is(key, "radius")) {
        coefficients->radius = number.value;
    } else if (irf_mentions(key, "gravity_constant")) {
        coefficients->gravity_constant = number.value;
    }
}

/* Facts that ICGEM has no keyword for are in our comments. */
static void read_comment(irf_lines *lines, irf_span comment, irf_coefficients *coefficients)
{
    irf_span name, value;
    if (!irf_split_fact(comment, &name, &value))
        return;
    if (irf_is_one_of(name, "name unit "))
        lines->status =
            irf_set_label(irf_span_is(name, "name") ? &coefficients->names : &coefficients->units,
                          1, 0, value, lines->error);
    else
        irf_read_fact(coefficients, name, value);
}

static irf_status read_head(irf_listing *text, const irf_coefficient_request *request,
                            irf_coefficients *coefficients, irf_error *error)
{
    irf_lines *lines = &text->lines;
    irf_terms *terms = &text->terms;
    model_head head = {.stated = {.norm = IRF_NORM_4PI}};
    bool ended = false;
    while (irf_next_line(lines) && !(ended = ends_head(lines->line))) {
        irf_span comment;
        if (irf_is_comment(lines->line, &comment))
            read_comment(lines, comment, coefficients);
        else
            read_keyword(lines, &head, coefficients);
    }
    if (lines->status != IRF_OK)
        return lines->status;
    if (!ended)
        return irf_fail(error, IRF_INVALID,
                        "%s has no line end_of_head: it is truncated, or is not an ICGEM model",
                        terms->source);
    if (!head.stated.norm && !request->options.convention.norm)
        return irf_refuse_row(terms, head.norm_line, error,
                              "the norm '%s' is neither fully_normalized nor unnormalized; correct "
                              "it, or say with --norm what it means",
                              head.norm.text);
    const irf_status status =
        irf_declare_degree(terms, head.max_degree, head.max_degree_line, error);
    return status == IRF_OK
               ? irf_settle_convention(terms->source, head.stated, request, coefficients, error)
               : status;
}

static bool read_row(irf_listing *text)
{
    irf_cells cells = irf_split(text->lines.line, ' ');
    if (!irf_next_cell(&cells))
        return true;
    if (irf_is_one_of(cells.text, "gfct trnd dot acos asin "))
        return irf_refuse_time_variable(&text->lines, cells.text);
    if (!irf_span_is(cells.text, "gfc"))
        return irf_refuse_line(&text->lines, "a row begins with gfc, not '%s'",
                               irf_span_name(cells.text).text);
    return irf_read_row(text, &cells);
}

/* Models with no errors may fill their columns with zeros. Of two kinds, the first are kept. */
static void find_errors(const irf_terms *terms, irf_row_layout *layout, irf_name *kind,
                        irf_notes *notes)
{
    if (!irf_span_is(irf_span_of(kind->text), "no"))
        irf_find_sigma(terms, layout, notes);
    if (!layout->has_sigma) {
        *kind = (irf_name){""};
    } else if (irf_span_is(irf_span_of(kind->text), "calibrated_and_formal")) {
        *kind = (irf_name){"calibrated"};
        irf_add_note(notes, "%s: the calibrated errors are kept, and the formal ones are not",
                     terms->source);
    }
}

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    irf_listing text = irf_listing_open(input, error);
    text.lines.status = read_head(&text, request, coefficients, error);
    while (irf_next_line(&text.lines) && read_row(&text))
        continue;
    irf_status status =
        text.lines.status == IRF_OK ? irf_check_terms_end(&text.terms, error) : text.lines.status;
    if (status == IRF_OK) {
        irf_row_layout layout = {IRF_ROW_PAIR, 1, .convention = &coefficients->convention};
        find_errors(&text.terms, &layout, &coefficients->model.errors, request->notes);
        status = irf_place_terms(&text.terms, layout, coefficients, request->notes, error);
    }
    return irf_listing_close(&text, status);
}

static const char *text_or(const irf_name *text, const char *fallback)
{
    return text->text[0] ? text->text : fallback;
}

static void write_comments(FILE *stream, const irf_coefficients *coefficients)
{
    irf_coefficients facts = *coefficients;
    irf_model_header *model = &facts.model;
    facts.gravity_constant = facts.radius = 0;
    model->name = model->product_type = model->body = model->tide_system = model->errors =
        (irf_name){""};
    irf_write_label_comments(stream, "name", coefficients->names, 1);
    irf_write_label_comments(stream, "unit", coefficients->units, 1);
    irf_write_fact_comments(stream, &facts);
}

static void write_keywords(FILE *stream, const irf_coefficients *coefficients)
{
    const irf_model_header *model = &coefficients->model;
    (void)fprintf(stream, "begin_of_head\nproduct_type %s\nmodelname %s\n",
                  text_or(&model->product_type, "gravity_field"), text_or(&model->name, "irf"));
    if (model->body.text[0])
        (void)fprintf(stream, "body %s\n", model->body.text);
    const bool is_earth = irf_span_is(irf_span_of(text_or(&model->body, "earth")), "earth");
    (void)fprintf(stream,
                  "%sgravity_constant %s\nradius %s\nmax_degree %d\nerrors %s\n"
                  "norm fully_normalized\n",
                  is_earth ? "earth_" : "", irf_print_shortest(coefficients->gravity_constant).text,
                  irf_print_shortest(coefficients->radius).text, coefficients->bandlimit - 1,
                  coefficients->sigma ? irf_error_kind(coefficients) : "no");
    if (model->tide_system.text[0])
        (void)fprintf(stream, "tide_system %s\n", model->tide_system.text);
    (void)fprintf(stream, "key L M C S%s\nend_of_head\n",
                  coefficients->sigma ? " sigma_C sigma_S" : "");
}

static irf_status write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                     const irf_convention *convention, irf_error *error)
{
    FILE *stream = output->stream;
    write_comments(stream, coefficients);
    write_keywords(stream, coefficients);
    for (int l = 0; l < coefficients->bandlimit && !ferror(stream); l++) {
        for (int m = 0; m <= l; m++) {
            (void)fprintf(stream, "gfc %d %d", l, m);
            irf_write_row_numbers(stream, coefficients, IRF_ROW_PAIR, *convention, l, m, " ");
            (void)putc('\n', stream);
        }
    }
    return irf_output_status(output, error);
}

static const irf_coefficient_limits limits = {
    .scalar_only = true, .one_signal = true, .needs_gravity_constant = true, .norm = IRF_NORM_4PI};

const irf_format irf_format_icgem = {
    .name = "icgem",
    .extensions = ".gfc ",
    .summary = "coefficients of an ICGEM gravity model",
    .real_only = true,
    .limits = &limits,
    .recognise = recognise,
    .read_coefficients = read_coefficients,
    .write_coefficients = write_coefficients,
};
