/* Options that replace a field by one of its derivatives. */
#ifndef IRF_CLI_OPTIONS_DERIVATIVES_H
#define IRF_CLI_OPTIONS_DERIVATIVES_H

#include "cli/frame/command.h"
#include "io/coefficients/coefficients.h"

extern const cli_option cli_derivative_options[];

/* Finds the mistakes in these options that count as bad usage. */
irf_status cli_check_derivative_options(const cli_arguments *arguments, irf_error *error);

/* Does nothing if none is given. The draws are differentiated too, and the errors dropped. */
irf_status cli_apply_derivative(const cli_arguments *arguments, irf_coefficients *coefficients,
                                irf_error *error);

#endif
