/* Values that stand for no measurement. */
#ifndef IRF_IO_SAMPLES_MISSING_H
#define IRF_IO_SAMPLES_MISSING_H

#include "io/samples/samples.h"

#define IRF_HEALPIX_UNSEEN (-1.6375e30)

/* NaN, UNSEEN, or a value that --missing gives, even if it was stored in single precision. */
bool irf_is_missing(double value, const irf_sample_options *options);

/* Warns of values among the samples that look like undeclared fill values. */
void irf_review_values(const char *source, const irf_samples *samples, irf_notes *notes);

#endif
