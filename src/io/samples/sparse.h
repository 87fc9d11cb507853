/* Signals that are missing so often that they cost the others their samples. */
#ifndef IRF_IO_SAMPLES_SPARSE_H
#define IRF_IO_SAMPLES_SPARSE_H

#include "io/samples/fields.h"

/* `gaps` has, for each part of the signals, how many of the `row_count` rows lack it. */
void irf_review_gaps(const irf_columns *columns, const irf_signals *signals, const size_t *gaps,
                     size_t row_count, irf_notes *notes);

#endif
