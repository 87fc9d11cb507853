/* What a table's cells say of its angles, against what its header and the user say. */
#include "io/samples/table/advice.h"

#include "base/error.h"
#include "io/samples/positions.h"
#include "io/samples/roles.h"
#include "io/samples/table/vocabulary.h"

#define refuse_column(error, table, column, format, ...)                                           \
    irf_fail(error, IRF_INVALID, "%s: %s " format, (table)->columns->source,                       \
             irf_column_label(column).text, __VA_ARGS__)

static irf_column *find_role(const irf_table *table, irf_role first, irf_role last)
{
    const irf_column *column = irf_find_column(table->columns, first, last);
    return column ? &table->columns->items[column->place] : NULL;
}

static irf_column *find_part(const irf_table *table, int axis, irf_angle_part part)
{
    return find_role(table, irf_part_role(axis, part), irf_part_role(axis, part));
}

static irf_status settle_letters(const irf_table *table, irf_column *angle, irf_error *error)
{
    const int axis = irf_axis_of(angle->role);
    const unsigned allowed = IRF_PLUS | IRF_MINUS |
                             (axis == 0                     ? IRF_EAST_WEST
                              : angle->role == IRF_ROLE_LAT ? IRF_NORTH_SOUTH
                                                            : 0);
    irf_column *minutes = find_part(table, axis, IRF_PART_MINUTES);
    irf_column *seconds = find_part(table, axis, IRF_PART_SECONDS);
    irf_column *group[] = {angle, minutes, seconds, find_part(table, axis, IRF_PART_HEMISPHERE)};
    if (minutes && seconds)
        seconds->is_unsigned = irf_record_of(table, seconds)->ends_in_s &&
                               irf_record_of(table, minutes)->units &&
                               !irf_record_of(table, minutes)->evident_count;
    for (size_t i = 0; i < 1 + IRF_PART_COUNT; i++) {
        irf_column *column = group[i];
        if (!column || column->is_unsigned)
            continue;
        column->letters = irf_record_of(table, column)->directions;
        if (column->letters & ~allowed)
            return refuse_column(error, table, column,
                                 "has the hemispheres of a %s, which do not suit the role %s; give "
                                 "the right roles with %s " IRF_ROLES_IN_ORDER,
                                 column->letters & ~allowed & IRF_EAST_WEST ? "longitude"
                                                                            : "latitude",
                                 irf_role_name(column->role), table->request->flag);
    }
    const irf_column_record *record = irf_record_of(table, angle);
    if ((angle->direction & IRF_BACKWARD) && angle->letters && record->counts[IRF_CONTENT_NUMBER])
        return refuse_column(error, table, angle,
                             "counts to the west or the south, but only some of its cells name a "
                             "hemisphere; give one to those such as on line %zu too",
                             record->lines[IRF_CONTENT_NUMBER]);
    return IRF_OK;
}

static irf_status check_direction(const irf_table *table, const irf_column *angle, irf_error *error)
{
    const bool is_longitude = irf_axis_of(angle->role) == 0;
    const unsigned foreign = IRF_UNCLEAR | (is_longitude                  ? IRF_SOUTH
                                            : angle->role == IRF_ROLE_LAT ? IRF_WEST
                                                                          : IRF_BACKWARD);
    if (!(angle->direction & foreign))
        return IRF_OK;
    if (!is_longitude && angle->role != IRF_ROLE_LAT)
        return refuse_column(error, table, angle,
                             "names a direction that a %s cannot have; measure it from the north "
                             "pole, and head it colat",
                             "colatitude");
    const char *forward = is_longitude ? "east" : "north",
               *backward = is_longitude ? "west" : "south";
    return refuse_column(
        error, table, angle,
        "leaves it unclear which way the angle grows; if to the %s, give %s and if to the %s, %s",
        backward, irf_advise_suffix(table, angle, backward).text, forward,
        irf_advise_suffix(table, angle, forward).text);
}

bool irf_is_right_ascension(const irf_table *table, const irf_column *angle)
{
    const char *list = table->request->columns;
    return irf_axis_of(angle->role) == 0 &&
           (irf_parse_heading(angle->name.text).is_right_ascension ||
            (list && irf_role_at(list, angle->place).is_right_ascension));
}

/* What the way of writing implies: by custom, a right ascension with minutes is in hours. */
static irf_angle_unit implied_unit(const irf_table *table, const irf_column *angle)
{
    const irf_column_record *record = irf_record_of(table, angle);
    if (record->units)
        return (irf_angle_unit)__builtin_ctz(record->units);
    if (!record->is_sexagesimal && !find_part(table, irf_axis_of(angle->role), IRF_PART_MINUTES))
        return record->directions && !angle->unit && !table->request->angles ? IRF_ANGLES_DEGREES
                                                                             : IRF_ANGLES_DEFAULT;
    if (angle->unit == IRF_ANGLES_DEGREES || angle->unit == IRF_ANGLES_HOURS)
        return angle->unit;
    return irf_is_right_ascension(table, angle) && record->least >= 0 && record->most <= 24
               ? IRF_ANGLES_HOURS
               : IRF_ANGLES_DEGREES;
}

