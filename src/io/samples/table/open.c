/* The lines above a table's rows. */
#include "io/samples/table/table.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/table/remarks.h"

enum { MAX_COLUMNS = 100000 };

/* Remarks on the angles are looked for in so many of the first lines, and of the last. */
enum { REMARK_LINES = 200, LONGEST_REMARK = 2000 };

static irf_status make_columns(irf_table *table, irf_error *error)
{
    const irf_table_layout *layout = &table->layout;
    table->width = layout->header.count > layout->width ? layout->header.count : layout->width;
    if (table->width > MAX_COLUMNS)
        return irf_fail(error, IRF_TOO_LARGE, "%s has %zu columns, and the limit is %d; use HDF5",
                        table->columns->source, table->width, MAX_COLUMNS);
    if (!(table->record.columns = irf_allocate_uncleared(table->width, sizeof(irf_column_record))))
        return irf_out_of_memory(error);
    irf_clear_record(&table->record, table->width);
    return irf_make_columns(table->columns, table->width, error);
}

static irf_status read_header_line(irf_table *table, irf_error *error)
{
    const irf_table_layout *layout = &table->layout;
    const bool is_header = table->lines.number == layout->header_line;
    irf_span text;
    const bool is_comment = irf_is_comment(table->lines.line, &text);
    if (!is_comment)
        text = table->lines.line;
    if (is_header)
        irf_name_columns(text, layout->header, table->columns);
    else
        irf_read_units(text, layout->delimiter, layout->header.count, is_comment, table->columns);
    const char *copy = irf_duplicate(text.start, irf_span_size(text), 1);
    if (!copy)
        return irf_out_of_memory(error);
    table->head[!is_header] = (irf_span){copy, copy + irf_span_size(text)};
    return IRF_OK;
}

static void read_remark(irf_table *table)
{
    const irf_lines *lines = &table->lines;
    if (irf_span_size(lines->line) > LONGEST_REMARK ||
        (lines->number > REMARK_LINES && lines->number + REMARK_LINES < table->layout.first_line))
        return;
    for (int axis = 0; axis < 2; axis++)
        if (irf_says_backward(lines->line, axis))
            irf_remember(&table->backward_lines[axis], lines->number);
    if (irf_mentions_west(lines->line))
        irf_remember(&table->west_line, lines->number);
}

irf_status irf_open_table(irf_input *input, irf_table *table, irf_error *error)
{
    const irf_table_layout *layout = &table->layout;
    irf_lines *lines = &table->lines;
    *lines = irf_lines_open(input, error);
    irf_status status = irf_survey_table(lines, &table->layout);
    if (status == IRF_OK)
        status = make_columns(table, error);
    while (status == IRF_OK && lines->number + lines->joined + 1 < layout->first_line &&
           irf_next_record(lines)) {
        if (lines->number == layout->header_line || lines->number == layout->units_line)
            status = read_header_line(table, error);
        else if (layout->header_line && lines->number > layout->header_line &&
                 !irf_is_comment(lines->line, NULL) && !irf_is_segment_header(lines->line))
            irf_read_units(lines->line, layout->delimiter, layout->header.count, false,
                           table->columns);
        if (lines->number != layout->header_line || layout->header.position_count < 2)
            read_remark(table);
    }
    return status == IRF_OK ? lines->status : status;
}

void irf_close_table(irf_table *table)
{
    irf_lines_close(&table->lines);
    irf_release(table->record.columns);
    irf_release((void *)table->head[0].start);
    irf_release((void *)table->head[1].start);
}
