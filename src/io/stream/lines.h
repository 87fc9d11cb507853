/* The lines of a text input, whatever its line ends. UTF-16 and UTF-32 become UTF-8; other bytes
 * pass unchanged, since numbers are the same in every code page. */
#ifndef IRF_IO_STREAM_LINES_H
#define IRF_IO_STREAM_LINES_H

#include "io/stream/input.h"
#include "io/stream/span.h"

enum { IRF_MAX_LINE_BYTES = 16 << 20 };

typedef struct irf_lines {
    irf_span line;   /* without its end; valid until the next call */
    size_t number;   /* of that line, from 1 */
    bool terminated; /* it had a line end */
    bool hold;       /* set by the caller to keep all lines so far, for irf_lines_rewind */
    irf_status status;
    irf_error *error;
    irf_input *input;
    char *buffer;
    size_t capacity, size, next, joined;
    size_t unit; /* bytes in a code unit */
    bool big_endian, ended;
} irf_lines;

irf_lines irf_lines_open(irf_input *input, irf_error *error);
void irf_lines_close(irf_lines *lines);

/* False at the end, or on a failure, which `status` then holds. */
bool irf_next_line(irf_lines *lines);

/* Adds the following line to the current one. */
bool irf_extend_line(irf_lines *lines);

/* The whole lines, each ending in LF, among the next `size` bytes; perhaps none. They last until
 * the next call, and stay unread until irf_skip_lines passes `count` of them, which end at `end`.
 */
irf_span irf_peek_lines(irf_lines *lines, size_t size);
void irf_skip_lines(irf_lines *lines, const char *end, size_t count);

void irf_lines_rewind(irf_lines *lines);

/* Sets `status` to IRF_INVALID, with a message that names the file and the line. Returns false. */
bool irf_refuse_line(irf_lines *lines, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Whether it begins with # or %. If so `text`, which may be NULL, is what follows those marks. */
bool irf_is_comment(irf_span line, irf_span *text);

#endif
