/* From one line of a table to one row of numbers. */
#ifndef IRF_IO_SAMPLES_TABLE_ROW_H
#define IRF_IO_SAMPLES_TABLE_ROW_H

#include "io/samples/table/table.h"

/* Returns whether the line is a row, and if so fills `row`. Threads may share the table. */
bool irf_read_table_row(const irf_table *table, irf_span line, size_t number, double *row,
                        irf_table_record *record);

/* The quick way for a line at the start of `text` that is a full row of plain numbers, and ends in
 * LF. Returns the next line's start; or NULL, and then the line is still to be read. */
const char *irf_read_plain_row(const irf_table *table, irf_span text, size_t number, double *row,
                               irf_table_record *record);

#endif
