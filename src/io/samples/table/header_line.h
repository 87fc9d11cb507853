/* A line that may name a table's columns. */
#ifndef IRF_IO_SAMPLES_TABLE_HEADER_LINE_H
#define IRF_IO_SAMPLES_TABLE_HEADER_LINE_H

#include "io/samples/columns.h"
#include "io/stream/cells.h"

/* A header is often typed, so it need not be delimited like its rows. */
typedef struct irf_header {
    char delimiter; /* or IRF_ANY_SEPARATOR, or IRF_WIDE_GAPS */
    size_t count;   /* of headings, without empty ones at the end */
    size_t position_count;
    bool is_prose;
} irf_header;

/* A line that has one of these for a heading is a sentence. */
#define IRF_PROSE_WORDS "and by of vs is are the in "

/* Splits `line` so that it has from `least` to `most` headings, if any way does; else like the
 * rows, which have that `delimiter`. */
irf_header irf_split_header(irf_span line, char delimiter, size_t least, size_t most);

/* Gives the columns their names, and the units and directions that those state. */
void irf_name_columns(irf_span line, irf_header header, irf_columns *columns);

/* Takes the units of angles from a line after the header. */
void irf_read_units(irf_span line, char delimiter, size_t heading_count, bool is_comment,
                    irf_columns *columns);

/* Whether two of its cells are the units of angles, and have no digits. */
bool irf_is_line_of_units(irf_span line, char delimiter);

#endif
