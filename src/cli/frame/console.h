/* All that the program says on standard error. A command gives its summary twice: as lines for
 * people, and as fields for --json. Only one of the two is shown. */
#ifndef IRF_CLI_FRAME_CONSOLE_H
#define IRF_CLI_FRAME_CONSOLE_H

#include "io/stream/notes.h"

void cli_console_begin(bool quiet, bool json);

/* Shows the error (NULL for none), and ends the JSON object. */
void cli_console_end(int exit_status, const char *error);

/* One line each, without its newline. A summary line is for people alone; a note, such as a guess
 * that was made, is in the JSON too; a warning is also shown with --quiet. */
void cli_say(const char *format, ...) __attribute__((format(printf, 1, 2)));
void cli_note(const char *format, ...) __attribute__((format(printf, 1, 2)));
void cli_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Shows a reader's notes and warnings, and empties the list. */
void cli_show_notes(irf_notes *notes);

/* Fields of the JSON object. NULL, and a number that is not finite, are null. */
void cli_json_text(const char *key, const char *text);
void cli_json_number(const char *key, double value);
void cli_json_numbers(const char *key, const double *values, size_t count);
void cli_json_boolean(const char *key, bool value);

#endif
