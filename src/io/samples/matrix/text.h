/* Matrices in text, with coordinates in the first row and column or with none. */
#ifndef IRF_IO_SAMPLES_MATRIX_TEXT_H
#define IRF_IO_SAMPLES_MATRIX_TEXT_H

#include "io/samples/columns.h"

/* Whether text that could be a table is a matrix, by the options or by its first lines. Only the
 * request tells that from a table of values alone, so the format has no `recognise`. */
irf_status irf_is_text_matrix(const irf_input *input, const irf_column_request *request,
                              bool *found, irf_error *error);

#endif
