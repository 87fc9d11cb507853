/* Coefficients as a file lists them: one degree and order at a time, perhaps not all of them, and
 * in any order. A reader gathers the rows first, and then says what their numbers mean. */
#ifndef IRF_IO_COEFFICIENTS_TERMS_H
#define IRF_IO_COEFFICIENTS_TERMS_H

#include "io/coefficients/coefficients.h"

typedef struct irf_term {
    int l, m;
    size_t signal; /* the first that the row holds */
    size_t row;
    size_t start, width; /* of its numbers, in those of the list */
} irf_term;

/* Start from the two names alone. */
typedef struct irf_terms {
    const char *source, *row_noun;
    irf_term *items;
    size_t count, capacity;
    double *numbers;
    size_t number_count, number_capacity;
    int lmin; /* a header may declare that the lower degrees are left out */
    int lmax; /* the highest so far, or the one that a header declares */
    bool has_negative_order;
} irf_terms;

/* Adds a row with no numbers yet. Refuses a degree or an order that is not valid. */
irf_status irf_add_term(irf_terms *terms, double l, double m, size_t signal, size_t row,
                        irf_error *error);

/* Adds a number to the last row. */
irf_status irf_add_number(irf_terms *terms, double number, irf_error *error);

/* Sets `lmax`, if `degree` is valid and higher. */
irf_status irf_declare_degree(irf_terms *terms, double degree, size_t row, irf_error *error);

void irf_terms_release(irf_terms *terms);

/* IRF_INVALID, with a message that names the file and the row. */
#define irf_refuse_row(terms, row, error, format, ...)                                             \
    irf_fail(error, IRF_INVALID, "%s, %s %zu: " format, (terms)->source, (terms)->row_noun, row,   \
             __VA_ARGS__)

typedef enum irf_sequence {
    IRF_BY_DEGREE,  /* m from 0, or from -l, up to l */
    IRF_BY_ORDER,   /* l from m up */
    IRF_ALTERNATING /* by degree, with m = 0, 1, -1, 2, -2 and so on */
} irf_sequence;

/* Whether the terms from `first` on follow one another without a gap. */
bool irf_terms_run_on(const irf_terms *terms, size_t first, irf_sequence sequence);

/* Refuses a list that runs on without a gap and then breaks off before its last degree is whole. */
irf_status irf_check_terms_end(const irf_terms *terms, irf_error *error);

/* Refuses a list that stops short of the degree and order in its file's header, or passes them. */
irf_status irf_check_declared_end(const irf_terms *terms, double degree, double order,
                                  irf_error *error);

#endif
