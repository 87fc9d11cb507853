/* A text table of samples, from its cells to the roles of its columns. */
#ifndef IRF_IO_SAMPLES_TABLE_TABLE_H
#define IRF_IO_SAMPLES_TABLE_TABLE_H

#include "io/samples/table/survey.h"

/* What a column held. Whether that is a fault depends on its role, which may depend on this. Each
 * line is the first of its kind, or 0. */
typedef struct irf_column_record {
    size_t numbers, texts;
    size_t text_line, absent_line, point_line, comma_line;
    bool ungrouped; /* some decimal mark cannot have been a separator of thousands */
    irf_name text;  /* the cell on text_line */
} irf_column_record;

typedef struct irf_table {
    irf_table_layout layout;
    irf_columns *columns;
    irf_column_record *records;       /* by each column's place */
    size_t uneven_line, uneven_width; /* the first row that is short or long */
    size_t total_line;                /* a spreadsheet's row of totals, which is left out */
} irf_table;

static inline bool irf_holds_numbers(const irf_table *table, size_t place)
{
    return table->records[place].numbers > table->records[place].texts;
}

/* Fills `columns`, but for their roles. The caller releases `records`. */
irf_status irf_read_table_rows(irf_input *input, irf_table *table, irf_error *error);

/* From the header. Gives none, and no error, if that names no part of a position. */
irf_status irf_name_table_positions(irf_table *table, const irf_column_request *request,
                                    irf_error *error);

/* From the ranges of the first columns, where those leave one reading. */
irf_status irf_guess_table_positions(irf_table *table, const irf_column_request *request,
                                     irf_error *error);

/* The weights and signals, among the columns that the positions leave. */
irf_status irf_name_table_values(irf_table *table, const irf_column_request *request,
                                 irf_error *error);

/* Refuses what the columns that have a role held besides numbers. */
irf_status irf_check_table_cells(const irf_table *table, const irf_column_request *request,
                                 irf_error *error);

irf_status irf_write_table(irf_output *output, const irf_samples *samples,
                           const irf_sample_layout *layout, irf_error *error);

#endif
