/* Coefficients as HEALPix and healpy keep them: a FITS table for each real signal, with the columns
 * index = l^2 + l + m + 1, real and imag, for m >= 0, in the library's convention. */
#include "io/coefficients/coefficients.h"
#include "io/formats.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/coefficients/placement.h"
#include "io/coefficients/provenance.h"
#include "io/containers/fits_file.h"

#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>

/* By the name of the second column of the first table. */
static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    (void)error;
    for (size_t at = 0; irf_is_fits(input) && at + IRF_FITS_CARD <= input->size;
         at += IRF_FITS_CARD) {
        irf_span card = {(const char *)input->bytes + at,
                         (const char *)input->bytes + at + IRF_FITS_CARD};
        if (irf_skip_prefix(&card, "TTYPE2  = '")) {
            *found = irf_is_one_of((irf_span){card.start, card.start + 4}, "real ");
            break;
        }
    }
    return IRF_OK;
}

static bool is_alm_table(irf_fits *fits)
{
    const size_t rows = irf_fits_column_size(fits, 0);
    return rows > 0 && irf_fits_column_size(fits, 1) == rows &&
           irf_fits_column_size(fits, 2) == rows &&
           irf_span_is(irf_span_of(irf_fits_column_name(fits, 1).text), "real");
}

/* HEALPix's own routines may add two columns of errors. */
static size_t column_count(irf_fits *fits)
{
    for (size_t column = 3; column < 5; column++)
        if (irf_fits_column_size(fits, column) != irf_fits_column_size(fits, 0))
            return 3;
    return 5;
}

/* `cells` holds the row's index; its other numbers follow, each `stride` further on. */
static irf_status add_row(irf_terms *terms, size_t signal, size_t row, const double *cells,
                          size_t stride, size_t columns, irf_error *error)
{
    const double index = cells[0], l = floor(sqrt(index - 1));
    if (!(index >= 1))
        return irf_refuse_row(terms, row, error, "the index %g is not l^2 + l + m + 1", index);
    irf_status status = irf_add_term(terms, l, index - 1 - l * l - l, signal, row, error);
    for (size_t column = 1; column < columns && status == IRF_OK; column++)
        status = irf_add_number(terms, cells[column * stride], error);
    return status;
}

static irf_status append_label(irf_name **texts, size_t count, irf_name text, irf_error *error)
{
    irf_name *longer = irf_reallocate(*texts, count, count + 1, sizeof *longer);
    if (!longer)
        return irf_out_of_memory(error);
    longer[count] = text;
    *texts = longer;
    return IRF_OK;
}

/* healpy writes "unknown" for a unit, and HEALPix for a frame, that it was not given. */
static irf_name known_text(irf_fits *fits, const char *key)
{
    const irf_name text = irf_fits_text(fits, key);
    return irf_span_is(irf_span_of(text.text), "unknown") ? (irf_name){""} : text;
}

static irf_status read_table(irf_fits *fits, irf_terms *terms, irf_coefficients *coefficients,
                             irf_error *error)
{
    const size_t rows = irf_fits_column_size(fits, 0), columns = column_count(fits);
    const size_t signal = coefficients->signal_count++;
    irf_status status =
        append_label(&coefficients->names, signal, irf_fits_text(fits, "EXTNAME"), error);
    if (status == IRF_OK)
        status = append_label(&coefficients->units, signal, known_text(fits, "TUNIT2"), error);
    if (status != IRF_OK)
        return status;
    double *cells = irf_allocate_uncleared(rows, columns * sizeof *cells);
    if (!cells)
        return irf_out_of_memory(error);
    for (size_t column = 0; column < columns; column++)
        irf_fits_read_column(fits, column, rows, cells + column * rows);
    status = irf_fits_status(fits, error);
    for (size_t row = 0; row < rows && status == IRF_OK; row++)
        status = add_row(terms, signal, row + 1, cells + row, rows, columns, error);
    irf_release(cells);
    return status;
}

static irf_status read_own_keywords(irf_fits *fits, irf_coefficients *coefficients,
                                    irf_error *error)
{
    coefficients->fit.stop_reason =
        irf_parse_stop_reason(irf_span_of(irf_fits_text(fits, "STOPPED").text));
    const irf_fact *fact;
    for (size_t i = 0; (fact = irf_fact_at(i)); i++) {
        const irf_name text = irf_fits_text(fits, fact->fits_key);
        if (text.text[0])
            irf_parse_fact(coefficients, fact, irf_span_of(text.text));
    }
    return irf_parse_kind(fits->name, irf_fits_number(fits, "SPIN"),
                          irf_fits_text(fits, "COMPNTS").text, &coefficients->kind, error);
}

