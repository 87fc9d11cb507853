/* Where an experiment's results and figures go. */
#ifndef IRF_CLI_RESULTS_EXPERIMENT_OUTPUTS_H
#define IRF_CLI_RESULTS_EXPERIMENT_OUTPUTS_H

#include "cli/frame/command.h"
#include "experiments/results.h"

/* Makes `folder`, and checks before long work that the file `name` in it can be written. */
irf_status cli_prepare_folder(const cli_arguments *arguments, const char *folder, const char *name,
                              irf_error *error);

/* The `parts` of a figure that can be saved. Without gnuplot that is at most the sources, and a
 * warning says what to install. */
unsigned cli_drawable_parts(unsigned parts);

#endif
