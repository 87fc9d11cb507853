/* What `irf synth --errors` writes. */
#ifndef IRF_CLI_RESULTS_DEVIATIONS_H
#define IRF_CLI_RESULTS_DEVIATIONS_H

#include "io/coefficients/coefficients.h"
#include "io/samples/samples.h"

/* Gives the samples the standard deviation of each component, from the draws, and renames the
 * signals to say so. Deviations do not turn with the frame, so they are scalars: those of a vector
 * are of east and then north. */
irf_status cli_synthesize_deviations(irf_coefficients *coefficients, irf_samples *samples,
                                     irf_error *error);

#endif
