/* From one line of a table to one row of numbers. */
#ifndef IRF_IO_SAMPLES_TABLE_ROW_H
#define IRF_IO_SAMPLES_TABLE_ROW_H

#include "io/samples/table/table.h"

/* Returns whether the line is a row, and if so fills `row`. Threads may share the table. */
bool irf_read_table_row(const irf_table *table, irf_span line, size_t number, double *row,
                        irf_table_record *record);

#endif
