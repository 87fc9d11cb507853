/* From columns to samples: what is dropped, and what is refused. */
#ifndef IRF_IO_SAMPLES_ASSEMBLE_H
#define IRF_IO_SAMPLES_ASSEMBLE_H

#include "io/samples/fields.h"
#include "io/samples/missing.h"
#include "io/samples/positions.h"

/* The work on one file, which may come in chunks. Set the first two fields, and zero the rest. */
typedef struct irf_assembly {
    const irf_sample_options *options;
    irf_notes *notes;
    const irf_columns *values, *weights;
    const irf_column *weight; /* or sigma; NULL if there is neither */
    irf_positions positions;
    irf_signals signals;
    size_t kept, dropped_missing, dropped_zero_weight; /* in all chunks so far */
    irf_position_tally position_tally;
    irf_value_tally *value_tallies; /* for each part */
    size_t *gaps;                   /* likewise: the rows with a position in which it is missing */
} irf_assembly;

/* `points` has a position, and as many rows as `values`; they may be the same. The warnings come
 * with the last chunk. The caller releases `samples`, even on failure. */
irf_status irf_assemble_samples(irf_assembly *work, const irf_columns *points,
                                const irf_columns *values, irf_samples *samples, irf_error *error);

void irf_assembly_release(irf_assembly *work);

#endif
