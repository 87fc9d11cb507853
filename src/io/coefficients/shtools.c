/* Rows of `l m C S`, as SHTOOLS has them. This is also the format of any text that no other
 * recognises, and of all that irf writes by default. */
#include "io/coefficients/own_text.h"
#include "io/coefficients/plain_text.h"
#include "io/formats.h"

static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    const irf_status status = irf_recognise_own_text(input, found, error);
    return status != IRF_OK || *found ? status : irf_recognise_plain_text(input, found, error);
}

/* A user who names this format for one of its relatives must not lose the normalisation that the
 * relative states, unless --norm gives another. */
static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    const irf_format *const relatives[] = {&irf_format_pds, &irf_format_shc, &irf_format_cof, NULL};
    const bool may_be_relative = request->options.format && !request->options.convention.norm;
    for (const irf_format *const *format = relatives; may_be_relative && *format; format++) {
        bool found = false;
        const irf_status status = (*format)->recognise(input, &found, error);
        if (status != IRF_OK)
            return status;
        if (found)
            return (*format)->read_coefficients(input, request, coefficients, error);
    }
    return irf_read_plain_text(input, request, IRF_NEGATIVE_UNSTATED, coefficients, error);
}

static irf_status write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                     const irf_convention *convention, irf_error *error)
{
    const irf_row_form form = coefficients->is_complex ? IRF_ROW_COMPLEX : IRF_ROW_PAIR;
    return irf_write_own_text(output, coefficients, form, *convention, error);
}

const irf_format irf_format_shtools = {
    .name = "shtools",
    .extensions = ".txt .sh .shtools ",
    .summary = "coefficients as text, 'l m C S' or 'l m re im'",
    .takes_convention = true,
    .limits = &(const irf_coefficient_limits){0},
    .recognise = recognise,
    .read_coefficients = read_coefficients,
    .write_coefficients = write_coefficients,
};
