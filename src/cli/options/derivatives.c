#include "cli/options/derivatives.h"

#include "base/error.h"
#include "base/memory.h"
#include "cli/frame/console.h"
#include "cli/results/field_words.h"

#include <irf/coefficients.h>
#include <string.h>

const cli_option cli_derivative_options[] = {
    {"gradient", CLI_FLAG, .help = "write a scalar's gradient, as east and north"},
    {"laplacian", CLI_FLAG, .help = "write a scalar's Laplacian"},
    {"divergence", CLI_FLAG, .help = "write a vector field's divergence"},
    {"vorticity", CLI_FLAG, .help = "write a vector field's vorticity"},
    {"radius", CLI_NUMBER, "R", "of the sphere, for those derivatives (default 1)", .least = 1e-100,
     .most = 1e100},
    {0},
};

typedef struct derivative {
    const char *name;
    irf_derivative code;
    irf_field_kind from, to;
} derivative;

static const derivative derivatives[] = {
    {"gradient", IRF_DERIVATIVE_GRADIENT, IRF_FIELD_SCALAR, IRF_FIELD_VECTOR},
    {"laplacian", IRF_DERIVATIVE_LAPLACIAN, IRF_FIELD_SCALAR, IRF_FIELD_SCALAR},
    {"divergence", IRF_DERIVATIVE_DIVERGENCE, IRF_FIELD_VECTOR, IRF_FIELD_SCALAR},
    {"vorticity", IRF_DERIVATIVE_VORTICITY, IRF_FIELD_VECTOR, IRF_FIELD_SCALAR},
};

/* The first that is given, from `start` on; or NULL. */
static const derivative *find_given(const cli_arguments *arguments, const derivative *start)
{
    for (; start < derivatives + sizeof derivatives / sizeof *derivatives; start++)
        if (cli_has(arguments, start->name))
            return start;
    return NULL;
}

irf_status cli_check_derivative_options(const cli_arguments *arguments, irf_error *error)
{
    const derivative *first = find_given(arguments, derivatives);
    if (!first)
        return cli_forbid(arguments, "radius ",
                          "needs --gradient, --laplacian, --divergence or --vorticity", error);
    const derivative *second = find_given(arguments, first + 1);
    return cli_exclude(arguments, first->name, second ? second->name : "pol", error);
}

static irf_status check_kind(const char *path, const derivative *wanted,
                             const irf_coefficients *coefficients, irf_error *error)
{
    const bool is_complex = coefficients->is_complex;
    if (coefficients->kind == wanted->from && !(is_complex && wanted->to == IRF_FIELD_VECTOR))
        return IRF_OK;
    return irf_fail(error, IRF_INVALID, "--%s needs %s, and %s holds %s", wanted->name,
                    wanted->from == IRF_FIELD_VECTOR ? "a vector field, as irf fit --vector gives"
                    : is_complex                     ? "a real signal"
                                                     : "a scalar signal",
                    path,
                    cli_count_fields(coefficients->kind, coefficients->signal_count, is_complex));
}

/* Replaces the array of `field_count` fields. */
static irf_status differentiate(const derivative *wanted, double radius, int bandlimit,
                                size_t field_count, irf_complex **values, irf_error *error)
{
    irf_complex *result = irf_allocate_uncleared(field_count * irf_component_count(wanted->to),
                                                 sizeof *result * bandlimit * bandlimit);
    if (!result)
        return irf_out_of_memory(error);
    const irf_status status =
        irf_derive(wanted->code, radius, bandlimit, field_count, *values, result, error);
    irf_release(*values);
    *values = result;
    return status;
}

/* Such as "laplacian_of_height", or "vorticity_2". The components of a gradient need no names. */
static irf_status rename_signals(const derivative *wanted, size_t field_count,
                                 irf_coefficients *coefficients, irf_error *error)
{
    irf_name *names = irf_allocate(coefficients->signal_count, sizeof *names);
    for (size_t i = 0; names && wanted->to == IRF_FIELD_SCALAR && i < field_count; i++) {
        const bool has_name = wanted->from == IRF_FIELD_SCALAR && coefficients->names;
        const char *old = has_name ? coefficients->names[i].text : "";
        char text[2 * sizeof(irf_name)];
        if (*old)
            (void)snprintf(text, sizeof text, "%s_of_%s", wanted->name, old);
        else
            (void)snprintf(text, sizeof text, field_count > 1 ? "%s_%zu" : "%s", wanted->name,
                           i + 1);
        names[i] = irf_make_name(text, strlen(text));
    }
    irf_release(coefficients->names);
    coefficients->names = names;
    return names ? IRF_OK : irf_out_of_memory(error);
}

irf_status cli_apply_derivative(const cli_arguments *arguments, irf_coefficients *coefficients,
                                irf_error *error)
{
    const derivative *wanted = find_given(arguments, derivatives);
    irf_status status =
        wanted ? check_kind(arguments->operand, wanted, coefficients, error) : IRF_OK;
    if (!wanted || status != IRF_OK)
        return status;
    const double radius = cli_number(arguments, "radius", 1);
    const int bandlimit = coefficients->bandlimit;
    const size_t field_count = coefficients->signal_count / irf_component_count(wanted->from);
    coefficients->kind = wanted->to;
    coefficients->signal_count = field_count * irf_component_count(wanted->to);
    /* The radius has no known unit, so nor has the result. */
    irf_release(coefficients->units);
    irf_release(coefficients->sigma);
    coefficients->units = NULL;
    coefficients->sigma = NULL;
    cli_json_text("derivative", wanted->name);
    cli_json_number("radius", radius);
    status = differentiate(wanted, radius, bandlimit, field_count, &coefficients->values, error);
    if (status == IRF_OK && coefficients->draws)
        status = differentiate(wanted, radius, bandlimit, field_count * coefficients->draw_count,
                               &coefficients->draws, error);
    return status == IRF_OK ? rename_signals(wanted, field_count, coefficients, error) : status;
}
