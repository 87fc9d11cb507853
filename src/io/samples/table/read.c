/* Text tables of samples, as a format. */
#include "io/formats.h"
#include "io/samples/columns.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/roles.h"
#include "io/samples/table/table.h"

static irf_status find_roles(irf_table *table, const irf_column_request *request, irf_error *error)
{
    const irf_table_layout *layout = &table->layout;
    if (layout->header_line && layout->header.count < layout->numeric_width)
        return irf_fail(error, IRF_INVALID,
                        "%s, line %zu: the header names %zu columns, but the rows have %zu%s; "
                        "correct it, or give each column's role with %s",
                        table->columns->source, layout->header_line, layout->header.count,
                        layout->numeric_width,
                        layout->delimiter == ',' ? " (do the numbers hold commas?)" : "",
                        request->flag);
    irf_status status = irf_name_table_positions(table, request, error);
    if (status == IRF_OK && request->wants_points &&
        !irf_find_column(table->columns, IRF_ROLE_LON, IRF_ROLE_Z))
        status = irf_guess_table_positions(table, request, error);
    return status == IRF_OK ? irf_name_table_values(table, request, error) : status;
}

static irf_status read_columns(irf_input *input, const irf_column_request *request,
                               irf_columns *columns, irf_error *error)
{
    irf_table table = {.columns = columns};
    columns->row_noun = "line";
    irf_status status = irf_read_table_rows(input, &table, error);
    if (table.layout.doubtful_line)
        irf_add_note(request->notes, "%s, line %zu: skipped as a title, though it holds numbers",
                     input->name, table.layout.doubtful_line);
    if (table.total_line)
        irf_add_warning(request->notes, "%s, line %zu: skipped as a row of totals", input->name,
                        table.total_line);
    if (status == IRF_OK)
        status = request->columns ? irf_apply_listed_roles(columns, request, error)
                                  : find_roles(&table, request, error);
    if (status == IRF_OK && request->field)
        status = irf_select_fields(columns, columns->count, request->field, error);
    if (status == IRF_OK)
        status = irf_check_table_cells(&table, request, error);
    irf_release(table.records);
    return status;
}

const irf_format irf_format_table = {
    .name = "table",
    .extensions = ".txt .csv .tsv .dat ",
    .summary = "samples as a text table, a row for each",
    .read_columns = read_columns,
    .write_samples = irf_write_table,
};
