/* Text tables of samples, as a format. The roles come from the first chunk of rows, which is the
 * whole table unless it is streamed. */
#include "io/formats.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/roles.h"
#include "io/samples/table/advice.h"

static irf_status name_roles(irf_table *table, irf_error *error)
{
    const irf_table_layout *layout = &table->layout;
    const irf_column_request *request = table->request;
    if (layout->header_line && layout->header.count < layout->numeric_width)
        return irf_fail(error, IRF_INVALID,
                        "%s, line %zu: the header names %zu columns, but the rows have %zu%s; "
                        "correct it, or give the roles with %s " IRF_ROLES_IN_ORDER,
                        table->columns->source, layout->header_line, layout->header.count,
                        layout->numeric_width,
                        layout->delimiter == ',' ? " (do the numbers hold commas?)" : "",
                        request->flag);
    irf_status status = irf_name_table_positions(table, error);
    if (status == IRF_OK && irf_find_angle(table->columns, 0))
        irf_name_angle_parts(table);
    if (status == IRF_OK && request->wants_points &&
        !irf_find_column(table->columns, IRF_ROLE_LON, IRF_ROLE_Z))
        status = irf_guess_table_positions(table, error);
    return status == IRF_OK ? irf_name_table_values(table, error) : status;
}

static irf_status find_roles(irf_table *table, irf_error *error)
{
    const irf_column_request *request = table->request;
    irf_columns *columns = table->columns;
    if (columns->row_count == 0)
        return irf_fail(error, IRF_INVALID, "%s holds no rows of numbers", columns->source);
    if (table->layout.doubtful_line)
        irf_add_note(request->notes, "%s, line %zu: skipped as a title, though it holds numbers",
                     columns->source, table->layout.doubtful_line);
    irf_align_header(table);
    const irf_status status = request->columns ? irf_apply_listed_roles(columns, request, error)
                                               : name_roles(table, error);
    return status == IRF_OK && request->field
               ? irf_select_fields(columns, columns->count, request->field, error)
               : status;
}

static irf_status check_rows(irf_table *table, irf_error *error)
{
    const bool is_last = !table->columns->has_more;
    if (is_last && table->record.total_line)
        irf_add_warning(table->request->notes, "%s, line %zu: skipped as a row of totals",
                        table->columns->source, table->record.total_line);
    irf_status status = irf_check_table_cells(table, error);
    if (status == IRF_OK)
        status = irf_check_table_guess(table, error);
    if (status == IRF_OK && is_last)
        status = irf_check_table_signals(table, error);
    if (status == IRF_OK)
        status = irf_settle_table_angles(table, error);
    return status == IRF_OK && is_last ? irf_question_table_positions(table, error) : status;
}

static void close_reader(void *reader)
{
    irf_close_table(reader);
    irf_release(reader);
}

static irf_status read_columns(irf_input *input, const irf_column_request *request,
                               irf_columns *columns, irf_error *error)
{
    const bool is_first = !columns->reader;
    if (is_first && !(columns->reader = irf_allocate(1, sizeof(irf_table))))
        return irf_out_of_memory(error);
    irf_table *table = columns->reader;
    table->columns = columns;
    table->request = request;
    columns->close_reader = close_reader;
    columns->row_noun = "line";
    irf_status status = is_first ? irf_open_table(input, table, error) : IRF_OK;
    if (status == IRF_OK)
        status = irf_read_table_rows(table, error);
    if (status == IRF_OK && is_first)
        status = find_roles(table, error);
    return status == IRF_OK ? check_rows(table, error) : status;
}

const irf_format irf_format_table = {
    .name = "table",
    .extensions = ".txt .csv .tsv .dat ",
    .summary = "samples as a text table, a row for each",
    .read_columns = read_columns,
    .write_samples = irf_write_table,
};
