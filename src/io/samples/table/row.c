#include "io/samples/table/row.h"

static void read_cells(const irf_table *table, irf_span line, size_t number, double *row,
                       irf_table_record *record)
{
    size_t width = 0;
    bool extra_number = false;
    for (irf_cells cells = irf_split(line, irf_row_delimiter(&table->layout, line)); !cells.done;
         width++) {
        irf_number plain;
        if (width < table->width && irf_next_plain_number(&cells, &plain)) {
            row[width] = irf_record_number(&record->columns[width], &plain, number);
        } else if (!irf_next_cell(&cells)) {
            break;
        } else if (width < table->width) {
            row[width] = irf_record_cell(&record->columns[width], cells.text, number);
            record->columns[width].quoted_count += cells.quoted;
        } else {
            extra_number |= irf_parse_number(cells.text).kind == IRF_CELL_NUMBER;
        }
    }
    if ((extra_number || width < table->layout.numeric_width) && !record->uneven_line) {
        record->uneven_line = number;
        record->uneven_width = width;
    }
    for (; width < table->width; width++) {
        row[width] = NAN;
        irf_remember(&record->columns[width].absent_line, number);
    }
}

/* Files joined end to end repeat their header. */
static bool repeats(irf_span head, irf_span line, char delimiter)
{
    irf_cells expected = irf_split(head, delimiter), cells = irf_split(line, delimiter);
    while (head.start && irf_next_cell(&expected))
        if (!irf_next_cell(&cells) || irf_span_size(cells.text) != irf_span_size(expected.text) ||
            memcmp(cells.text.start, expected.text.start, irf_span_size(cells.text)) != 0)
            return false;
    return head.start && !irf_next_cell(&cells);
}

static bool is_total(const irf_table *table, irf_span line)
{
    irf_cells cells = irf_split(line, table->layout.delimiter);
    return strchr("tsma", irf_lower(*line.start)) && irf_next_cell(&cells) &&
           irf_is_one_of(cells.text, "total total: totals sum mean average ");
}

static bool is_row(const irf_table *table, irf_span line)
{
    /* This is how pandas writes a missing value that has a line to itself. */
    if (table->width == 1 && irf_span_is(line, "\"\""))
        return true;
    const char delimiter = table->layout.delimiter;
    return !irf_is_empty_row(line) && !irf_is_comment(line, NULL) && !irf_is_segment_header(line) &&
           !repeats(table->head[0], line, delimiter) && !repeats(table->head[1], line, delimiter);
}

bool irf_read_table_row(const irf_table *table, irf_span line, size_t number, double *row,
                        irf_table_record *record)
{
    const char *first = line.start;
    while (first < line.end && *first == ' ')
        first++;
    if (first == line.end)
        return false;
    const bool begins_with_number = irf_is_digit(*first) | (*first == '-');
    if (!begins_with_number && is_total(table, line)) {
        irf_remember(&record->total_line, number);
        return false;
    }
    if (!begins_with_number && !is_row(table, line))
        return false;
    read_cells(table, line, number, row, record);
    return true;
}

const char *irf_read_plain_row(const irf_table *table, irf_span text, size_t number, double *row,
                               irf_table_record *record)
{
    const char delimiter = table->layout.delimiter;
    irf_column_record *column = record->columns, *last = column + table->width - 1;
    for (;; column++) {
        while (*text.start == ' ')
            text.start++;
        irf_number plain;
        const char *end = irf_scan_plain_number(text, &plain);
        if (!end)
            break;
        const bool is_last = column == last;
        while (is_last && *end == ' ')
            end++;
        end += is_last && *end == '\r';
        if (*end != (is_last ? '\n' : delimiter))
            break;
        *row++ = irf_record_number(column, &plain, number);
        text.start = end + 1;
        if (is_last)
            return text.start;
    }
    /* The slow way will record the same of these cells, and count them again. */
    while (column > record->columns)
        (--column)->counts[IRF_CONTENT_NUMBER]--;
    return NULL;
}
