#include "io/coefficients/provenance.h"

#include "io/stream/number.h"

static const irf_fact facts[] = {
    {"iterations", "ITERS", offsetof(irf_coefficients, fit.iterations), true, true},
    {"rms_residual", "RMSRESID", offsetof(irf_coefficients, fit.rms_residual), false, true},
    {"condition_estimate", "CONDEST", offsetof(irf_coefficients, fit.condition_estimate), false,
     true},
    {"smooth", "SMOOTH", offsetof(irf_coefficients, fit.smooth), false, false},
    {"ridge", "RIDGE", offsetof(irf_coefficients, fit.ridge), false, false},
    {"gravity_constant", "GM", offsetof(irf_coefficients, gravity_constant), false, false},
    {"radius", "RADIUS", offsetof(irf_coefficients, radius), false, false},
};

const irf_fact *irf_fact_at(size_t index)
{
    return index < sizeof facts / sizeof *facts ? &facts[index] : NULL;
}

bool irf_get_fact(const irf_coefficients *coefficients, const irf_fact *fact, double *value)
{
    const void *field = (const char *)coefficients + fact->offset;
    *value = fact->is_count ? *(const int *)field : *(const double *)field;
    return fact->is_of_fit ? coefficients->fit.stop_reason != IRF_STOP_NONE : *value != 0;
}

void irf_set_fact(irf_coefficients *coefficients, const irf_fact *fact, double value)
{
    void *field = (char *)coefficients + fact->offset;
    if (fact->is_count)
        *(int *)field = value >= 0 && value <= INT_MAX ? (int)value : 0;
    else
        *(double *)field = value;
}

irf_stop_reason irf_parse_stop_reason(irf_span name)
{
    for (irf_stop_reason reason = IRF_STOP_CONVERGED; irf_stop_reason_name(reason); reason++)
        if (irf_span_is(name, irf_stop_reason_name(reason)))
            return reason;
    return IRF_STOP_NONE;
}

void irf_write_fact_comments(FILE *stream, const irf_coefficients *coefficients)
{
    const irf_stop_reason reason = coefficients->fit.stop_reason;
    if (reason == IRF_STOP_LIMIT)
        (void)fputs("# NOT CONVERGED: this is the estimate at the iteration limit.\n", stream);
    if (reason != IRF_STOP_NONE)
        (void)fprintf(stream, "# stop_reason: %s\n", irf_stop_reason_name(reason));
    double value;
    for (size_t i = 0; irf_fact_at(i); i++)
        if (irf_get_fact(coefficients, &facts[i], &value))
            (void)fprintf(stream, "# %s: %s\n", facts[i].name, irf_print_shortest(value).text);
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
    for (size_t i = 0; irf_fact_at(i); i++)
        if (irf_span_is(name, facts[i].name))
            irf_set_fact(coefficients, &facts[i], irf_parse_number(value).value);
}
