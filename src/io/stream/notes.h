/* What a reader has to tell the user besides its result: guesses made, and likely mistakes. */
#ifndef IRF_IO_STREAM_NOTES_H
#define IRF_IO_STREAM_NOTES_H

#include <stdbool.h>
#include <stddef.h>

enum { IRF_MAX_NOTES = 16 };

/* Start from {0}. Readers add to it, and what they add stands even when they then fail. Show the
 * notes before fitting: a warning often explains a refusal. */
typedef struct irf_notes {
    size_t count;
    struct irf_note {
        bool is_warning;
        char text[640];
    } items[IRF_MAX_NOTES];
} irf_notes;

/* Both accept NULL, and drop what does not fit. */
void irf_add_note(irf_notes *notes, const char *format, ...) __attribute__((format(printf, 2, 3)));
void irf_add_warning(irf_notes *notes, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
