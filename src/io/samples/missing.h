/* Values that stand for no measurement. */
#ifndef IRF_IO_SAMPLES_MISSING_H
#define IRF_IO_SAMPLES_MISSING_H

#include "io/samples/columns.h"

#include <float.h>
#include <math.h>

#define IRF_HEALPIX_UNSEEN (-1.6375e30)

/* NaN, UNSEEN, or a value that --missing gives, even if it was stored in single precision. */
static inline bool irf_is_missing(double value, const irf_sample_options *options)
{
    if (isnan(value) || fabs(value - IRF_HEALPIX_UNSEEN) < -1e-5 * IRF_HEALPIX_UNSEEN)
        return true;
    for (size_t i = 0; i < options->missing_count; i++) {
        const double marker = options->missing[i];
        const bool fits_single = fabs(marker) >= FLT_MIN && fabs(marker) <= FLT_MAX;
        if (value == marker || (fits_single && value == (float)marker))
            return true;
    }
    return false;
}

/* Whether it is neither NaN nor anywhere near UNSEEN. */
static inline bool irf_is_surely_there(double value)
{
    return value > 0.5 * IRF_HEALPIX_UNSEEN;
}

enum { IRF_USUAL_FILLS = 8 };

/* What the values of one real signal come to, over all chunks. Zero is none. */
typedef struct irf_value_tally {
    size_t count, whole_count;
    struct irf_extreme {
        double value;
        size_t count;
    } extremes[2][2]; /* the two least distinct values, and the two greatest, outermost first */
    size_t usual_fills[IRF_USUAL_FILLS];
} irf_value_tally;

void irf_tally_values(const irf_column *column, const size_t *rows, size_t count,
                      irf_value_tally *tally);

/* Warns of values that look like undeclared fill values. */
void irf_review_values(const char *source, const irf_value_tally *tallies, size_t count,
                       irf_notes *notes);

#endif
