/* From columns to samples: what is dropped, and what is refused. */
#ifndef IRF_IO_SAMPLES_ASSEMBLE_H
#define IRF_IO_SAMPLES_ASSEMBLE_H

#include "io/samples/columns.h"

/* `points` has a position, and as many rows as `values`; they may be the same. The caller releases
 * `samples`, even on failure. */
irf_status irf_assemble_samples(const irf_columns *points, const irf_columns *values,
                                const irf_sample_options *options, irf_samples *samples,
                                irf_notes *notes, irf_error *error);

#endif
