/* Options that say how to read samples. */
#ifndef IRF_CLI_OPTIONS_SAMPLES_H
#define IRF_CLI_OPTIONS_SAMPLES_H

#include "cli/frame/command.h"
#include "io/samples/samples.h"

/* Groups for a command's table of options. */
extern const cli_option cli_point_options[]; /* --columns, --angles */
extern const cli_option cli_value_options[]; /* --points and the rest of reading values */
extern const cli_option cli_field_options[]; /* --vector, --spin, --pol */

/* "deg" and "rad". */
const char *cli_angle_name(size_t index);

/* Whether --angles is rad: tables are then written in radians too. */
bool cli_wants_radians(const cli_arguments *arguments);

/* `options` points into it, so it is never copied. */
typedef struct cli_sample_options {
    irf_sample_options options;
    double missing[CLI_MAX_GIVEN];
} cli_sample_options;

/* From all three groups. Those that cannot go together are bad usage. */
irf_status cli_get_sample_options(const cli_arguments *arguments, irf_sample_content content,
                                  cli_sample_options *given, irf_error *error);

/* The readers show their notes. This one refuses any field that is not a scalar. */
irf_status cli_read_samples(const cli_arguments *arguments, irf_input *input,
                            irf_sample_content content, irf_samples *samples, irf_error *error);

/* Fields of any kind, from one input; or from two, which have one component of --vector each. */
irf_status cli_read_fields(const cli_arguments *arguments, irf_input *inputs, size_t count,
                           irf_sample_content content, irf_samples *samples, irf_error *error);

/* Points alone, from the file of --points. */
irf_status cli_read_points(const cli_arguments *arguments, irf_samples *samples, irf_error *error);

#endif
