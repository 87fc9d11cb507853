/* A command's outputs. From the check until the first is opened there is nothing to tidy, so Ctrl-C
 * ends the program at once; after that it leaves the earlier files in place. */
#ifndef IRF_CLI_RESULTS_OUTPUTS_H
#define IRF_CLI_RESULTS_OUTPUTS_H

#include "cli/frame/command.h"
#include "io/coefficients/convention.h"
#include "io/formats.h"
#include "io/samples/samples.h"

/* Refuses, before long work, an output that cannot be written or would replace an input. NULL paths
 * are skipped. */
irf_status cli_check_outputs(const cli_arguments *arguments, const char *const *paths, size_t count,
                             irf_error *error);

irf_status cli_open_output(irf_output *output, const char *path, irf_error *error);

/* Commits them all, unless `status` is a failure or the user has interrupted. */
irf_status cli_finish_outputs(irf_output *outputs, size_t count, irf_status status,
                              irf_error *error);

/* To the file of --output, by --format and --angles. */
irf_status cli_save_samples(const cli_arguments *arguments, const irf_samples *samples,
                            const char *comment, irf_error *error);

/* The format and convention of coefficients, for the summary; it lasts until the next call. Where
 * `convention` cannot apply, warns that the `flags` (NULL for none) that asked for it do nothing.
 */
const char *cli_describe_convention(const irf_format *format, bool is_complex,
                                    irf_convention convention, const char *flags);

/* An output as the summary names it, and an input as a figure's heading does. */
const char *cli_output_name(const char *path);
const char *cli_base_name(const char *path);

#endif
