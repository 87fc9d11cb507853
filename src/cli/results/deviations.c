#include "cli/results/deviations.h"

#include "base/error.h"
#include "base/memory.h"
#include "cli/frame/console.h"
#include "cli/results/new_samples.h"
#include "io/fields.h"

#include <math.h>
#include <string.h>

/* Such as "height_spread", "east_spread" or "Q2_spread". A word such as "error" or "sigma" would be
 * read back as the samples' own sigma. */
static irf_name name_deviation(const irf_coefficients *coefficients, size_t signal)
{
    static const char *const stems[][3] = {[IRF_FIELD_SCALAR] = {"value"},
                                           [IRF_FIELD_VECTOR] = {"east", "north"},
                                           [IRF_FIELD_SPIN_2] = {"Q", "U"},
                                           [IRF_FIELD_POLARISED] = {"I", "Q", "U"}};
    const size_t components = irf_component_count(coefficients->kind);
    const char *stem = stems[coefficients->kind][signal % components];
    char text[2 * sizeof(irf_name)];
    if (components == 1 && coefficients->names && *coefficients->names[signal].text)
        (void)snprintf(text, sizeof text, "%s_spread", coefficients->names[signal].text);
    else if (coefficients->signal_count > components)
        (void)snprintf(text, sizeof text, "%s%zu_spread", stem, signal / components + 1);
    else
        (void)snprintf(text, sizeof text, "%s_spread", stem);
    return irf_make_name(text, strlen(text));
}

static irf_status rename_signals(irf_coefficients *coefficients, irf_error *error)
{
    irf_name *names = irf_allocate(coefficients->signal_count, sizeof *names);
    if (!names)
        return irf_out_of_memory(error);
    for (size_t s = 0; s < coefficients->signal_count; s++)
        names[s] = name_deviation(coefficients, s);
    irf_release(coefficients->names);
    coefficients->names = names;
    return IRF_OK;
}

static void put_east_first(double *values, size_t count)
{
    for (size_t p = 0; p < count; p++) {
        const double along_theta = values[p];
        values[p] = values[count + p];
        values[count + p] = along_theta;
    }
}

irf_status cli_synthesize_deviations(irf_coefficients *coefficients, irf_samples *samples,
                                     irf_error *error)
{
    const irf_points points = {samples->count, samples->theta, samples->phi, NULL};
    const size_t components = irf_component_count(coefficients->kind);
    const size_t size = components * samples->count * (coefficients->is_complex ? 2 : 1);
    const double doubt = 1 / sqrt(2 * (double)coefficients->draw_count);
    samples->kind = IRF_FIELD_SCALAR;
    irf_status status =
        cli_allocate_values(samples, coefficients->signal_count, coefficients->is_complex, error);
    for (size_t f = 0; f < coefficients->signal_count / components && status == IRF_OK; f++) {
        status =
            irf_evaluate_deviations(coefficients, f, &points, samples->values + f * size, error);
        if (status == IRF_OK && coefficients->kind == IRF_FIELD_VECTOR)
            put_east_first(samples->values + f * size, samples->count);
    }
    if (status != IRF_OK)
        return status;
    cli_note("with --draws %zu, each standard deviation is good to %.2g%%",
             coefficients->draw_count, 100 * doubt);
    cli_json_number("draws", (double)coefficients->draw_count);
    cli_json_number("errors_relative_uncertainty", doubt);
    return rename_signals(coefficients, error);
}
