/* The facts that travel with coefficients, under the same names in every format. */
#ifndef IRF_IO_COEFFICIENTS_PROVENANCE_H
#define IRF_IO_COEFFICIENTS_PROVENANCE_H

#include "io/coefficients/coefficients.h"
#include "io/stream/span.h"

typedef struct irf_fact {
    const char *name, *fits_key;
    size_t offset;  /* in irf_coefficients */
    bool is_count;  /* an int; otherwise a double */
    bool is_of_fit; /* written for every fit; otherwise when it is not 0 */
} irf_fact;

/* NULL past the last. */
const irf_fact *irf_fact_at(size_t index);

/* False if these coefficients do not have it. */
bool irf_get_fact(const irf_coefficients *coefficients, const irf_fact *fact, double *value);
void irf_set_fact(irf_coefficients *coefficients, const irf_fact *fact, double value);

/* IRF_STOP_NONE if there is none of that name. */
irf_stop_reason irf_parse_stop_reason(irf_span name);

/* In text each is a comment, "# name: value". */
void irf_write_fact_comments(FILE *stream, const irf_coefficients *coefficients);

/* Splits a comment's text into its name and value; false if it is not of that form. */
bool irf_split_fact(irf_span comment, irf_span *name, irf_span *value);

/* Ignores a name that it does not know. */
void irf_read_fact(irf_coefficients *coefficients, irf_span name, irf_span value);

#endif
