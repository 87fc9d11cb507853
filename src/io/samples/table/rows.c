#include "io/samples/table/table.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>

enum { MAX_COLUMNS = 100000 };

static void remember(size_t *first_line, size_t line)
{
    if (!*first_line)
        *first_line = line;
}

static double read_cell(irf_column_record *record, irf_span text, size_t line)
{
    const irf_number number = irf_parse_number(text);
    record->numbers += number.kind == IRF_CELL_NUMBER;
    if (number.mark) {
        remember(number.mark == '.' ? &record->point_line : &record->comma_line, line);
        record->ungrouped |= !number.may_be_grouped;
    }
    if (number.kind == IRF_CELL_TEXT && record->texts++ == 0) {
        record->text_line = line;
        record->text = irf_span_name(text);
    }
    return number.value;
}

static void read_row(irf_table *table, const irf_lines *lines)
{
    irf_columns *columns = table->columns;
    double *row = columns->storage[0] + columns->row_count * columns->count;
    columns->lines[columns->row_count++] = lines->number;
    size_t width = 0;
    bool extra_number = false;
    const char delimiter = irf_row_delimiter(&table->layout, lines->line);
    for (irf_cells cells = irf_split(lines->line, delimiter); irf_next_cell(&cells); width++) {
        if (width < columns->count)
            row[width] = read_cell(&table->records[width], cells.text, lines->number);
        else
            extra_number |= irf_parse_number(cells.text).kind == IRF_CELL_NUMBER;
    }
    if ((extra_number || width < table->layout.numeric_width) && !table->uneven_line) {
        table->uneven_line = lines->number;
        table->uneven_width = width;
    }
    for (; width < columns->count; width++) {
        row[width] = NAN;
        remember(&table->records[width].absent_line, lines->number);
    }
}

static irf_status grow(irf_columns *columns, size_t *capacity, irf_error *error)
{
    const size_t rows = columns->row_count, wanted = 2 * rows + 16;
    const irf_status status = irf_check_memory(
        columns->source, (double)(rows + wanted) * (double)(columns->count + 1), error);
    if (status != IRF_OK)
        return status;
    double *cells =
        irf_reallocate(columns->storage[0], rows, wanted, columns->count * sizeof *cells);
    if (!cells)
        return irf_out_of_memory(error);
    columns->storage[0] = cells;
    size_t *lines = irf_reallocate(columns->lines, rows, wanted, sizeof *lines);
    if (!lines)
        return irf_out_of_memory(error);
    columns->lines = lines;
    *capacity = wanted;
    return IRF_OK;
}

static void read_header_line(irf_table *table, const irf_lines *lines)
{
    const irf_table_layout *layout = &table->layout;
    irf_span text;
    if (!irf_is_comment(lines->line, &text))
        text = lines->line;
    if (lines->number == layout->header_line)
        irf_name_columns(text, layout->header, table->columns);
    else
        irf_read_units(text, layout->delimiter, table->columns);
}

/* Files joined end to end repeat their header. */
static bool repeats_header(const irf_table *table, irf_span line)
{
    if (!table->layout.header_line || irf_is_digit(*line.start) || *line.start == '-')
        return false;
    size_t place = 0;
    for (irf_cells cells = irf_split(line, table->layout.delimiter); irf_next_cell(&cells); place++)
        if (place >= table->columns->count ||
            strcmp(irf_span_name(cells.text).text, table->columns->items[place].name.text) != 0)
            return false;
    return place == table->columns->count;
}

static bool is_total(const irf_table *table, irf_span line)
{
    irf_cells cells = irf_split(line, table->layout.delimiter);
    return irf_lower(*line.start) >= 'a' && irf_next_cell(&cells) &&
           irf_is_one_of(cells.text, "total total: totals sum mean average ");
}

static bool is_row(const irf_table *table, irf_span line)
{
    /* This is how pandas writes a missing value that has a line to itself. */
    if (table->columns->count == 1 && irf_span_is(line, "\"\""))
        return true;
    return !irf_is_empty_row(line) && !irf_is_comment(line, NULL) && !repeats_header(table, line);
}

static irf_status read_lines(irf_table *table, irf_lines *lines, irf_error *error)
{
    const irf_table_layout *layout = &table->layout;
    irf_columns *columns = table->columns;
    size_t capacity = 0;
    while (irf_next_record(lines)) {
        if (lines->number == layout->header_line || lines->number == layout->units_line) {
            read_header_line(table, lines);
        } else if (lines->number >= layout->first_line && is_total(table, lines->line)) {
            remember(&table->total_line, lines->number);
        } else if (lines->number >= layout->first_line && is_row(table, lines->line)) {
            if (columns->row_count == capacity && (lines->status = grow(columns, &capacity, error)))
                break;
            read_row(table, lines);
        }
    }
    if (lines->status == IRF_OK && columns->row_count == 0)
        return irf_fail(error, IRF_INVALID, "%s holds no rows of numbers", columns->source);
    for (size_t i = 0; i < columns->count && lines->status == IRF_OK; i++) {
        columns->items[i].data = columns->storage[0] + i;
        columns->items[i].stride = columns->count;
    }
    return lines->status;
}

static irf_status make_columns(irf_table *table, irf_error *error)
{
    const irf_table_layout *layout = &table->layout;
    const size_t count =
        layout->header.count > layout->width ? layout->header.count : layout->width;
    if (count > MAX_COLUMNS)
        return irf_fail(error, IRF_TOO_LARGE, "%s has %zu columns, and the limit is %d; use HDF5",
                        table->columns->source, count, MAX_COLUMNS);
    table->records = irf_allocate(count, sizeof *table->records);
    return table->records ? irf_make_columns(table->columns, count, error)
                          : irf_out_of_memory(error);
}

irf_status irf_read_table_rows(irf_input *input, irf_table *table, irf_error *error)
{
    irf_lines lines = irf_lines_open(input, error);
    irf_status status = irf_survey_table(&lines, &table->layout);
    if (status == IRF_OK)
        status = make_columns(table, error);
    if (status == IRF_OK)
        status = read_lines(table, &lines, error);
    irf_lines_close(&lines);
    return status;
}
