/* Curtin University's binary coefficients, which pyshtools writes too: little-endian doubles. The
 * lowest and highest degree come first, then every C by degree and order, then every S. */
#include "base/error.h"
#include "io/coefficients/placement.h"
#include "io/formats.h"

#include <endian.h>
#include <irf/harmonics.h>
#include <math.h>
#include <stdint.h>

enum { HEADER_NUMBERS = 2 };

static double number_at(const irf_input *input, size_t index)
{
    uint64_t bits;
    double number;
    memcpy(&bits, input->bytes + index * sizeof bits, sizeof bits);
    bits = le64toh(bits);
    memcpy(&number, &bits, sizeof number);
    return number;
}

static bool has_header(const irf_input *input)
{
    if (input->size < HEADER_NUMBERS * sizeof(double))
        return false;
    const double lmax = number_at(input, 1);
    return number_at(input, 0) == 0 && lmax >= 0 && lmax <= 1e5 && lmax == floor(lmax);
}

/* Other files begin with zeros too. */
static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    (void)error;
    *found = has_header(input) &&
             (number_at(input, 1) > 0 || input->size == (HEADER_NUMBERS + 2) * sizeof(double));
    return IRF_OK;
}

static irf_status gather(const irf_input *input, irf_terms *terms, irf_error *error)
{
    if (!has_header(input))
        return irf_fail(error, IRF_INVALID,
                        "%s is no bshc file, which begins with the degrees 0 and lmax as doubles",
                        input->name);
    irf_status status = irf_declare_degree(terms, number_at(input, 1), 1, error);
    const size_t degrees = (size_t)terms->lmax + 1, count = degrees * (degrees + 1) / 2;
    const size_t size = (HEADER_NUMBERS + 2 * count) * sizeof(double);
    if (status == IRF_OK && input->size != size)
        return irf_fail(error, IRF_INVALID,
                        "%s is truncated or is no bshc file: degree %d takes %zu bytes, and it has "
                        "%zu",
                        input->name, terms->lmax, size, input->size);
    size_t place = HEADER_NUMBERS;
    for (int l = 0; l <= terms->lmax; l++) {
        for (int m = 0; m <= l && status == IRF_OK; m++, place++) {
            status = irf_add_term(terms, l, m, 0, place + 1, error);
            for (size_t k = 0; k < 2 && status == IRF_OK; k++)
                status = irf_add_number(terms, number_at(input, place + k * count), error);
        }
    }
    return status;
}

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    irf_terms terms = {.source = input->name, .row_noun = "number"};
    const irf_row_layout layout = {IRF_ROW_PAIR, 1, .convention = &coefficients->convention};
    irf_status status = irf_input_load(input, error);
    if (status == IRF_OK)
        status = gather(input, &terms, error);
    if (status == IRF_OK)
        status =
            irf_settle_convention(input->name, (irf_convention){0}, request, coefficients, error);
    if (status == IRF_OK)
        status = irf_place_terms(&terms, layout, coefficients, request->notes, error);
    irf_terms_release(&terms);
    return status;
}

const irf_format irf_format_bshc = {
    .name = "bshc",
    .extensions = ".bshc ",
    .summary = "coefficients in binary, as bshc",
    .real_only = true,
    .recognise = recognise,
    .read_coefficients = read_coefficients,
};
