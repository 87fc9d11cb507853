/* A text table of samples, from its cells to the roles of its columns. read.c has the steps in
 * their order. */
#ifndef IRF_IO_SAMPLES_TABLE_TABLE_H
#define IRF_IO_SAMPLES_TABLE_TABLE_H

#include "io/samples/table/record.h"
#include "io/samples/table/survey.h"

typedef struct irf_table {
    irf_lines lines;
    irf_table_layout layout;
    irf_columns *columns;
    const irf_column_request *request;
    size_t width;    /* the file's columns; --field adds copies after them */
    size_t capacity; /* in rows */
    irf_table_record record;
    irf_span head[2];         /* copies of the header and of the line of units; may be empty */
    size_t west_line;         /* above the rows, one that has the word west; or 0 */
    size_t backward_lines[2]; /* one that says that an axis grows west or south; or 0 */
    int signal_preference;    /* by which the signals were chosen; 0 if the user chose */
    bool is_guessed;          /* the positions were told from their ranges */
} irf_table;

static inline const irf_column_record *irf_record_of(const irf_table *table,
                                                     const irf_column *column)
{
    return &table->record.columns[column->place];
}

static inline bool irf_holds_numbers(const irf_table *table, size_t place)
{
    return irf_mostly_holds(&table->record.columns[place], IRF_CONTENT_NUMBER);
}

/* Reads the lines above the rows, and makes the columns, with their names. */
irf_status irf_open_table(irf_input *input, irf_table *table, irf_error *error);
void irf_close_table(irf_table *table);

/* Fills the columns with the next rows, up to the request's limit. */
irf_status irf_read_table_rows(irf_table *table, irf_error *error);

/* Moves the headings of a header that is shorter than its rows, where the rows show how: past R's
 * row names, or apart for angles that take several cells. */
void irf_align_header(irf_table *table);

/* From the header. Gives none, and no error, if that names no part of a position. */
irf_status irf_name_table_positions(irf_table *table, irf_error *error);

/* Finds the columns of the named angles' minutes, seconds and hemispheres. */
void irf_name_angle_parts(irf_table *table);

/* From the hemispheres or the ranges of the first columns, where those leave one reading. */
irf_status irf_guess_table_positions(irf_table *table, irf_error *error);

/* Refuses a guess that later rows do not bear out. */
irf_status irf_check_table_guess(const irf_table *table, irf_error *error);

/* The weights and signals, among the columns that the positions leave. */
irf_status irf_name_table_values(irf_table *table, irf_error *error);

/* Refuses a choice of signals that the whole table would not have given. */
irf_status irf_check_table_signals(const irf_table *table, irf_error *error);

/* Refuses what the columns that have a role held besides numbers. */
irf_status irf_check_table_cells(const irf_table *table, irf_error *error);

/* Gives the angles the units and hemispheres that their cells state, and refuses contradictions. */
irf_status irf_settle_table_angles(irf_table *table, irf_error *error);

/* By its heading or by its role in --columns. */
bool irf_is_right_ascension(const irf_table *table, const irf_column *angle);

/* After the last row: asks about positions that can be read in another way. */
irf_status irf_question_table_positions(const irf_table *table, irf_error *error);

irf_status irf_write_table_header(FILE *stream, const irf_samples *samples,
                                  const irf_sample_layout *layout, char delimiter,
                                  irf_error *error);

irf_status irf_write_table(irf_output *output, const irf_samples *samples,
                           const irf_sample_layout *layout, irf_error *error);

#endif
