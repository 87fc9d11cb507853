/* From the rows of a file to coefficients in the library's layout and convention. */
#ifndef IRF_IO_COEFFICIENTS_PLACEMENT_H
#define IRF_IO_COEFFICIENTS_PLACEMENT_H

#include "io/coefficients/terms.h"

/* The numbers that a row has for one signal. */
typedef enum irf_row_form {
    IRF_ROW_PAIR,        /* C and S; or the two parts of a real signal's a_lm, for m >= 0 */
    IRF_ROW_SINGLE,      /* C, or at a negative order S */
    IRF_ROW_COMPLEX,     /* the real and imaginary parts, at an order of either sign */
    IRF_ROW_COMPLEX_PAIR /* those at m, and then those at -m */
} irf_row_form;

static inline size_t irf_form_width(irf_row_form form)
{
    return form == IRF_ROW_SINGLE ? 1 : form == IRF_ROW_COMPLEX_PAIR ? 4 : 2;
}

/* A row holds its signals one after another, and then, if it has them, their errors likewise. */
typedef struct irf_row_layout {
    irf_row_form form;
    size_t signal_count; /* in one row */
    bool has_sigma;
    const irf_convention *convention; /* NULL if the numbers are the library's a_lm */
} irf_row_layout;

/* Whether the numbers that follow the values can be their errors: every row has them, and none is
 * negative. */
bool irf_rows_have_sigma(const irf_terms *terms, irf_row_layout layout);

/* The first row that has more than `width` numbers; NULL if none has. */
const irf_term *irf_row_wider_than(const irf_terms *terms, size_t width);

/* Sets `has_sigma` for a file that does not say, and warns of columns that are left unread. */
void irf_find_sigma(const irf_terms *terms, irf_row_layout *layout, irf_notes *notes);

/* Sets the size, type, values and errors of `coefficients`. Absent terms are 0. */
irf_status irf_place_terms(const irf_terms *terms, irf_row_layout layout,
                           irf_coefficients *coefficients, irf_notes *notes, irf_error *error);

#endif
