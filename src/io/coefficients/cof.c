/* The World Magnetic Model's file: a line with the epoch, the model's name and its date, rows of
 * l, m, g, h and their yearly rates in nT, Schmidt, and closing lines of nines. */
#include "base/error.h"
#include "io/coefficients/listing.h"
#include "io/coefficients/provenance.h"
#include "io/formats.h"

static const irf_convention schmidt = {.norm = IRF_NORM_SCHMIDT};

static bool is_year(irf_span text)
{
    const double year = irf_parse_number(text).value;
    return year >= 1000 && year < 3000;
}

static irf_span next_word(irf_cells *cells)
{
    return irf_next_heading(cells) ? cells->text : irf_span_of("");
}

/* False if the line is no header. */
static bool parse_header(irf_span line, irf_span *epoch, irf_model_header *model)
{
    irf_cells cells = irf_split(line, IRF_ANY_SEPARATOR);
    *epoch = next_word(&cells);
    const irf_span name = next_word(&cells);
    model->epoch = irf_parse_number(*epoch).value;
    model->name = irf_span_name(name);
    model->release_date = irf_span_name(next_word(&cells));
    return is_year(*epoch) && irf_parse_number(name).kind == IRF_CELL_TEXT;
}

/* The Geomag program's files hold many models, each under a name, a year and three degrees. */
static bool is_geomag_header(irf_span line)
{
    irf_cells cells = irf_split(line, IRF_ANY_SEPARATOR);
    const irf_span name = next_word(&cells);
    return (irf_mentions(name, "grf") || irf_mentions(name, "wmm")) && is_year(next_word(&cells)) &&
           irf_numbers_of(cells.rest).count >= 7;
}

static bool is_closing_line(irf_span line)
{
    line = irf_trim(line);
    return irf_skip_prefix(&line, "99999999");
}

/* A title may begin with a year too, so it takes a date, the model's name or the nines as well. */
static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    enum { MAX_TITLE_LINES = 10 };
    irf_input head = irf_input_head(input);
    irf_listing text = irf_listing_open(&head, NULL);
    irf_lines *lines = &text.lines;
    irf_model_header model = {0};
    irf_span epoch;
    bool has_header = false;
    for (int i = 0; i < MAX_TITLE_LINES && !has_header && !*found && irf_next_entry(lines); i++) {
        *found = is_geomag_header(lines->line);
        has_header = parse_header(lines->line, &epoch, &model);
    }
    irf_number_line row;
    if (has_header && irf_next_number_line(lines, &row) && irf_is_row(&row) && row.count == 6 &&
        row.numbers[0].value == 1) {
        *found = irf_mentions(irf_span_of(model.name.text), "wmm") ||
                 (irf_is_digit(model.release_date.text[0]) && strchr(model.release_date.text, '/'));
        while (!*found && irf_next_entry(lines))
            *found = is_closing_line(lines->line);
    }
    return irf_end_recognition(&text, error);
}

static irf_status label_signals(irf_span epoch, irf_coefficients *coefficients, irf_error *error)
{
    const irf_span names[] = {epoch, irf_span_of("secular variation")};
    const irf_span units[] = {irf_span_of("nT"), irf_span_of("nT/yr")};
    irf_status status = IRF_OK;
    for (size_t s = 0; s < 2 && status == IRF_OK; s++) {
        status = irf_set_label(&coefficients->names, 2, s, names[s], error);
        if (status == IRF_OK)
            status = irf_set_label(&coefficients->units, 2, s, units[s], error);
    }
    return status;
}

static irf_status read_header(irf_lines *lines, irf_coefficients *coefficients, irf_error *error)
{
    while (irf_next_entry(lines)) {
        irf_span epoch;
        if (parse_header(lines->line, &epoch, &coefficients->model))
            return label_signals(epoch, coefficients, error);
        if (is_geomag_header(lines->line))
            irf_refuse_line(lines, "this is the Geomag program's list of models, which irf does "
                                   "not read; use the .shc file of IGRF, or WMM's own WMM.COF");
    }
    if (lines->status != IRF_OK)
        return lines->status;
    return irf_fail(error, IRF_INVALID, "%s has no line with an epoch and a model's name",
                    lines->input->name);
}

/* Returns whether the closing lines were there. */
static bool read_rows(irf_listing *text)
{
    bool is_closed = false;
    while (irf_next_entry(&text->lines)) {
        irf_cells cells = irf_cells_of(text->lines.line);
        if (is_closing_line(text->lines.line))
            is_closed = true;
        else if (is_closed)
            irf_refuse_line(&text->lines, "a second model begins; keep one to a file");
        else
            irf_read_row(text, &cells);
    }
    return is_closed;
}

static irf_status read_model(irf_listing *text, const irf_coefficient_request *request,
                             irf_coefficients *coefficients, irf_error *error)
{
    const irf_terms *terms = &text->terms;
    irf_status status = read_header(&text->lines, coefficients, error);
    if (status != IRF_OK)
        return status;
    const bool is_closed = read_rows(text);
    status = text->lines.status == IRF_OK ? irf_check_terms_end(terms, error) : text->lines.status;
    const irf_term *wide = irf_row_wider_than(terms, 4);
    if (status == IRF_OK && wide)
        return irf_refuse_row(terms, wide->row, error,
                              "the row has %zu numbers after l and m, where g, h and their rates "
                              "make 4",
                              wide->width);
    if (status == IRF_OK && !is_closed)
        irf_add_warning(request->notes, "%s may be truncated: it has no closing line of nines",
                        terms->source);
    if (status == IRF_OK)
        status = irf_settle_convention(terms->source, schmidt, request, coefficients, error);
    const irf_row_layout layout = {IRF_ROW_PAIR, 2, .convention = &schmidt};
    return status == IRF_OK ? irf_place_terms(terms, layout, coefficients, request->notes, error)
                            : status;
}

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    irf_listing text = irf_listing_open(input, error);
    return irf_listing_close(&text, read_model(&text, request, coefficients, error));
}

const irf_format irf_format_cof = {
    .name = "cof",
    .extensions = ".cof ",
    .summary = "coefficients of the World Magnetic Model",
    .real_only = true,
    .recognise = recognise,
    .read_coefficients = read_coefficients,
};
