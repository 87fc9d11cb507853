/* Ctrl-C, and the other requests to stop. The first is only noted, so that the command can remove
 * its temporary files; a second ends the program at once. */
#ifndef IRF_CLI_FRAME_INTERRUPT_H
#define IRF_CLI_FRAME_INTERRUPT_H

#include <stdbool.h>

/* Also turns a closed pipe and a limit on file size into errors of the write. */
void cli_catch_signals(void);

/* While there is nothing to tidy, as when waiting for input, the first request may end it. */
void cli_stop_at_once(bool allowed);

bool cli_interrupted(void);

/* Dies of the signal that was noted, if any, so that a calling script stops too. */
void cli_pass_on_interrupt(void);

#endif
