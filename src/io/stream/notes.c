#include "io/stream/notes.h"

#include <stdarg.h>
#include <stdio.h>

__attribute__((format(printf, 3, 0))) static void add(irf_notes *notes, bool is_warning,
                                                      const char *format, va_list arguments)
{
    if (!notes || notes->count == IRF_MAX_NOTES)
        return;
    struct irf_note *note = &notes->items[notes->count++];
    note->is_warning = is_warning;
    (void)vsnprintf(note->text, sizeof note->text, format, arguments);
}

void irf_add_note(irf_notes *notes, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(notes, false, format, arguments);
    va_end(arguments);
}

void irf_add_warning(irf_notes *notes, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(notes, true, format, arguments);
    va_end(arguments);
}