static irf_status read_tables(irf_fits *fits, irf_terms *terms, irf_coefficients *coefficients,
                              irf_error *error)
{
    if (!is_alm_table(fits))
        return irf_fail(error, IRF_INVALID, "%s is no alm table, with rows of index, real and imag",
                        fits->name);
    const double declared = irf_fits_number(fits, "SIGNALS");
    const bool is_ours = irf_fits_number(fits, "IRFVERS") > 0;
    const bool denies_polarisation = irf_fits_text(fits, "POLAR").text[0] == 'F';
    coefficients->frame = known_text(fits, "COORDSYS");
    irf_status status = is_ours ? read_own_keywords(fits, coefficients, error) : IRF_OK;
    for (bool more = true; status == IRF_OK && more;) {
        status = read_table(fits, terms, coefficients, error);
        more = status == IRF_OK && irf_fits_next(fits) && is_alm_table(fits);
    }
    if (status == IRF_OK && declared > (double)coefficients->signal_count)
        return irf_fail(error, IRF_INVALID, "%s is truncated: it has %zu of its %.0f tables",
                        fits->name, coefficients->signal_count, declared);
    coefficients->looks_polarised =
        !is_ours && !denies_polarisation && coefficients->signal_count == 3;
    return status;
}

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    irf_fits fits;
    irf_terms terms = {.source = input->name, .row_noun = "row"};
    irf_status status = irf_fits_open(&fits, input, error);
    if (status == IRF_OK)
        status = read_tables(&fits, &terms, coefficients, error);
    irf_fits_close(&fits);
    if (status == IRF_OK) {
        irf_row_layout layout = {.form = IRF_ROW_PAIR, .signal_count = 1};
        irf_find_sigma(&terms, &layout, request->notes);
        status = irf_place_terms(&terms, layout, coefficients, request->notes, error);
    }
    irf_terms_release(&terms);
    return status == IRF_OK ? irf_check_stated_convention(input->name, NULL, request, error)
                            : status;
}

static void write_facts(irf_fits *fits, const irf_coefficients *coefficients)
{
    const irf_field_kind kind = coefficients->kind;
    if (kind != IRF_FIELD_SCALAR) {
        irf_fits_put_number(fits, "SPIN", irf_field_spin(kind), "of E and B");
        irf_fits_put_text(fits, "COMPNTS", irf_component_letters(kind), "the tables of a field");
    }
    if (coefficients->fit.stop_reason != IRF_STOP_NONE)
        irf_fits_put_text(fits, "STOPPED", irf_stop_reason_name(coefficients->fit.stop_reason),
                          "stop_reason");
    const irf_fact *fact;
    for (size_t i = 0; (fact = irf_fact_at(i)); i++) {
        if (!irf_has_fact(coefficients, fact))
            continue;
        if (fact->type == IRF_FACT_TEXT)
            irf_fits_put_text(fits, fact->fits_key, irf_print_fact(coefficients, fact).text, "");
        else
            irf_fits_put_number(fits, fact->fits_key, irf_get_fact(coefficients, fact), fact->name);
    }
}

static void write_header(irf_fits *fits, const irf_coefficients *coefficients, size_t signal)
{
    irf_fits_add_table(fits);
    irf_fits_add_column(fits, "index", "1J");
    irf_fits_add_column(fits, "real", "1D");
    irf_fits_add_column(fits, "imag", "1D");
    if (coefficients->units && coefficients->units[signal].text[0]) {
        irf_fits_put_text(fits, "TUNIT2", coefficients->units[signal].text, "");
        irf_fits_put_text(fits, "TUNIT3", coefficients->units[signal].text, "");
    }
    if (coefficients->names && coefficients->names[signal].text[0])
        irf_fits_put_text(fits, "EXTNAME", coefficients->names[signal].text, "");
    irf_fits_put_number(fits, "SIGNALS", (double)coefficients->signal_count, "tables in this file");
    irf_fits_put_number(fits, "MAX-LPOL", coefficients->bandlimit - 1, "highest degree");
    irf_fits_put_number(fits, "MAX-MPOL", coefficients->bandlimit - 1, "highest order");
    write_facts(fits, coefficients);
}

static void write_rows(irf_fits *fits, const irf_complex *values, int bandlimit)
{
    size_t first = 0;
    for (int l = 0; l < bandlimit; first += (size_t)++l) {
        double cells[3][IRF_MAX_BANDLIMIT];
        for (int m = 0; m <= l; m++) {
            cells[0][m] = (double)irf_index(l, m) + 1;
            cells[1][m] = creal(values[irf_index(l, m)]);
            cells[2][m] = m == 0 ? 0 : cimag(values[irf_index(l, m)]);
        }
        for (size_t column = 0; column < 3; column++)
            irf_fits_write_column(fits, column, first, (size_t)l + 1, cells[column]);
    }
}

static irf_status write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                     const irf_convention *convention, irf_error *error)
{
    (void)convention;
    const size_t size = irf_signal_size(coefficients);
    irf_fits fits;
    irf_fits_create(&fits, output->path);
    fits.version = irf_format_version(coefficients->kind);
    for (size_t s = 0; s < coefficients->signal_count && fits.code == 0; s++) {
        write_header(&fits, coefficients, s);
        write_rows(&fits, coefficients->values + s * size, coefficients->bandlimit);
    }
    return irf_fits_write(&fits, output, error);
}

const irf_format irf_format_alm = {
    .name = "alm",
    .extensions = ".fits .fit .alm ",
    .summary = "coefficients as healpy's alm FITS",
    .real_only = true,
    /* healpy's tables have three columns. */
    .limits = &(const irf_coefficient_limits){.drops_sigma = true},
    .recognise = recognise,
    .read_coefficients = read_coefficients,
    .write_coefficients = write_coefficients,
};
