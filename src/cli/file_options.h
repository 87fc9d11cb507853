/* Options that say how to read and write users' files, shared by the commands. */
#ifndef IRF_CLI_FILE_OPTIONS_H
#define IRF_CLI_FILE_OPTIONS_H

#include "cli/coefficient_options.h"
#include "cli/command.h"
#include "cli/sample_options.h"
#include "io/formats.h"

/* Groups for a command's table of options. */
extern const cli_option cli_output_options[]; /* --output, --format */
extern const cli_option cli_input_format_options[];
extern const cli_option cli_truncation_options[]; /* --lmax, --bandlimit */

/* From --lmax or --bandlimit; 0 if neither is given. */
int cli_bandlimit(const cli_arguments *arguments);

/* Finds the mistakes in these options that count as bad usage. */
irf_status cli_check_file_options(const cli_arguments *arguments, irf_error *error);

/* Sets `signal`, from 0, by --signal, which counts from 1. */
irf_status cli_pick_signal(const cli_arguments *arguments, size_t signal_count, size_t *signal,
                           irf_error *error);

#endif
