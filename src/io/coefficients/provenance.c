#include "io/coefficients/provenance.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/stream/number.h"

#include <math.h>

#define FIELD(field) offsetof(irf_coefficients, field)

static const irf_fact facts[] = {
    {"iterations", "ITERS", FIELD(fit.iterations), IRF_FACT_COUNT, true},
    {"rms_residual", "RMSRESID", FIELD(fit.rms_residual), IRF_FACT_REAL, true},
    {"condition_estimate", "CONDEST", FIELD(fit.condition_estimate), IRF_FACT_REAL, true},
    {"smooth", "SMOOTH", FIELD(fit.smooth), IRF_FACT_REAL, false},
    {"ridge", "RIDGE", FIELD(fit.ridge), IRF_FACT_REAL, false},
    {"degrees_of_freedom", "DOF", FIELD(fit.degrees_of_freedom), IRF_FACT_REAL, false},
    {"reduced_chi_square", "REDCHISQ", FIELD(fit.reduced_chi_square), IRF_FACT_REAL, false},
    {"lmin", "FITLMIN", FIELD(fit.lmin), IRF_FACT_COUNT, false},
    {"mmax", "FITMMAX", FIELD(fit.order_count), IRF_FACT_LAST, false},
    {"even_degrees", "EVENDEG", FIELD(fit.even_degrees), IRF_FACT_FLAG, false},
    {"frame", "COORDSYS", FIELD(frame), IRF_FACT_TEXT, false},
    {"gravity_constant", "GM", FIELD(gravity_constant), IRF_FACT_REAL, false},
    {"radius", "RADIUS", FIELD(radius), IRF_FACT_REAL, false},
    {"modelname", "MODEL", FIELD(model.name), IRF_FACT_TEXT, false},
    {"product_type", "PRODTYPE", FIELD(model.product_type), IRF_FACT_TEXT, false},
    {"body", "BODY", FIELD(model.body), IRF_FACT_TEXT, false},
    {"tide_system", "TIDESYS", FIELD(model.tide_system), IRF_FACT_TEXT, false},
    {"release_date", "RELEASED", FIELD(model.release_date), IRF_FACT_TEXT, false},
    {"error_kind", "ERRKIND", FIELD(model.errors), IRF_FACT_TEXT, false},
    {"epoch", "MODEPOCH", FIELD(model.epoch), IRF_FACT_REAL, false},
    {"rotation_rate", "OMEGA", FIELD(model.rotation_rate), IRF_FACT_REAL, false},
    {"gm_sigma", "GMSIGMA", FIELD(model.gravity_constant_sigma), IRF_FACT_REAL, false},
    {"reference_longitude", "REFLON", FIELD(model.reference_longitude), IRF_FACT_REAL, false},
    {"reference_latitude", "REFLAT", FIELD(model.reference_latitude), IRF_FACT_REAL, false},
    {"spline_order", "SPLORDER", FIELD(model.spline_order), IRF_FACT_COUNT, false},
    {"spline_step", "SPLSTEP", FIELD(model.spline_step), IRF_FACT_COUNT, false},
};

const irf_fact *irf_fact_at(size_t index)
{
    return index < sizeof facts / sizeof *facts ? &facts[index] : NULL;
}

const irf_fact *irf_find_fact(irf_span name)
{
    const irf_fact *fact;
    for (size_t i = 0; (fact = irf_fact_at(i)) && !irf_span_is(name, fact->name); i++)
        continue;
    return fact;
}

bool irf_has_fact(const irf_coefficients *coefficients, const irf_fact *fact)
{
    if (fact->is_of_fit)
        return coefficients->fit.stop_reason != IRF_STOP_NONE;
    if (fact->type == IRF_FACT_TEXT)
        return irf_print_fact(coefficients, fact).text[0] != '\0';
    return irf_get_fact(coefficients, fact) != (fact->type == IRF_FACT_LAST ? -1 : 0);
}

double irf_get_fact(const irf_coefficients *coefficients, const irf_fact *fact)
{
    const void *field = (const char *)coefficients + fact->offset;
    if (fact->type == IRF_FACT_REAL)
        return *(const double *)field;
    if (fact->type == IRF_FACT_FLAG)
        return *(const bool *)field;
    return *(const int *)field - (fact->type == IRF_FACT_LAST);
}

void irf_set_fact(irf_coefficients *coefficients, const irf_fact *fact, double value)
{
    void *field = (char *)coefficients + fact->offset;
    if (fact->type == IRF_FACT_REAL)
        *(double *)field = fact->is_of_fit || !isnan(value) ? value : 0;
    else if (fact->type == IRF_FACT_FLAG)
        *(bool *)field = value > 0;
    else if (value >= 0 && value < INT_MAX)
        *(int *)field = (int)value + (fact->type == IRF_FACT_LAST);
}

