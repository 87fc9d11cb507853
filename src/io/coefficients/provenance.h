/* The facts that travel with coefficients, under the same names in every format. */
#ifndef IRF_IO_COEFFICIENTS_PROVENANCE_H
#define IRF_IO_COEFFICIENTS_PROVENANCE_H

#include "io/coefficients/coefficients.h"
#include "io/stream/span.h"

typedef enum irf_fact_type {
    IRF_FACT_REAL,  /* a double */
    IRF_FACT_COUNT, /* an int */
    IRF_FACT_LAST,  /* an int that is one more than the number in the file */
    IRF_FACT_FLAG,  /* a bool, 1 in the file */
    IRF_FACT_TEXT   /* an irf_name */
} irf_fact_type;

typedef struct irf_fact {
    const char *name, *fits_key;
    size_t offset; /* in irf_coefficients */
    irf_fact_type type;
    bool is_of_fit; /* written for every fit; otherwise when its field is not 0 or empty */
} irf_fact;

/* NULL past the last. */
const irf_fact *irf_fact_at(size_t index);

/* NULL if there is none of that name. */
const irf_fact *irf_find_fact(irf_span name);

bool irf_has_fact(const irf_coefficients *coefficients, const irf_fact *fact);

/* Of a fact that is not text. */
double irf_get_fact(const irf_coefficients *coefficients, const irf_fact *fact);
void irf_set_fact(irf_coefficients *coefficients, const irf_fact *fact, double value);

/* Of any fact. */
irf_name irf_print_fact(const irf_coefficients *coefficients, const irf_fact *fact);
void irf_parse_fact(irf_coefficients *coefficients, const irf_fact *fact, irf_span text);

/* ICGEM's word for the standard errors: the model's own, "formal" for a fit's, or "unknown". */
const char *irf_error_kind(const irf_coefficients *coefficients);

/* IRF_STOP_NONE if there is none of that name. */
irf_stop_reason irf_parse_stop_reason(irf_span name);

/* A file states its kind by a spin and the letters of its components, "EB" or "TEB". */
const char *irf_component_letters(irf_field_kind kind);

/* The letters may be empty, and the spin NaN, where the file is silent. */
irf_status irf_parse_kind(const char *source, double spin, const char *letters,
                          irf_field_kind *kind, irf_error *error);

/* In text each fact is a comment, "# name: value". */
void irf_write_fact_comments(FILE *stream, const irf_coefficients *coefficients);

/* Likewise a `label`, such as "name", for each signal; nothing if all are empty. */
void irf_write_label_comments(FILE *stream, const char *label, const irf_name *texts, size_t count);

/* Splits a comment's text into its name and value; false if it is not of that form. */
bool irf_split_fact(irf_span comment, irf_span *name, irf_span *value);

/* Ignores a name that it does not know. */
void irf_read_fact(irf_coefficients *coefficients, irf_span name, irf_span value);

/* Sets text `index` of the `count` in `*texts`, which it allocates if that is NULL. */
irf_status irf_set_label(irf_name **texts, size_t count, size_t index, irf_span text,
                         irf_error *error);

#endif
