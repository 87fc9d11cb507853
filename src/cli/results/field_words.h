/* Kinds of field in summaries. */
#ifndef IRF_CLI_RESULTS_FIELD_WORDS_H
#define IRF_CLI_RESULTS_FIELD_WORDS_H

#include "io/field_kind.h"

#include <stdbool.h>

static inline const char *cli_plural(size_t count)
{
    return count == 1 ? "" : "s";
}

/* Such as "1 real signal" or "12 vector fields", from a count of components. It lasts until the
 * next call. */
const char *cli_count_fields(irf_field_kind kind, size_t component_count, bool is_complex);

/* The keys `field` and `spin`. */
void cli_json_field_kind(irf_field_kind kind);

#endif
