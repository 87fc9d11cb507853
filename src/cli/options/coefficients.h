/* Options that say how to read and write coefficients. */
#ifndef IRF_CLI_OPTIONS_COEFFICIENTS_H
#define IRF_CLI_OPTIONS_COEFFICIENTS_H

#include "cli/frame/command.h"
#include "io/coefficients/coefficients.h"

extern const cli_option cli_convention_options[]; /* --norm, --csphase */

/* The names that --norm takes. */
const char *cli_norm_name(size_t index);

/* From the options of these two names. */
irf_convention cli_convention(const cli_arguments *arguments, const char *norm, const char *phase);

/* Applies any truncation, and --pol if the command has it. */
irf_status cli_read_coefficients(const cli_arguments *arguments, irf_input *input,
                                 bool convention_is_for_output, irf_coefficients *coefficients,
                                 irf_error *error);

/* The same, from the operand. */
irf_status cli_load_coefficients(const cli_arguments *arguments, bool convention_is_for_output,
                                 irf_coefficients *coefficients, irf_error *error);

/* The same, keeping only the scalar signal or the spin field of --signal if that is given. */
irf_status cli_load_field(const cli_arguments *arguments, bool convention_is_for_output,
                          irf_coefficients *coefficients, irf_error *error);

#endif