static irf_status settle_unit(const irf_table *table, irf_column *angle, irf_error *error)
{
    const irf_column_record *record = irf_record_of(table, angle);
    const irf_angle_unit implied = implied_unit(table, angle), given = table->request->angles;
    if (record->units & (record->units - 1))
        return refuse_column(error, table, angle,
                             "has angles in several units; write them all in %s", "one");
    if (implied && ((angle->unit && angle->unit != IRF_ANGLES_UNKNOWN && angle->unit != implied) ||
                    given == IRF_ANGLES_RADIANS))
        return refuse_column(
            error, table, angle,
            "is written in %s, but is said to be in %s; correct its heading, its role or --angles",
            irf_unit_noun(implied),
            irf_unit_noun(given == IRF_ANGLES_RADIANS ? given : angle->unit));
    if (angle->is_sexagesimal && !angle->unit_is_firm && !record->is_sexagesimal &&
        !find_part(table, irf_axis_of(angle->role), IRF_PART_MINUTES))
        return refuse_column(error, table, angle,
                             "should have minutes, but they are not set apart; write them as in %s",
                             "26:52:12, or in a column of their own");
    if (!implied && angle->unit == IRF_ANGLES_UNKNOWN && !given)
        return refuse_column(
            error, table, angle,
            "has a unit that irf does not know; if it is degrees, give --angles deg, and otherwise "
            "end its role in %s with _rad, _hours, _arcmin, _arcsec or _gon, or convert it",
            table->request->flag);
    angle->unit = implied ? implied : angle->unit;
    angle->unit_is_firm |= implied != IRF_ANGLES_DEFAULT;
    return IRF_OK;
}

static void tell_reading(const irf_table *table, const irf_positions *positions, int axis)
{
    const irf_column *angle = positions->axes[axis];
    const irf_role named = irf_parse_heading(angle->name.text).role;
    const char *source = table->columns->source;
    if (positions->sign[axis] < 0 || positions->units[axis] > IRF_ANGLES_RADIANS)
        irf_add_note(table->request->notes, "%s: %s is read in %s%s", source,
                     irf_column_label(angle).text, irf_unit_noun(positions->units[axis]),
                     positions->sign[axis] > 0 ? ""
                     : axis == 0               ? " west"
                                               : " south");
    if (irf_is_angle(named) && irf_axis_of(named) != axis && named != IRF_ROLE_PHI &&
        named != IRF_ROLE_THETA)
        irf_add_warning(table->request->notes, "%s: %s takes the column headed %s as %s", source,
                        table->request->flag, angle->name.text, irf_role_name(angle->role));
}

/* Beside DEGW, DEGS may be degrees south and no plural. */
static void doubt_plural(const irf_column *longitude, irf_column *latitude)
{
    const irf_span name = irf_span_of(longitude->name.text);
    if (!latitude->direction && latitude->role == IRF_ROLE_LAT && longitude->direction &&
        irf_contains(irf_span_of(latitude->name.text), "degs") && !irf_contains(name, "degs"))
        latitude->direction = IRF_UNCLEAR;
}

irf_status irf_settle_table_angles(irf_table *table, irf_error *error)
{
    const irf_columns *columns = table->columns;
    if (!table->request->wants_points || !irf_find_angle(columns, 0))
        return IRF_OK;
    const irf_positions before = irf_find_positions(columns, table->request->angles);
    doubt_plural(before.axes[0], &columns->items[before.axes[1]->place]);
    irf_status status = IRF_OK;
    for (int axis = 0; axis < 2 && status == IRF_OK; axis++) {
        irf_column *angle = &columns->items[before.axes[axis]->place];
        status = settle_letters(table, angle, error);
        if (status == IRF_OK)
            status = check_direction(table, angle, error);
        if (status == IRF_OK)
            status = settle_unit(table, angle, error);
    }
    const irf_positions after = irf_find_positions(columns, table->request->angles);
    for (int axis = 0; axis < 2 && status == IRF_OK; axis++) {
        if (columns->first_row == 0)
            tell_reading(table, &after, axis);
        else if (after.units[axis] != before.units[axis])
            return refuse_column(error, table, after.axes[axis],
                                 "turns to %s after its first rows; state its unit in its heading",
                                 irf_unit_noun(after.units[axis]));
    }
    return status;
}
