/* What a table's cells must be, once it is known which of them matter. */
#include "io/samples/table/advice.h"

#include "base/error.h"

static bool suits(irf_role role, irf_content content)
{
    if (role == IRF_ROLE_EAST_WEST || role == IRF_ROLE_NORTH_SOUTH)
        return content == IRF_CONTENT_DIRECTION;
    return content == IRF_CONTENT_NUMBER ||
           (content == IRF_CONTENT_ANGLE && (irf_is_angle(role) || role > IRF_ROLE_SIGMA));
}

static const char *remedy_for(const irf_column_record *record, const char *text)
{
    if (irf_holds_hemispheres(record))
        return "a column of hemispheres has the role ns or ew in --columns";
    if (text[0] && !text[strspn(text, "+-0123456789.,' \xC2\xA0\xE2\x80\xAF")] &&
        irf_is_digit(text[strlen(text) - 1]) && strpbrk(text, ".,' \xA0\xAF"))
        return "save the file without separators of thousands";
    return "correct it, write NaN if it is missing, or begin the line with #";
}

static irf_status check_column(const irf_table *table, const irf_column *column, irf_error *error)
{
    const irf_column_record *record = irf_record_of(table, column);
    const char *source = table->columns->source, *text = NULL;
    size_t line = record->absent_line;
    for (irf_content content = 0; content < IRF_CONTENT_COUNT; content++)
        if (record->counts[content] && !suits(column->role, content) &&
            (!line || record->lines[content] < line)) {
            line = record->lines[content];
            text = record->examples[content].text;
        }
    if (!line)
        return IRF_OK;
    if (!text)
        return irf_fail(error, IRF_INVALID,
                        "%s, line %zu: the row is short: it has no column %zu; complete it, or "
                        "write NaN for what is missing",
                        source, line, column->place + 1);
    if (suits(column->role, IRF_CONTENT_DIRECTION))
        return irf_fail(error, IRF_INVALID,
                        "%s, line %zu: column %zu holds no hemisphere; write N, S, E, W, + or -",
                        source, line, column->place + 1);
    return irf_fail(error, IRF_INVALID, "%s, line %zu: '%s' in column %zu is not a number; %s",
                    source, line, text, column->place + 1, remedy_for(record, text));
}

/* 1,234 is a little over 1 or a little over 1000; only the other numbers can tell which. */
static irf_status check_decimal_marks(const irf_table *table, irf_notes *notes, irf_error *error)
{
    const irf_columns *columns = table->columns;
    size_t point_line = 0, comma_line = 0;
    bool surely_decimal = false;
    for (const irf_column *column = columns->items; column < columns->items + columns->count;
         column++) {
        const irf_column_record *record = irf_record_of(table, column);
        if (column->role == IRF_ROLE_NONE || !(record->point_line || record->comma_line))
            continue;
        point_line = point_line ? point_line : record->point_line;
        comma_line = comma_line ? comma_line : record->comma_line;
        surely_decimal |=
            record->ungrouped || irf_is_angle(column->role) || column->role > IRF_ROLE_SIGMA;
    }
    const bool semicolons = table->layout.delimiter == ';';
    if (point_line && comma_line)
        return irf_fail(error, IRF_INVALID,
                        "%s, line %zu: a number has a comma, but one on line %zu has a point; save "
                        "the file with one decimal mark and no separators of thousands",
                        columns->source, comma_line, point_line);
    if (columns->has_more)
        return IRF_OK;
    if (comma_line && !surely_decimal && !semicolons)
        return irf_fail(error, IRF_INVALID,
                        "%s, line %zu: a comma in a number could be a decimal mark or could "
                        "separate thousands; save the file with decimal points and no separators",
                        columns->source, comma_line);
    if ((point_line || comma_line) && !surely_decimal && semicolons)
        irf_add_warning(notes,
                        "%s, line %zu: the %s in a number is read as a decimal mark, though it "
                        "could separate thousands",
                        columns->source, point_line + comma_line, point_line ? "point" : "comma");
    return IRF_OK;
}

/* A cell too few or too many shifts those after it, so that they are read as something else. */
static irf_status check_widths(const irf_table *table, irf_error *error)
{
    if (!table->record.uneven_line)
        return IRF_OK;
    irf_error problem;
    irf_set_error(&problem, IRF_INVALID, "%s, line %zu: the row is %s: it has %zu cells, not %zu",
                  table->columns->source, table->record.uneven_line,
                  table->record.uneven_width < table->layout.width ? "short" : "long",
                  table->record.uneven_width, table->layout.width);
    if (!table->request->columns)
        return irf_fail(error, IRF_INVALID,
                        "%s; correct it, or, if its first cells are in place, name them with %s",
                        problem.message, table->request->flag);
    if (!table->columns->has_more)
        irf_add_warning(table->request->notes, "%s; check that its cells are in place",
                        problem.message);
    return IRF_OK;
}

irf_status irf_check_table_cells(const irf_table *table, irf_error *error)
{
    const irf_columns *columns = table->columns;
    irf_status status = IRF_OK;
    for (size_t i = 0; i < columns->count && status == IRF_OK; i++)
        if (columns->items[i].role != IRF_ROLE_NONE)
            status = check_column(table, &columns->items[i], error);
    if (status == IRF_OK)
        status = check_widths(table, error);
    return status == IRF_OK ? check_decimal_marks(table, table->request->notes, error) : status;
}
