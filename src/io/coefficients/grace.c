/* Level-2 gravity fields of GRACE and GRACE-FO. The header is YAML from release 6 on, and before
 * that records such as FIRST, EARTH and SHM. Rows are GRCOF2 or GRCOEF, l, m, C, S, their errors,
 * and then dates and flags. */
#include "base/error.h"
#include "io/coefficients/listing.h"
#include "io/coefficients/provenance.h"
#include "io/formats.h"

#include <math.h>

static const char row_keys[] = "grcof2 grcoef ";

typedef struct reader {
    irf_listing text;
    irf_coefficients *coefficients;
    double degree, order; /* NaN if the header has none */
    double *awaited;      /* what the next YAML key `value` sets */
    irf_convention stated;
    size_t unknown_norm_line;
} reader;

static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    irf_input head = irf_input_head(input);
    irf_listing text = irf_listing_open(&head, NULL);
    while (!*found && irf_next_line(&text.lines)) {
        irf_cells cells = irf_split(text.lines.line, IRF_ANY_SEPARATOR);
        *found = irf_next_heading(&cells) && irf_is_one_of(cells.text, row_keys);
    }
    return irf_end_recognition(&text, error);
}

static void read_normalization(reader *file, irf_span text)
{
    const bool is_unnormalized = irf_mentions(text, "unnormali");
    file->stated.norm = is_unnormalized               ? IRF_NORM_UNNORMALIZED
                        : irf_mentions(text, "fully") ? IRF_NORM_4PI
                                                      : IRF_NORM_DEFAULT;
    file->unknown_norm_line = file->stated.norm ? 0 : file->text.lines.number;
}

/* In ICGEM's words. */
static void read_permanent_tide(reader *file, irf_span text)
{
    if (irf_mentions(text, "inclusive"))
        file->coefficients->model.tide_system = (irf_name){"zero_tide"};
    else if (irf_mentions(text, "exclusive"))
        file->coefficients->model.tide_system = (irf_name){"tide_free"};
}

static void read_yaml(reader *file, irf_span key, irf_span value)
{
    irf_coefficients *coefficients = file->coefficients;
    const double number = irf_parse_number(value).value;
    if (irf_span_is(key, "degree") && !isnan(number))
        file->degree = number;
    else if (irf_span_is(key, "order") && !isnan(number))
        file->order = number;
    else if (irf_span_is(key, "normalization"))
        read_normalization(file, value);
    else if (irf_span_is(key, "permanent_tide_flag"))
        read_permanent_tide(file, value);
    else if (irf_span_is(key, "title"))
        coefficients->model.name = irf_span_name(value);
    else if (irf_span_is(key, "earth_gravity_param"))
        file->awaited = &coefficients->gravity_constant;
    else if (irf_span_is(key, "mean_equator_radius"))
        file->awaited = &coefficients->radius;
    if (file->awaited && !isnan(number)) {
        *file->awaited = number;
        file->awaited = NULL;
    }
}

/* SHM holds the degree, the order, a number that is not needed here, and words. */
static void read_record(reader *file, irf_span key, irf_cells *cells)
{
    const irf_number_line line = irf_numbers_of(cells->rest);
    if (irf_span_is(key, "first") && irf_next_cell(cells)) {
        file->coefficients->model.name = irf_span_name(cells->text);
    } else if (irf_span_is(key, "earth") && line.count >= 2) {
        file->coefficients->gravity_constant = line.numbers[0].value;
        file->coefficients->radius = line.numbers[1].value;
    } else if (irf_span_is(key, "shm") && line.count >= 2) {
        file->degree = line.numbers[0].value;
        file->order = line.numbers[1].value;
        if (irf_mentions(cells->rest, "normali"))
            read_normalization(file, cells->rest);
        read_permanent_tide(file, cells->rest);
    }
}

static bool read_line(reader *file)
{
    irf_lines *lines = &file->text.lines;
    irf_cells cells = irf_cells_of(lines->line);
    if (irf_next_cell(&cells) && irf_is_one_of(cells.text, row_keys))
        return irf_read_row(&file->text, &cells);
    irf_span key, value;
    cells = irf_split(lines->line, ' ');
    if (!irf_next_cell(&cells) || irf_span_is(cells.text, "cmmnt"))
        return true;
    if (irf_is_one_of(cells.text, "grdota gcos1a gsin1a gcos2a gsin2a "))
        return irf_refuse_time_variable(lines, cells.text);
    if (file->text.terms.count > 0)
        return irf_refuse_line(lines, "a row begins with GRCOF2, not '%s'",
                               irf_span_name(cells.text).text);
    if (irf_is_one_of(cells.text, "first earth shm "))
        read_record(file, cells.text, &cells);
    else if (irf_split_fact(lines->line, &key, &value))
        read_yaml(file, key, value);
    return true;
}

static irf_status finish(reader *file, const irf_coefficient_request *request, irf_error *error)
{
    const irf_terms *terms = &file->text.terms;
    irf_coefficients *coefficients = file->coefficients;
    if (file->unknown_norm_line && !request->options.convention.norm)
        return irf_refuse_row(terms, file->unknown_norm_line, error, "%s",
                              "irf does not know this normalisation; give it with --norm");
    irf_status status = isnan(file->degree)
                            ? irf_check_terms_end(terms, error)
                            : irf_check_declared_end(terms, file->degree, file->order, error);
    if (status == IRF_OK)
        status = irf_settle_convention(terms->source, file->stated, request, coefficients, error);
    if (status != IRF_OK)
        return status;
    irf_row_layout layout = {IRF_ROW_PAIR, 1, .convention = &coefficients->convention};
    irf_find_sigma(terms, &layout, request->notes);
    coefficients->model.product_type = (irf_name){"gravity_field"};
    return irf_place_terms(terms, layout, coefficients, request->notes, error);
}

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    reader file = {.text = irf_listing_open(input, error),
                   .coefficients = coefficients,
                   .degree = NAN,
                   .order = NAN,
                   .stated = {.norm = IRF_NORM_4PI}};
    while (irf_next_entry(&file.text.lines) && read_line(&file))
        continue;
    const irf_status status = file.text.lines.status;
    return irf_listing_close(&file.text, status == IRF_OK ? finish(&file, request, error) : status);
}

const irf_format irf_format_grace = {
    .name = "grace",
    .extensions = "",
    .summary = "coefficients of a GRACE gravity field",
    .real_only = true,
    .recognise = recognise,
    .read_coefficients = read_coefficients,
};
