/* How a table is laid out, told from its first rows. */
#ifndef IRF_IO_SAMPLES_TABLE_SURVEY_H
#define IRF_IO_SAMPLES_TABLE_SURVEY_H

#include "io/samples/table/header_line.h"

typedef struct irf_table_layout {
    char delimiter;
    size_t width;         /* cells in a usual row */
    size_t numeric_width; /* up to the last that holds numbers */
    size_t first_line;    /* of the rows */
    size_t header_line;   /* 0 if there is none */
    size_t units_line;    /* a second line of the header; 0 if there is none */
    size_t doubtful_line; /* taken as a title, though it has numbers; 0 if there is none */
    irf_header header;
    bool header_is_comment;
} irf_table_layout;

/* The table's delimiter; but blanks for a row that has spaces in place of some of its tabs. */
char irf_row_delimiter(const irf_table_layout *layout, irf_span line);

/* Whether it is one of the lines, beginning with >, that part the segments of GMT's tables. */
bool irf_is_segment_header(irf_span line);

/* Leaves `lines` at their start. */
irf_status irf_survey_table(irf_lines *lines, irf_table_layout *layout);

#endif
