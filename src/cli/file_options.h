/* Options that say how to read and write users' files, shared by the commands. */
#ifndef IRF_CLI_FILE_OPTIONS_H
#define IRF_CLI_FILE_OPTIONS_H

#include "cli/command.h"
#include "io/coefficients.h"
#include "io/formats.h"
#include "io/samples.h"

/* Groups for a command's table of options. */
extern const cli_option cli_point_options[];      /* --columns, --angles */
extern const cli_option cli_value_options[];      /* --points and the rest of reading values */
extern const cli_option cli_convention_options[]; /* --norm, --csphase */
extern const cli_option cli_output_options[];     /* --output, --format */
extern const cli_option cli_input_format_options[];
extern const cli_option cli_truncation_options[]; /* --lmax, --bandlimit */

/* "deg" and "rad"; the norms from IRF_NORM_4PI on. */
const char *cli_angle_name(size_t index);
const char *cli_norm_name(size_t index);

/* Whether --angles is rad: tables are then written in radians too. */
bool cli_wants_radians(const cli_arguments *arguments);

/* From --lmax or --bandlimit; 0 if neither is given. */
int cli_bandlimit(const cli_arguments *arguments);

/* From the options of these two names. */
irf_convention cli_convention(const cli_arguments *arguments, const char *norm, const char *phase);

/* Finds the mistakes in these options that count as bad usage. */
irf_status cli_check_file_options(const cli_arguments *arguments, irf_error *error);

/* The readers show their notes. */
irf_status cli_read_samples(const cli_arguments *arguments, irf_input *input,
                            irf_sample_content content, irf_samples *samples, irf_error *error);

/* Points alone, from the file of --points. */
irf_status cli_read_points(const cli_arguments *arguments, irf_samples *samples, irf_error *error);

/* Applies any truncation. */
irf_status cli_read_coefficients(const cli_arguments *arguments, irf_input *input,
                                 bool convention_is_for_output, irf_coefficients *coefficients,
                                 irf_error *error);

/* The same, from the operand. */
irf_status cli_load_coefficients(const cli_arguments *arguments, bool convention_is_for_output,
                                 irf_coefficients *coefficients, irf_error *error);

/* Sets `signal`, from 0, by --signal, which counts from 1. */
irf_status cli_pick_signal(const cli_arguments *arguments, size_t signal_count, size_t *signal,
                           irf_error *error);

#endif
