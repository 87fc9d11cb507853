/* Room for samples that a command makes, refused at once if it would not fit in memory.
 * irf_samples_release frees it. */
#ifndef IRF_CLI_RESULTS_NEW_SAMPLES_H
#define IRF_CLI_RESULTS_NEW_SAMPLES_H

#include "io/samples/samples.h"

/* `count` is a double, so that a product that is too large cannot wrap round. */
irf_status cli_allocate_points(irf_samples *samples, double count, irf_error *error);

irf_status cli_allocate_values(irf_samples *samples, size_t signal_count, bool is_complex,
                               irf_error *error);

#endif
