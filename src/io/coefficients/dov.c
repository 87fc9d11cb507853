/* SHTOOLS' rows of degree, order and value, perhaps with an error. A negative order is the sine
 * term. */
#include "io/coefficients/own_text.h"
#include "io/coefficients/plain_text.h"
#include "io/formats.h"

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    return irf_read_plain_text(input, request, IRF_NEGATIVE_SINE, coefficients, error);
}

static irf_status write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                     const irf_convention *convention, irf_error *error)
{
    return irf_write_own_text(output, coefficients, IRF_ROW_SINGLE, *convention, error);
}

const irf_format irf_format_dov = {
    .name = "dov",
    .extensions = ".dov ",
    .summary = "coefficients as text, 'l m value', with sines at negative orders",
    .real_only = true,
    .takes_convention = true,
    .limits = &(const irf_coefficient_limits){.scalar_only = true, .one_signal = true},
    .read_coefficients = read_coefficients,
    .write_coefficients = write_coefficients,
};
