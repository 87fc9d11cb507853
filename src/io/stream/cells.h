/* The cells of a line. The delimiter ' ' stands for any run of blanks. */
#ifndef IRF_IO_STREAM_CELLS_H
#define IRF_IO_STREAM_CELLS_H

#include "io/stream/angle.h"
#include "io/stream/lines.h"
#include "io/stream/plain_number.h"

typedef struct irf_cells {
    irf_span text; /* the current cell, trimmed and without its quotes */
    bool quoted;
    irf_span rest;
    char delimiter;
    bool done;
} irf_cells;

static inline irf_cells irf_split(irf_span line, char delimiter)
{
    return (irf_cells){.rest = line, .delimiter = delimiter};
}

/* False past the last, or at a comment that follows the cells. */
bool irf_next_cell(irf_cells *cells);

/* Takes the next cell only if irf_scan_plain_number reads all of it. `text` is not set. */
static inline bool irf_next_plain_number(irf_cells *cells, irf_number *number)
{
    irf_span rest = cells->rest;
    while (rest.start < rest.end && *rest.start == ' ')
        rest.start++;
    const char *end = cells->done ? NULL : irf_scan_plain_number(rest, number);
    if (!end || (end < rest.end && *end != cells->delimiter))
        return false;
    cells->done = end == rest.end;
    cells->rest.start = end + !cells->done;
    return true;
}

/* Two more delimiters, for typed headings: any run of blanks and , ; | and the same but for a
 * single space. */
enum { IRF_ANY_SEPARATOR = 1, IRF_WIDE_GAPS = 2 };

/* As irf_next_cell, for those too. */
bool irf_next_heading(irf_cells *cells);

/* The delimiter of a line of numbers. `numbers` is how many it then holds. */
char irf_find_delimiter(irf_span line, size_t *numbers);

/* Whether a quoted cell goes on beyond the line's end. */
bool irf_is_unfinished(irf_span line);

/* As irf_next_line, but a line end within a quoted cell does not end the line. */
bool irf_next_record(irf_lines *lines);

/* Whether it holds nothing but blanks and delimiters. */
bool irf_is_empty_row(irf_span line);

#endif
