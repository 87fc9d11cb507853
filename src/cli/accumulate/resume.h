/* What lets `irf accumulate` go on where it stopped. Its output has a line for each operand that it
 * holds: a stamp of the file's size, its time and the options that read it, and then its path. */
#ifndef IRF_CLI_ACCUMULATE_RESUME_H
#define IRF_CLI_ACCUMULATE_RESUME_H

#include "cli/stream/sum.h"
#include "io/moments/text.h"

/* Start from {0}. */
typedef struct cli_ledger {
    irf_text_list lines;
    bool *is_done; /* for each operand */
    size_t done;
} cli_ledger;

/* Starts the sum from the output if --resume asks for that, or if the output is what the same
 * command left unfinished. The caller releases the ledger, whatever comes back. */
irf_status cli_open_ledger(cli_ledger *ledger, cli_sum *sum, const char *output, irf_error *error);
void cli_release_ledger(cli_ledger *ledger);

/* Before an operand is read, so that a change during the reading shows later. */
irf_status cli_enter_operand(cli_ledger *ledger, const cli_arguments *arguments, size_t operand,
                             irf_error *error);

#endif
