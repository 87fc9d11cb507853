/* Coefficient text as irf writes it: comments that state its layout and convention, then rows. */
#ifndef IRF_IO_COEFFICIENTS_OWN_TEXT_H
#define IRF_IO_COEFFICIENTS_OWN_TEXT_H

#include "io/coefficients/listing.h"

/* By the signature, in a comment above the first row. */
irf_status irf_recognise_own_text(const irf_input *input, bool *found, irf_error *error);

/* Refuses a comment that is the signature, for use once rows have been read. */
bool irf_check_one_set(irf_lines *lines, irf_span comment);

irf_status irf_read_own_text(irf_input *input, const irf_coefficient_request *request,
                             irf_coefficients *coefficients, irf_error *error);

/* `form` is any but IRF_ROW_COMPLEX_PAIR. */
irf_status irf_write_own_text(irf_output *output, const irf_coefficients *coefficients,
                              irf_row_form form, irf_convention convention, irf_error *error);

#endif
