/* The line above the first row of plain text is skipped as a header. It may be more than that. */
#ifndef IRF_IO_COEFFICIENTS_DOUBTFUL_HEADER_H
#define IRF_IO_COEFFICIENTS_DOUBTFUL_HEADER_H

#include "io/coefficients/listing.h"

typedef struct irf_line_outline {
    size_t line, cell_count;
    size_t number_count; /* of cells that are numbers, real or complex */
    irf_number first, second;
    bool resembles_pds; /* it begins with a radius and holds as many numbers, however they are
                           spaced */
} irf_line_outline;

irf_line_outline irf_outline_line(const irf_lines *lines);

/* Warns of a header that looks like a damaged row, or, unless the user gave a normalisation, like a
 * damaged PDS header. */
void irf_review_header(const char *source, const irf_line_outline *header,
                       const irf_line_outline *first_row, const irf_coefficient_request *request);

#endif
