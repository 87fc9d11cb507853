/* Coefficient text that states neither its layout nor its convention, as SHTOOLS writes it: any
 * header lines, and then rows that begin with l and m. */
#ifndef IRF_IO_COEFFICIENTS_PLAIN_TEXT_H
#define IRF_IO_COEFFICIENTS_PLAIN_TEXT_H

#include "io/coefficients/listing.h"

/* What the user has said that a negative order means. */
typedef enum irf_negative_order {
    IRF_NEGATIVE_UNSTATED, /* the rows must tell */
    IRF_NEGATIVE_SINE,
    IRF_NEGATIVE_COMPLEX
} irf_negative_order;

/* By first rows that count through the degrees and orders. */
irf_status irf_recognise_plain_text(const irf_input *input, bool *found, irf_error *error);

/* Text that irf wrote is read as it states. */
irf_status irf_read_plain_text(irf_input *input, const irf_coefficient_request *request,
                               irf_negative_order meaning, irf_coefficients *coefficients,
                               irf_error *error);

#endif
