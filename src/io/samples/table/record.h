/* What a table's rows held besides their numbers. Whether any of it is a fault depends on the
 * columns' roles, which may in turn depend on it. */
#ifndef IRF_IO_SAMPLES_TABLE_RECORD_H
#define IRF_IO_SAMPLES_TABLE_RECORD_H

#include "io/stream/angle.h"

#include <math.h>

typedef enum irf_content {
    IRF_CONTENT_NUMBER,
    IRF_CONTENT_ANGLE,     /* with a hemisphere, minutes or symbols */
    IRF_CONTENT_DIRECTION, /* a hemisphere alone */
    IRF_CONTENT_TEXT,
    IRF_CONTENT_COUNT
} irf_content;

/* Each line is the first of its kind, or 0. */
typedef struct irf_column_record {
    size_t counts[IRF_CONTENT_COUNT], lines[IRF_CONTENT_COUNT];
    double least, most; /* of the finite numbers and angles */
    size_t absent_line, point_line, comma_line;
    size_t quoted_count, evident_count; /* of cells in quotes; of evident angles */
    unsigned directions, units;         /* sets of those that the cells name; 1 << unit */
    bool ungrouped; /* some decimal mark cannot have been a separator of thousands */
    bool is_sexagesimal, ends_in_s;
    irf_name examples[IRF_CONTENT_COUNT]; /* the cells on `lines`, but for the number */
} irf_column_record;

typedef struct irf_table_record {
    irf_column_record *columns;       /* by their places */
    size_t uneven_line, uneven_width; /* the first row that is short or long */
    size_t total_line;                /* a spreadsheet's row of totals, which is left out */
} irf_table_record;

static inline void irf_remember(size_t *first_line, size_t line)
{
    if (!*first_line)
        *first_line = line;
}

static inline void irf_record_size(irf_column_record *record, double value, char mark, size_t line)
{
    if ((value < record->least || value > record->most) && isfinite(value)) {
        record->least = value < record->least ? value : record->least;
        record->most = value > record->most ? value : record->most;
    }
    if (mark)
        irf_remember(mark == '.' ? &record->point_line : &record->comma_line, line);
}

static inline double irf_record_number(irf_column_record *record, const irf_number *number,
                                       size_t line)
{
    if (record->counts[IRF_CONTENT_NUMBER]++ == 0)
        record->lines[IRF_CONTENT_NUMBER] = line;
    irf_record_size(record, number->value, number->mark, line);
    if (!record->ungrouped)
        record->ungrouped = number->mark && !number->may_be_grouped;
    return number->value;
}

/* Returns its value: that of a number or an angle, 1 or -1 for a direction, and otherwise NaN. */
double irf_record_cell(irf_column_record *record, irf_span text, size_t line);

void irf_clear_record(irf_table_record *record, size_t width);

/* Adds the record of later rows. */
void irf_merge_records(irf_table_record *record, const irf_table_record *later, size_t width);

/* How many of the column's cells are not missing. */
size_t irf_filled_count(const irf_column_record *record);

/* Whether most of those have that content. */
bool irf_mostly_holds(const irf_column_record *record, irf_content content);

/* Whether they are all N and S, all E and W, or all signs. */
bool irf_holds_hemispheres(const irf_column_record *record);

#endif