irf_name irf_print_fact(const irf_coefficients *coefficients, const irf_fact *fact)
{
    if (fact->type == IRF_FACT_TEXT)
        return *(const irf_name *)((const char *)coefficients + fact->offset);
    return irf_span_name(irf_span_of(irf_print_shortest(irf_get_fact(coefficients, fact)).text));
}

void irf_parse_fact(irf_coefficients *coefficients, const irf_fact *fact, irf_span text)
{
    if (fact->type == IRF_FACT_TEXT)
        *(irf_name *)((char *)coefficients + fact->offset) = irf_span_name(text);
    else
        irf_set_fact(coefficients, fact, irf_parse_number(text).value);
}

const char *irf_error_kind(const irf_coefficients *coefficients)
{
    if (coefficients->model.errors.text[0])
        return coefficients->model.errors.text;
    return coefficients->fit.stop_reason == IRF_STOP_NONE ? "unknown" : "formal";
}

irf_stop_reason irf_parse_stop_reason(irf_span name)
{
    for (irf_stop_reason reason = IRF_STOP_CONVERGED; irf_stop_reason_name(reason); reason++)
        if (irf_span_is(name, irf_stop_reason_name(reason)))
            return reason;
    return IRF_STOP_NONE;
}

const char *irf_component_letters(irf_field_kind kind)
{
    return kind == IRF_FIELD_SCALAR ? "" : kind == IRF_FIELD_POLARISED ? "TEB" : "EB";
}

irf_status irf_parse_kind(const char *source, double spin, const char *letters,
                          irf_field_kind *kind, irf_error *error)
{
    spin = isnan(spin) ? 0 : spin;
    for (*kind = IRF_FIELD_SCALAR; *kind <= IRF_FIELD_POLARISED; ++*kind)
        if (spin == irf_field_spin(*kind) &&
            (!letters[0] || irf_span_is(irf_span_of(letters), irf_component_letters(*kind))))
            return IRF_OK;
    *kind = IRF_FIELD_SCALAR;
    return irf_fail(error, IRF_INVALID,
                    "%s states spin %g%s%s; irf knows spin 0, spin 1 or 2 with the components EB, "
                    "and spin 2 with TEB",
                    source, spin, letters[0] ? " with the components " : "", letters);
}

void irf_write_fact_comments(FILE *stream, const irf_coefficients *coefficients)
{
    const irf_stop_reason reason = coefficients->fit.stop_reason;
    if (reason == IRF_STOP_LIMIT)
        (void)fputs("# NOT CONVERGED: this is the estimate at the iteration limit.\n", stream);
    if (reason != IRF_STOP_NONE)
        (void)fprintf(stream, "# stop_reason: %s\n", irf_stop_reason_name(reason));
    for (size_t i = 0; irf_fact_at(i); i++)
        if (irf_has_fact(coefficients, &facts[i]))
            (void)fprintf(stream, "# %s: %s\n", facts[i].name,
                          irf_print_fact(coefficients, &facts[i]).text);
}

void irf_write_label_comments(FILE *stream, const char *label, const irf_name *texts, size_t count)
{
    if (!irf_has_names(texts, count))
        return;
    for (size_t s = 0; s < count; s++)
        (void)fprintf(stream, "# %s: %s\n", label, texts[s].text);
}

bool irf_split_fact(irf_span comment, irf_span *name, irf_span *value)
{
    const char *colon = memchr(comment.start, ':', irf_span_size(comment));
    if (!colon)
        return false;
    *name = irf_trim((irf_span){comment.start, colon});
    /* A spreadsheet pads every line with its delimiter. */
    *value = irf_trim((irf_span){colon + 1, comment.end});
    while (irf_skip_suffix(value, ",") || irf_skip_suffix(value, ";"))
        continue;
    return true;
}

void irf_read_fact(irf_coefficients *coefficients, irf_span name, irf_span value)
{
    if (irf_span_is(name, "stop_reason"))
        coefficients->fit.stop_reason = irf_parse_stop_reason(value);
    const irf_fact *fact = irf_find_fact(name);
    if (fact)
        irf_parse_fact(coefficients, fact, value);
}

irf_status irf_set_label(irf_name **texts, size_t count, size_t index, irf_span text,
                         irf_error *error)
{
    if (!*texts && !(*texts = irf_allocate(count, sizeof **texts)))
        return irf_out_of_memory(error);
    (*texts)[index] = irf_span_name(text);
    return IRF_OK;
}
