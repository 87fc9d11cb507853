#include "io/samples/columns.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdarg.h>

irf_status irf_make_columns(irf_columns *columns, size_t count, irf_error *error)
{
    columns->items = irf_allocate(count, sizeof *columns->items);
    columns->count = columns->items ? count : 0;
    for (size_t i = 0; i < columns->count; i++)
        columns->items[i].place = i;
    return columns->items ? IRF_OK : irf_out_of_memory(error);
}

void irf_columns_release(irf_columns *columns)
{
    if (columns->reader)
        columns->close_reader(columns->reader);
    for (size_t i = 0; i < sizeof columns->storage / sizeof *columns->storage; i++)
        irf_release(columns->storage[i]);
    irf_release(columns->derived);
    irf_release(columns->repeats);
    irf_release(columns->items);
    irf_release(columns->lines);
    irf_release(columns->mesh.bytes);
    *columns = (irf_columns){0};
}

const irf_column *irf_find_column(const irf_columns *columns, irf_role first, irf_role last)
{
    for (size_t i = 0; i < columns->count; i++)
        if (columns->items[i].role >= first && columns->items[i].role <= last)
            return &columns->items[i];
    return NULL;
}

const irf_column *irf_find_angle(const irf_columns *columns, int axis)
{
    return axis == 0 ? irf_find_column(columns, IRF_ROLE_LON, IRF_ROLE_PHI)
                     : irf_find_column(columns, IRF_ROLE_LAT, IRF_ROLE_THETA);
}

irf_name irf_column_label(const irf_column *column)
{
    irf_name label = column->name;
    if (!label.text[0])
        (void)snprintf(label.text, sizeof label.text, "column %zu", column->place + 1);
    return label;
}

void irf_append(char *list, size_t capacity, const char *separator, const char *item)
{
    const size_t used = strlen(list);
    (void)snprintf(list + used, capacity - used, "%s%s", used ? separator : "", item);
}

void irf_set_row_error(irf_error *error, const irf_columns *columns, size_t row, const char *format,
                       ...)
{
    char problem[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    irf_set_error(error, IRF_INVALID, "%s, %s %zu: %s", columns->source, columns->row_noun,
                  columns->lines ? columns->lines[row] : columns->first_row + row, problem);
}
