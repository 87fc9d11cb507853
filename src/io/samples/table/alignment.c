/* Headers that have fewer headings than their rows have cells. */
#include "io/samples/table/table.h"

#include "io/samples/table/vocabulary.h"

static void move_heading(irf_columns *columns, size_t from, size_t to)
{
    irf_column *source = &columns->items[from], *target = &columns->items[to];
    if (from == to)
        return;
    target->name = source->name;
    target->unit = source->unit;
    target->direction = source->direction;
    target->is_sexagesimal = source->is_sexagesimal;
    *source = (irf_column){.data = source->data, .stride = source->stride, .place = from};
}

static bool counts_rows(const irf_columns *columns)
{
    for (size_t row = 0; row < columns->row_count; row++)
        if (irf_cell(&columns->items[0], row) != (double)(row + 1))
            return false;
    return columns->row_count >= 3;
}

/* R heads every column but the first, which holds the rows' names: in quotes, or 1, 2, 3. */
static bool has_row_names(const irf_table *table)
{
    const irf_columns *columns = table->columns;
    const irf_column_record *records = table->record.columns;
    const size_t last = table->width - 1;
    if (table->layout.header.count != last || !irf_filled_count(&records[last]))
        return false;
    bool numbers_are_bare = false;
    for (size_t place = 1; place <= last; place++)
        numbers_are_bare |= irf_holds_numbers(table, place) && !records[place].quoted_count;
    const bool is_quoted = numbers_are_bare && records[0].quoted_count == columns->row_count &&
                           !records[0].comma_line && !records[0].point_line;
    if (irf_parse_heading(columns->items[0].name.text).role == IRF_ROLE_NONE)
        return is_quoted && (irf_holds_numbers(table, 0) || irf_holds_numbers(table, last));
    return is_quoted || irf_mostly_holds(&records[0], IRF_CONTENT_TEXT) || counts_rows(columns);
}

static bool is_hemisphere(const irf_table *table, size_t place)
{
    return place < table->width && irf_holds_hemispheres(&table->record.columns[place]);
}

/* Where an angle's cells are: its own, and those from `start` up to `end`. */
typedef struct angle_cells {
    size_t heading, start, whole, end;
} angle_cells;

/* Returns whether the header has two angles, and the rows then come out even. */
static bool place_angles(const irf_table *table, size_t parts, angle_cells angles[2])
{
    size_t place = 0, found = 0;
    for (size_t heading = 0; heading < table->layout.header.count; heading++) {
        const irf_heading meaning = irf_parse_heading(table->columns->items[heading].name.text);
        if (found == 2 || !irf_is_angle(meaning.role)) {
            place++;
            continue;
        }
        const size_t start = place, whole = start + is_hemisphere(table, start);
        place = whole + 1 + parts;
        place += whole == start && is_hemisphere(table, place);
        angles[found++] = (angle_cells){heading, start, whole, place};
    }
    return found == 2 && place == table->width;
}

/* Two bare numbers for an angle may as well be two columns that have no heading. */
static bool is_evident(const irf_table *table, size_t parts, const angle_cells angles[2])
{
    for (const angle_cells *angle = angles; angle < angles + 2; angle++) {
        const irf_column_record *whole = &table->record.columns[angle->whole];
        for (size_t part = 1; part <= parts; part++)
            if (!(whole[part].least >= -60 && whole[part].most <= 60) ||
                whole[part - 1].point_line || whole[part - 1].comma_line)
                return false;
        if (parts == 1 && angle->end - angle->start == 2 && !whole->units && !whole->directions &&
            !whole[1].directions)
            return false;
    }
    return true;
}

static void spread_headings(irf_table *table, size_t parts, const angle_cells angles[2])
{
    static const char *const part_names[] = {"minutes", "seconds"};
    irf_columns *columns = table->columns;
    for (size_t heading = table->layout.header.count; heading-- > angles[0].heading;) {
        const angle_cells *angle = &angles[heading >= angles[1].heading];
        move_heading(columns, heading,
                     heading == angle->heading ? angle->whole
                                               : angle->end + (heading - angle->heading - 1));
    }
    for (const angle_cells *angle = angles; angle < angles + 2; angle++)
        for (size_t place = angle->start; place < angle->end; place++) {
            const bool is_part = place > angle->whole && place <= angle->whole + parts;
            if (place != angle->whole)
                columns->items[place].name = irf_span_name(
                    irf_span_of(is_part ? part_names[place - angle->whole - 1] : "hemisphere"));
        }
}

/* As in "26 52 12 S" under the one heading "lat". */
static bool spread_angles(irf_table *table)
{
    angle_cells angles[2];
    for (size_t parts = 0; parts <= (table->layout.delimiter == ',' ? 0 : 2); parts++)
        if (place_angles(table, parts, angles) && is_evident(table, parts, angles)) {
            spread_headings(table, parts, angles);
            return true;
        }
    return false;
}

/* A comment that does not fit the rows is no header, though what it says of the west still counts.
 */
static void forget_header(irf_table *table)
{
    for (irf_column *column = table->columns->items; column < table->columns->items + table->width;
         column++) {
        if (column->direction & IRF_WEST)
            irf_remember(&table->backward_lines[0], table->layout.header_line);
        *column =
            (irf_column){.data = column->data, .stride = column->stride, .place = column->place};
    }
    table->layout.header_line = 0;
    table->layout.header_is_comment = false;
}

void irf_align_header(irf_table *table)
{
    irf_table_layout *layout = &table->layout;
    irf_columns *columns = table->columns;
    if (!layout->header_line || layout->header.count >= table->width)
        return;
    if (spread_angles(table)) {
        layout->header.count = table->width;
    } else if (!layout->header_is_comment && has_row_names(table)) {
        for (size_t place = layout->header.count++; place > 0; place--)
            move_heading(columns, place - 1, place);
        irf_add_note(table->request->notes,
                     "%s: the first column has no heading, and is taken as the rows' names",
                     columns->source);
    } else if (layout->header_is_comment && layout->header.count < layout->numeric_width) {
        forget_header(table);
    }
}
