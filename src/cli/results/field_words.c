#include "cli/results/field_words.h"

#include "cli/frame/console.h"

#include <stdio.h>

static const char *const kind_names[] = {[IRF_FIELD_SCALAR] = "scalar",
                                         [IRF_FIELD_VECTOR] = "vector",
                                         [IRF_FIELD_SPIN_2] = "spin-2",
                                         [IRF_FIELD_POLARISED] = "polarised"};

const char *cli_count_fields(irf_field_kind kind, size_t component_count, bool is_complex)
{
    static char text[64];
    const size_t count = component_count / irf_component_count(kind);
    if (kind == IRF_FIELD_SCALAR)
        (void)snprintf(text, sizeof text, "%zu %s signal%s", count, is_complex ? "complex" : "real",
                       cli_plural(count));
    else
        (void)snprintf(text, sizeof text, "%zu %s field%s", count, kind_names[kind],
                       cli_plural(count));
    return text;
}

void cli_json_field_kind(irf_field_kind kind)
{
    cli_json_text("field", kind_names[kind]);
    cli_json_number("spin", irf_field_spin(kind));
}
