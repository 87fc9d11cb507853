/* What the public irf_moments holds. */
#ifndef IRF_SAMPLING_MOMENTS_MOMENTS_H
#define IRF_SAMPLING_MOMENTS_MOMENTS_H

#include "sampling/moments/labels.h"
#include "sampling/moments/spreader.h"

#include <irf/moments.h>

struct irf_moments {
    irf_sums sums;
    size_t signal_count;
    int parts; /* of each signal: 2 if it is complex */
    int threads;
    size_t memory_limit;
    irf_labels labels;
    irf_spreader *spreader; /* while the sums lag behind the samples; otherwise NULL */
    const irf_model *model; /* only in the moments of residuals, which a reader is given */
};

static inline int irf_components_of_spin(int spin)
{
    return spin ? 2 : 1;
}

/* Brings the sums up to date. Returns IRF_OK or IRF_NO_MEMORY. */
irf_status irf_moments_settle(irf_moments *moments, irf_error *error);

/* The same for a caller's moments. IRF_INVALID if they are NULL, or those given to a reader. */
irf_status irf_moments_open(irf_moments *moments, irf_error *error);

#endif
