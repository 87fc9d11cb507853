#include "io/samples/table/record.h"

static void record_content(irf_column_record *record, irf_content content, irf_span text,
                           size_t line)
{
    if (record->counts[content]++ > 0)
        return;
    record->lines[content] = line;
    record->examples[content] = irf_span_name(text);
}

static double record_angle(irf_column_record *record, const irf_written_angle *angle, size_t line)
{
    irf_record_size(record, angle->value, angle->mark, line);
    record->evident_count += angle->is_evident;
    record->directions |= angle->direction;
    record->units |= angle->unit ? 1U << angle->unit : 0;
    record->is_sexagesimal |= angle->is_sexagesimal;
    record->ends_in_s |= angle->ends_in_s;
    return angle->value;
}

double irf_record_cell(irf_column_record *record, irf_span text, size_t line)
{
    const irf_number number = irf_parse_number(text);
    if (number.kind == IRF_CELL_MISSING)
        return NAN;
    if (number.kind == IRF_CELL_NUMBER) {
        record->units |= number.in_degrees ? 1U << IRF_ANGLES_DEGREES : 0;
        return irf_record_number(record, &number, line);
    }
    const unsigned direction = irf_parse_direction(text);
    irf_written_angle angle;
    const bool is_angle = !direction && irf_parse_angle(text, &angle);
    record_content(record,
                   direction  ? IRF_CONTENT_DIRECTION
                   : is_angle ? IRF_CONTENT_ANGLE
                              : IRF_CONTENT_TEXT,
                   text, line);
    record->directions |= direction;
    if (direction)
        return direction & IRF_BACKWARD ? -1 : 1;
    return is_angle ? record_angle(record, &angle, line) : NAN;
}

void irf_clear_record(irf_table_record *record, size_t width)
{
    *record = (irf_table_record){.columns = record->columns};
    for (size_t place = 0; place < width; place++)
        record->columns[place] = (irf_column_record){.least = INFINITY, .most = -INFINITY};
}

static void merge_columns(irf_column_record *record, const irf_column_record *later)
{
    for (irf_content content = 0; content < IRF_CONTENT_COUNT; content++) {
        if (!record->counts[content]) {
            record->lines[content] = later->lines[content];
            record->examples[content] = later->examples[content];
        }
        record->counts[content] += later->counts[content];
    }
    record->least = fmin(record->least, later->least);
    record->most = fmax(record->most, later->most);
    irf_remember(&record->absent_line, later->absent_line);
    irf_remember(&record->point_line, later->point_line);
    irf_remember(&record->comma_line, later->comma_line);
    record->quoted_count += later->quoted_count;
    record->evident_count += later->evident_count;
    record->directions |= later->directions;
    record->units |= later->units;
    record->ungrouped |= later->ungrouped;
    record->is_sexagesimal |= later->is_sexagesimal;
    record->ends_in_s |= later->ends_in_s;
}

void irf_merge_records(irf_table_record *record, const irf_table_record *later, size_t width)
{
    for (size_t place = 0; place < width; place++)
        merge_columns(&record->columns[place], &later->columns[place]);
    if (!record->uneven_line) {
        record->uneven_line = later->uneven_line;
        record->uneven_width = later->uneven_width;
    }
    irf_remember(&record->total_line, later->total_line);
}

size_t irf_filled_count(const irf_column_record *record)
{
    size_t count = 0;
    for (irf_content content = 0; content < IRF_CONTENT_COUNT; content++)
        count += record->counts[content];
    return count;
}

bool irf_mostly_holds(const irf_column_record *record, irf_content content)
{
    return 2 * record->counts[content] > irf_filled_count(record);
}

bool irf_holds_hemispheres(const irf_column_record *record)
{
    const unsigned named = record->directions;
    return irf_mostly_holds(record, IRF_CONTENT_DIRECTION) &&
           (!(named & ~(unsigned)IRF_NORTH_SOUTH) || !(named & ~(unsigned)IRF_EAST_WEST) ||
            named == IRF_PLUS || named == (IRF_PLUS | IRF_MINUS));
}
