#include "io/coefficients/coefficients.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/formats.h"

irf_status irf_check_stated_convention(const char *source, const irf_convention *stated,
                                       const irf_coefficient_request *request, irf_error *error)
{
    const irf_convention flags = request->options.convention;
    if (request->options.convention_is_for_output || (!flags.norm && !flags.csphase))
        return IRF_OK;
    if (!stated)
        irf_add_warning(request->notes,
                        "%s holds orthonormal complex coefficients with the Condon-Shortley phase, "
                        "so --norm and --csphase do not apply to it",
                        source);
    else if ((flags.norm && flags.norm != stated->norm) || (flags.csphase && !stated->csphase))
        return irf_fail(
            error, IRF_INVALID,
            "%s states its convention (%s, %s the Condon-Shortley phase), and the flags "
            "give another; leave out --norm and --csphase",
            source, irf_norm_name(stated->norm), stated->csphase ? "with" : "without");
    return IRF_OK;
}

irf_status irf_read_coefficients_from(irf_input *input, const irf_coefficient_options *options,
                                      irf_coefficients *coefficients, irf_notes *notes,
                                      irf_error *error)
{
    const irf_coefficient_request request = {options ? *options : (irf_coefficient_options){0},
                                             notes};
    *coefficients = (irf_coefficients){0};
    const irf_format *format;
    irf_status status =
        irf_input_format(input, request.options.format, IRF_FILE_COEFFICIENTS, &format, error);
    if (status == IRF_OK)
        status = format->read_coefficients(input, &request, coefficients, error);
    if (status != IRF_OK)
        irf_coefficients_release(coefficients);
    if (coefficients->fit.stop_reason == IRF_STOP_LIMIT)
        irf_add_warning(notes, "%s is an estimate that had not converged after %d iterations",
                        input->name, coefficients->fit.iterations);
    return status;
}

irf_status irf_read_coefficients(const char *path, const irf_coefficient_options *options,
                                 irf_coefficients *coefficients, irf_notes *notes, irf_error *error)
{
    *coefficients = (irf_coefficients){0};
    irf_input input;
    irf_status status = irf_input_open(&input, path, error);
    if (status == IRF_OK)
        status = irf_read_coefficients_from(&input, options, coefficients, notes, error);
    irf_input_close(&input);
    return status;
}

void irf_coefficients_release(irf_coefficients *coefficients)
{
    irf_release(coefficients->values);
    irf_release(coefficients->names);
    irf_release(coefficients->sigma);
    irf_release(coefficients->draws);
    irf_release(coefficients->units);
    *coefficients = (irf_coefficients){0};
}

irf_status irf_write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                  const char *format, irf_convention convention, irf_error *error)
{
    const irf_format *found;
    const irf_status status = irf_output_format(output->path, format, IRF_FILE_COEFFICIENTS,
                                                coefficients->is_complex, &found, error);
    return status == IRF_OK ? found->write_coefficients(output, coefficients, &convention, error)
                            : status;
}
