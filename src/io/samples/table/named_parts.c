/* The columns that hold the minutes, the seconds and the hemispheres of a header's angles. */
#include "io/samples/table/table.h"

#include "io/samples/table/vocabulary.h"

static bool are_whole(const irf_columns *columns, const irf_column *column)
{
    for (size_t row = 0; row < columns->row_count; row++)
        if (fabs(irf_cell(column, row) - trunc(irf_cell(column, row))) > 0)
            return false;
    return true;
}

/* Beside lat_max, lat_min is a bound. */
static bool names_a_maximum(const irf_table *table)
{
    for (size_t place = 0; place < table->width; place++) {
        const irf_span name = irf_span_of(table->columns->items[place].name.text);
        if (irf_contains(name, "max") && (irf_contains(name, "lat") || irf_contains(name, "lon")))
            return true;
    }
    return false;
}

/* One that bears the angle's name, anywhere; or else one in its place that bears no other. */
static irf_column *find_part(const irf_table *table, const irf_column *angle, irf_angle_part part,
                             bool *is_nameless)
{
    const irf_name stem = irf_parse_heading(angle->name.text).stem;
    irf_column *nameless = NULL;
    for (irf_column *column = table->columns->items; column < table->columns->items + table->width;
         column++) {
        const irf_heading heading = irf_parse_heading(column->name.text);
        if (column->role != IRF_ROLE_NONE || heading.part != part ||
            irf_holds_hemispheres(irf_record_of(table, column)))
            continue;
        if (irf_span_is(irf_span_of(heading.stem.text), stem.text))
            return column;
        if (!heading.stem.text[0] && column->place == angle->place + 1 + part)
            nameless = column;
    }
    *is_nameless = nameless != NULL;
    return nameless;
}

/* In lat,lon,min,max the third is no part of the second, so minutes with no name come in pairs. */
static void name_minutes_and_seconds(irf_table *table)
{
    const irf_columns *columns = table->columns;
    for (irf_angle_part part = 0; part < IRF_PART_HEMISPHERE; part++) {
        irf_column *found[2] = {0};
        bool is_nameless[2] = {0};
        for (int axis = 0; axis < 2; axis++) {
            const irf_column *angle = irf_find_angle(columns, axis);
            const irf_role minutes = irf_part_role(axis, IRF_PART_MINUTES);
            if (part == IRF_PART_MINUTES ? are_whole(columns, angle)
                                         : irf_find_column(columns, minutes, minutes) != NULL)
                found[axis] = find_part(table, angle, part, &is_nameless[axis]);
        }
        for (int axis = 0; axis < 2; axis++)
            if (found[axis] && (!is_nameless[axis] || found[1 - axis] || part == IRF_PART_SECONDS))
                found[axis]->role = irf_part_role(axis, part);
    }
}

/* N and S may as well be the directions of a wind or of a track. So a column that does not say what
 * it is must stand by an angle that has no signs of its own. */
static bool is_hemisphere_of(const irf_table *table, const irf_column *column, int axis)
{
    const irf_column *angle = irf_find_angle(table->columns, axis);
    const irf_column *minutes =
        irf_find_column(table->columns, irf_part_role(axis, IRF_PART_MINUTES),
                        irf_part_role(axis, IRF_PART_MINUTES));
    const irf_column_record *record = irf_record_of(table, column);
    const irf_heading heading = irf_parse_heading(column->name.text);
    const bool is_sign = record->directions & IRF_PLUS;
    if (column->role != IRF_ROLE_NONE || !irf_holds_hemispheres(record) ||
        (axis == 1 && angle->role != IRF_ROLE_LAT) ||
        !(is_sign || record->directions & (axis == 0 ? IRF_EAST_WEST : IRF_NORTH_SOUTH)))
        return false;
    if (irf_is_angle(heading.role))
        return irf_axis_of(heading.role) == axis;
    if (heading.stem.text[0])
        return false;
    if (is_sign)
        return column->place + 1 == angle->place && irf_record_of(table, angle)->least >= 0;
    const bool is_beside = column->place + 1 >= angle->place &&
                           column->place <= angle->place + (minutes ? IRF_PART_COUNT : 1);
    return heading.part == IRF_PART_HEMISPHERE ||
           (is_beside && irf_record_of(table, angle)->least >= 0);
}

void irf_name_angle_parts(irf_table *table)
{
    irf_columns *columns = table->columns;
    if (!names_a_maximum(table))
        name_minutes_and_seconds(table);
    for (int axis = 0; axis < 2; axis++)
        for (size_t place = 0; place < table->width; place++)
            if (is_hemisphere_of(table, &columns->items[place], axis)) {
                columns->items[place].role = irf_part_role(axis, IRF_PART_HEMISPHERE);
                break;
            }
}
