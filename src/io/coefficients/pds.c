/* The Planetary Data System's Spherical Harmonics ASCII Data Record (SHADR): one line of header,
 * and then rows of l, m, C, S and their errors. */
#include "base/error.h"
#include "io/coefficients/listing.h"
#include "io/formats.h"

#include <math.h>

/* The header. Its lengths are in km. */
enum { RADIUS, GM, GM_SIGMA, DEGREE, ORDER, NORMALIZATION, LONGITUDE, LATITUDE, FIELDS };

/* The values of NORMALIZATION. Any other is a convention that only the file's label names. */
enum { UNNORMALIZED, NORMALIZED };

static const double km = 1e3, cubic_km = 1e9;

static bool is_header(const irf_number_line *line)
{
    const irf_number *field = line->numbers;
    return line->count > NORMALIZATION && line->count <= FIELDS && field[RADIUS].value > 0 &&
           irf_is_count(field[DEGREE]) && irf_is_count(field[ORDER]) &&
           irf_is_count(field[NORMALIZATION]) && field[DEGREE].value > 0 &&
           field[ORDER].value <= field[DEGREE].value;
}

static bool is_integer_row(const irf_number_line *line)
{
    return irf_is_row(line) && line->count >= 3 && line->count <= 6 && !line->numbers[0].mark &&
           !line->numbers[1].mark && line->numbers[1].value >= 0;
}

/* The header may look like a row itself, but is longer, or spelled unlike one. */
static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    irf_input head = irf_input_head(input);
    irf_listing text = irf_listing_open(&head, NULL);
    irf_number_line header, first, second;
    if (irf_next_number_line(&text.lines, &header) && is_header(&header) &&
        irf_next_number_line(&text.lines, &first) && is_integer_row(&first)) {
        *found = header.count > 6 ||
                 ((header.numbers[RADIUS].mark || !irf_is_row(&header) ||
                   header.numbers[RADIUS].value > header.numbers[DEGREE].value) &&
                  first.numbers[0].value <= 2 && irf_next_number_line(&text.lines, &second) &&
                  is_integer_row(&second) && second.numbers[0].value <= 2 &&
                  second.numbers[1].value <= first.numbers[1].value + 1);
    }
    return irf_end_recognition(&text, error);
}

/* Without the rounding that would turn 6378.1363 km into 6378136.300000001 m. */
static double scaled(double value, double factor)
{
    const double product = isnan(value) ? 0 : value * factor;
    const double brief = irf_parse_number(irf_span_of(irf_print_number(product, 15).text)).value;
    return fabs(brief - product) <= 3e-16 * fabs(product) ? brief : product;
}

static void keep_header(const irf_number *field, irf_coefficients *coefficients)
{
    coefficients->radius = scaled(field[RADIUS].value, km);
    coefficients->gravity_constant = scaled(field[GM].value, cubic_km);
    coefficients->model.gravity_constant_sigma = scaled(field[GM_SIGMA].value, cubic_km);
    coefficients->model.reference_longitude = scaled(field[LONGITUDE].value, 1);
    coefficients->model.reference_latitude = scaled(field[LATITUDE].value, 1);
}

static irf_status read_model(irf_listing *text, const irf_coefficient_request *request,
                             irf_coefficients *coefficients, irf_error *error)
{
    const irf_terms *terms = &text->terms;
    irf_lines *lines = &text->lines;
    irf_number_line header;
    if ((!irf_next_number_line(lines, &header) || !is_header(&header)) && lines->status == IRF_OK)
        irf_refuse_line(lines, "a PDS header holds the radius, GM, its error, the degree, the "
                               "order and the normalisation flag");
    if (lines->status != IRF_OK)
        return lines->status;
    const irf_number *field = header.numbers;
    const double flag = field[NORMALIZATION].value;
    const irf_convention stated = {.norm = flag == UNNORMALIZED ? IRF_NORM_UNNORMALIZED
                                           : flag == NORMALIZED ? IRF_NORM_4PI
                                                                : IRF_NORM_DEFAULT};
    if (!stated.norm && !request->options.convention.norm)
        irf_refuse_line(lines,
                        "the normalisation flag is %.0f, neither 0 (unnormalized) nor 1 (4pi); "
                        "give --norm as the file's label describes it",
                        flag);
    if (!irf_read_rows(text))
        return lines->status;
    keep_header(field, coefficients);
    irf_status status =
        irf_check_declared_end(terms, field[DEGREE].value, field[ORDER].value, error);
    if (status == IRF_OK)
        status = irf_settle_convention(terms->source, stated, request, coefficients, error);
    if (status != IRF_OK)
        return status;
    irf_row_layout layout = {IRF_ROW_PAIR, 1, .convention = &coefficients->convention};
    irf_find_sigma(terms, &layout, request->notes);
    return irf_place_terms(terms, layout, coefficients, request->notes, error);
}

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    irf_listing text = irf_listing_open(input, error);
    return irf_listing_close(&text, read_model(&text, request, coefficients, error));
}

static irf_status check_degree(const char *path, const irf_coefficients *coefficients,
                               irf_error *error)
{
    return coefficients->bandlimit > 1
               ? IRF_OK
               : irf_fail(error, IRF_INVALID,
                          "cannot write %s: a PDS model reaches degree 1 at least; use .h5 or .txt",
                          path);
}

static irf_status write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                     const irf_convention *convention, irf_error *error)
{
    FILE *stream = output->stream;
    const irf_model_header *model = &coefficients->model;
    const int lmax = coefficients->bandlimit - 1;
    (void)fprintf(stream, "%s, %s, %s, %d, %d, %d, %s, %s\n",
                  irf_print_scientific(scaled(coefficients->radius, 1 / km)).text,
                  irf_print_scientific(scaled(coefficients->gravity_constant, 1 / cubic_km)).text,
                  irf_print_scientific(scaled(model->gravity_constant_sigma, 1 / cubic_km)).text,
                  lmax, lmax, NORMALIZED, irf_print_scientific(model->reference_longitude).text,
                  irf_print_scientific(model->reference_latitude).text);
    for (int l = 0; l <= lmax && !ferror(stream); l++) {
        for (int m = 0; m <= l; m++) {
            (void)fprintf(stream, "%d, %d", l, m);
            irf_write_row_numbers(stream, coefficients, IRF_ROW_PAIR, *convention, l, m, ", ");
            (void)putc('\n', stream);
        }
    }
    return irf_output_status(output, error);
}

static const irf_coefficient_limits limits = {.scalar_only = true,
                                              .one_signal = true,
                                              .needs_gravity_constant = true,
                                              .drops_fit = true,
                                              .norm = IRF_NORM_4PI,
                                              .check = check_degree};

/* Its usual extension, .tab, is that of any table. */
const irf_format irf_format_pds = {
    .name = "pds",
    .extensions = ".sha ",
    .summary = "coefficients of a PDS gravity model",
    .real_only = true,
    .limits = &limits,
    .recognise = recognise,
    .read_coefficients = read_coefficients,
    .write_coefficients = write_coefficients,
};
