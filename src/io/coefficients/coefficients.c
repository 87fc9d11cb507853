#include "io/coefficients/coefficients.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/formats.h"

#include <math.h>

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

irf_status irf_settle_convention(const char *source, irf_convention stated,
                                 const irf_coefficient_request *request,
                                 irf_coefficients *coefficients, irf_error *error)
{
    const irf_convention flags = request->options.convention;
    coefficients->convention = stated.norm ? stated : flags;
    if (stated.norm)
        return irf_check_stated_convention(source, &stated, request, error);
    irf_add_note(request->notes,
                 "%s records no convention: read as %s, %s the Condon-Shortley phase%s", source,
                 irf_norm_name(flags.norm), flags.csphase ? "with" : "without",
                 flags.norm ? "" : " (see --norm and --csphase)");
    return IRF_OK;
}

static irf_status take_as_polarised(const char *source, irf_coefficients *coefficients,
                                    irf_error *error)
{
    if (irf_component_count(coefficients->kind) == 2 || coefficients->is_complex ||
        coefficients->signal_count % 3 != 0)
        return irf_fail(error, IRF_INVALID,
                        "--pol needs the three real signals T, E and B, and %s holds %zu %s; "
                        "leave out --pol",
                        source, coefficients->signal_count,
                        coefficients->kind         ? "components, E and B, of a spin field"
                        : coefficients->is_complex ? "complex"
                                                   : "real");
    coefficients->kind = IRF_FIELD_POLARISED;
    coefficients->looks_polarised = false;
    return IRF_OK;
}

/* E and B have no degree below the spin. Returns whether any value there was not 0. */
static bool clear_below_spin(const irf_coefficients *coefficients, irf_complex *signals,
                             size_t count)
{
    const size_t size = irf_signal_size(coefficients);
    const size_t spin = (size_t)irf_field_spin(coefficients->kind);
    bool found = false;
    for (size_t s = 0; signals && s < count; s++) {
        const bool is_scalar = coefficients->kind == IRF_FIELD_POLARISED && s % 3 == 0;
        for (size_t i = 0; !is_scalar && i < spin * spin && i < size; i++) {
            found |= signals[s * size + i] != 0;
            signals[s * size + i] = 0;
        }
    }
    return found;
}

static irf_status settle_kind(const char *source, const irf_coefficient_request *request,
                              irf_coefficients *coefficients, irf_error *error)
{
    const irf_status status =
        request->options.polarised ? take_as_polarised(source, coefficients, error) : IRF_OK;
    if (status != IRF_OK || coefficients->kind == IRF_FIELD_SCALAR)
        return status;
    const size_t count = coefficients->signal_count;
    const int spin = irf_field_spin(coefficients->kind);
    if (coefficients->is_complex || count % irf_component_count(coefficients->kind) != 0)
        return irf_fail(error, IRF_INVALID,
                        "%s states spin %d, which takes sets of %zu real signals, but it holds %zu "
                        "%s",
                        source, spin, irf_component_count(coefficients->kind), count,
                        coefficients->is_complex ? "without a real signal's symmetry" : "in all");
    if (clear_below_spin(coefficients, coefficients->values, count))
        irf_add_note(request->notes,
                     "%s: E and B have no degree below %d, so their values there are ignored",
                     source, spin);
    clear_below_spin(coefficients, coefficients->sigma, count);
    clear_below_spin(coefficients, coefficients->draws, count * coefficients->draw_count);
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
    if (status == IRF_OK)
        status = settle_kind(input->name, &request, coefficients, error);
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

/* Packs the first `kept` of every `stride` items of `size` bytes, skipping `skipped` at the start.
 */
static void pack(void *items, size_t size, size_t runs, size_t stride, size_t skipped, size_t kept)
{
    char *bytes = items;
    for (size_t run = 0; bytes && run < runs; run++)
        memmove(bytes + run * kept * size, bytes + (run * stride + skipped) * size, kept * size);
}

void irf_truncate_coefficients(irf_coefficients *coefficients, int bandlimit)
{
    const size_t count = coefficients->signal_count, stride = irf_signal_size(coefficients);
    coefficients->bandlimit = bandlimit;
    const size_t kept = irf_signal_size(coefficients), size = sizeof(irf_complex);
    pack(coefficients->values, size, count, stride, 0, kept);
    pack(coefficients->sigma, size, count, stride, 0, kept);
    pack(coefficients->draws, size, count * coefficients->draw_count, stride, 0, kept);
    /* What is left is no longer that fit, but an unconverged estimate stays marked. */
    irf_fit_record *fit = &coefficients->fit;
    if (fit->stop_reason == IRF_STOP_LIMIT) {
        fit->rms_residual = NAN;
        fit->degrees_of_freedom = fit->reduced_chi_square = 0;
    } else {
        *fit = (irf_fit_record){
            .lmin = fit->lmin, .order_count = fit->order_count, .even_degrees = fit->even_degrees};
    }
}

void irf_keep_field(irf_coefficients *coefficients, size_t field)
{
    const size_t count = coefficients->signal_count, kept = irf_component_count(coefficients->kind);
    const size_t first = field * kept, size = irf_signal_size(coefficients) * sizeof(irf_complex);
    pack(coefficients->values, size, 1, count, first, kept);
    pack(coefficients->sigma, size, 1, count, first, kept);
    pack(coefficients->draws, size, coefficients->draw_count, count, first, kept);
    pack(coefficients->names, sizeof(irf_name), 1, count, first, kept);
    pack(coefficients->units, sizeof(irf_name), 1, count, first, kept);
    coefficients->signal_count = kept;
    coefficients->looks_polarised = false;
    /* These were of all the signals together. */
    if (kept < count) {
        coefficients->fit.rms_residual = coefficients->fit.stop_reason ? NAN : 0;
        coefficients->fit.reduced_chi_square = 0;
    }
}
