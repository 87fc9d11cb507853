/* One line of progress, rewritten in place. It shows only on a terminal, once a run has lasted long
 * enough to need it. Call from one thread at a time. */
#ifndef IRF_CLI_FRAME_PROGRESS_H
#define IRF_CLI_FRAME_PROGRESS_H

#include <irf/plan.h>
#include <stdbool.h>

void cli_progress_begin(bool wanted);

/* Cheap enough to call at every step. Returns whether the user has asked to stop: the command
 * should then return IRF_CANCELLED. */
bool cli_progress(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same, as irf_options' callback. It needs no context. */
int cli_library_progress(const irf_progress *progress, void *context);

/* Call before printing results, which may share the terminal. Safe in a signal handler. */
void cli_progress_clear(void);

#endif
