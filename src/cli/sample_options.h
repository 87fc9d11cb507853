/* Options that say how to read samples. */
#ifndef IRF_CLI_SAMPLE_OPTIONS_H
#define IRF_CLI_SAMPLE_OPTIONS_H

#include "cli/command.h"
#include "io/samples/samples.h"

/* Groups for a command's table of options. */
extern const cli_option cli_point_options[]; /* --columns, --angles */
extern const cli_option cli_value_options[]; /* --points and the rest of reading values */

/* "deg" and "rad". */
const char *cli_angle_name(size_t index);

/* Whether --angles is rad: tables are then written in radians too. */
bool cli_wants_radians(const cli_arguments *arguments);

/* The readers show their notes. */
irf_status cli_read_samples(const cli_arguments *arguments, irf_input *input,
                            irf_sample_content content, irf_samples *samples, irf_error *error);

/* Points alone, from the file of --points. */
irf_status cli_read_points(const cli_arguments *arguments, irf_samples *samples, irf_error *error);

#endif
