/* Rows of `l m re im`: the library's a_lm, with m of either sign. */
#include "io/coefficients/own_text.h"
#include "io/coefficients/plain_text.h"
#include "io/formats.h"

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    return irf_read_plain_text(input, request, IRF_NEGATIVE_COMPLEX, coefficients, error);
}

static irf_status write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                     const irf_convention *convention, irf_error *error)
{
    return irf_write_own_text(output, coefficients, IRF_ROW_COMPLEX, *convention, error);
}

const irf_format irf_format_complex_text = {
    .name = "complex",
    .extensions = "",
    .summary = "coefficients as text, 'l m re im'",
    .limits = &(const irf_coefficient_limits){.scalar_only = true},
    .read_coefficients = read_coefficients,
    .write_coefficients = write_coefficients,
};
