/* The program's descriptions of itself, all from the table of commands. */
#ifndef IRF_CLI_FRAME_HELP_H
#define IRF_CLI_FRAME_HELP_H

#include "cli/frame/command.h"

#include <stdio.h>

#define CLI_PURPOSE "spherical harmonic coefficients from samples at arbitrary points"
#define CLI_STREAMS                                                                                \
    "A file named - is standard input or output. An output's extension picks its format. Results " \
    "go to standard output; the summary, warnings and progress go to standard error."

/* The meaning of exit status 0, 1, ...; NULL past the last. */
const char *cli_exit_meaning(size_t status);

/* An option's flags and placeholder, such as "-o, --output FILE"; and its help, with any choices.
 */
void cli_describe_option(const cli_option *option, char flags[64], char help[1024]);

void cli_print_overview(FILE *stream);
void cli_print_help(FILE *stream, const cli_command *command);

/* The man page, in roff, and the script of bash completion. */
void cli_print_manual(FILE *stream);
void cli_print_completion(FILE *stream);

/* The heading that stands before an option, or NULL. */
const char *cli_section_before(const cli_command *command, const cli_option *option);

#endif
