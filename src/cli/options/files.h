/* Options that say how to read and write users' files, shared by the commands. */
#ifndef IRF_CLI_OPTIONS_FILES_H
#define IRF_CLI_OPTIONS_FILES_H

#include "cli/frame/command.h"
#include "cli/options/coefficients.h"
#include "cli/options/samples.h"
#include "io/formats.h"

/* Groups for a command's table of options. */
extern const cli_option cli_output_options[]; /* --output, --format */
extern const cli_option cli_input_format_options[];
extern const cli_option cli_truncation_options[]; /* --lmax, --bandlimit */

/* From --lmax or --bandlimit; 0 if neither is given. */
int cli_bandlimit(const cli_arguments *arguments);

/* Finds the mistakes in these options that count as bad usage. */
irf_status cli_check_file_options(const cli_arguments *arguments, irf_error *error);

/* Sets `field`, from 0, by --signal, which counts from 1. The components of a field count once. */
irf_status cli_pick_field(const cli_arguments *arguments, irf_field_kind kind,
                          size_t component_count, size_t *field, irf_error *error);

/* For a command that would make maps of E and B as if they were scalars. */
void cli_warn_if_polarised(const cli_arguments *arguments, const irf_coefficients *coefficients);

#endif
