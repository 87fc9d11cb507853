/* Coefficients as a file lists them: one degree and order at a time, perhaps not all of them, and
 * in any order. */
#ifndef IRF_IO_COEFFICIENTS_TERMS_H
#define IRF_IO_COEFFICIENTS_TERMS_H

#include "io/coefficients/coefficients.h"

typedef struct irf_term {
    int l, m;
    size_t signal, row;
    double first, second; /* C and S, or the real and imaginary parts */
} irf_term;

/* Start from the two names alone. */
typedef struct irf_terms {
    const char *source, *row_noun;
    irf_term *items;
    size_t count, capacity, signal_count;
    int lmax; /* the highest so far, or the one that a header declares */
    bool has_negative_order;
} irf_terms;

/* Refuses a degree or an order that is not valid, and a value that is not finite. `term` gives all
 * but l and m. */
irf_status irf_add_term(irf_terms *terms, double l, double m, irf_term term, irf_error *error);

/* Sets `lmax`, if `degree` is valid and higher. */
irf_status irf_declare_degree(irf_terms *terms, double degree, size_t row, irf_error *error);

/* Whether the terms from `first` on follow one another without a gap, by degree or by order. */
bool irf_terms_run_on(const irf_terms *terms, size_t first, bool by_order);

/* Refuses a list that runs on without a gap and then breaks off before its last degree is whole. */
irf_status irf_check_terms_end(const irf_terms *terms, irf_error *error);

/* Sets the size and the values of `coefficients`, whose `is_complex` says whether m < 0 is listed.
 * The terms are C and S in `convention`, or the library's a_lm if that is NULL. Absent ones are 0.
 */
irf_status irf_place_terms(const irf_terms *terms, const irf_convention *convention,
                           irf_coefficients *coefficients, irf_notes *notes, irf_error *error);

void irf_terms_release(irf_terms *terms);

/* C and S of a_lm. A number of up to 15 digits that irf_place_terms read comes back exactly. */
void irf_real_pair(irf_complex value, irf_convention convention, int l, int m, double pair[2]);

#endif
