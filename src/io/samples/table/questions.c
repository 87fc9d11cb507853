/* Positions that are valid as they are read, but that the whole table suggests are something else.
 * Each question offers a --columns for either answer. */
#include "io/samples/table/advice.h"

#include "base/error.h"
#include "io/samples/roles.h"
#include "io/samples/table/vocabulary.h"

static bool lies_within(const irf_column_record *record, double least, double most)
{
    return record->least <= record->most && record->least >= least && record->most <= most;
}

/* Few surveys run from pole to pole along a strip that has just the range of hours or of radians.
 */
static void doubt_degrees(const irf_table *table, const irf_column *angle)
{
    const irf_column *latitude = irf_find_angle(table->columns, 1);
    const irf_column_record *record = irf_record_of(table, angle),
                            *other = irf_record_of(table, latitude);
    const char *list = table->request->columns;
    if (record->units || record->directions || (list && irf_role_at(list, angle->place).style.unit))
        return;
    const double width = record->most - record->least;
    const bool is_strip = other->most - other->least > 60 && angle->role == IRF_ROLE_LON &&
                          (!angle->unit || table->is_guessed) && !table->request->angles;
    const bool has_minutes =
        record->is_sexagesimal ||
        irf_find_column(table->columns, IRF_ROLE_LON_MINUTES, IRF_ROLE_LON_MINUTES);
    if (lies_within(record, 0, 24) &&
        ((is_strip && width > 20) || (has_minutes && list && !angle->name.text[0])))
        irf_add_warning(table->request->notes,
                        "%s: the longitudes are read as degrees, but all lie from 0 to 24; if "
                        "they are hours, give %s",
                        table->columns->source, irf_advise_suffix(table, angle, "hours").text);
    else if (is_strip && width > 5.5 &&
             (lies_within(record, 0, 6.284) || lies_within(record, -3.142, 3.142)))
        irf_add_warning(
            table->request->notes,
            "%s: the longitudes are read as degrees, but span only 2 pi; if they alone "
            "are radians, give %s",
            table->columns->source,
            irf_advise_columns(
                table, (irf_role_change[]){{angle, "lon_rad"},
                                           {latitude, latitude->role == IRF_ROLE_LAT ? "lat_deg"
                                                                                     : "colat_deg"},
                                           {0}})
                .text);
}

static irf_status question_hours(const irf_table *table, const irf_column *angle, irf_error *error)
{
    const irf_column_record *record = irf_record_of(table, angle);
    const char *source = table->columns->source;
    if (!irf_is_right_ascension(table, angle)) {
        doubt_degrees(table, angle);
        return IRF_OK;
    }
    if (!lies_within(record, 0, 24))
        return IRF_OK;
    const bool in_radians = irf_find_angle(table->columns, 1)->unit == IRF_ANGLES_RADIANS;
    if (angle->unit || table->request->angles || in_radians)
        return IRF_OK;
    return irf_fail(error, IRF_INVALID,
                    "%s: all of %s lies from 0 to 24, and has no unit; if it is in hours, give %s "
                    "and if in degrees, --angles deg%s",
                    source, irf_column_label(angle).text,
                    irf_advise_suffix(table, angle, "hours").text,
                    record->most < 6.3 ? "; for radians, --angles rad" : "");
}

static irf_status question_direction(const irf_table *table, int axis, irf_error *error)
{
    static const char *const words[][3] = {{"longitudes", "west", "east"},
                                           {"latitudes", "south", "north"}};
    const irf_column *angle = irf_find_angle(table->columns, axis);
    const irf_role side = irf_part_role(axis, IRF_PART_HEMISPHERE);
    if (!table->backward_lines[axis] || angle->direction || angle->letters ||
        angle->role > IRF_ROLE_LAT || irf_find_column(table->columns, side, side))
        return IRF_OK;
    const char *backward = words[axis][1], *forward = words[axis][2];
    return irf_fail(error, IRF_INVALID,
                    "%s, line %zu: this speaks of %s to the %s; if those of the table grow to the "
                    "%s, give %s and if to the %s, %s",
                    table->columns->source, table->backward_lines[axis], words[axis][0], backward,
                    backward, irf_advise_suffix(table, angle, backward).text, forward,
                    irf_advise_suffix(table, angle, forward).text);
}

/* A user who skips a column with --columns has answered already, but perhaps by mistake. */
static irf_status ask_or_warn(const irf_table *table, const char *problem,
                              const irf_role_change *changes, irf_error *error)
{
    const char *source = table->columns->source;
    if (!table->request->columns)
        return irf_fail(error, IRF_INVALID, "%s: %s; if so, give %s and if not, %s", source,
                        problem, irf_advise_columns(table, changes).text,
                        irf_advise_columns(table, (irf_role_change[]){{0}}).text);
    irf_add_warning(table->request->notes, "%s: %s; if so, give %s", source, problem,
                    irf_advise_columns(table, changes).text);
    return IRF_OK;
}

/* The column `offset` after the angle, if it could be minutes or seconds that follow whole numbers.
 */
static const irf_column *possible_part(const irf_table *table, int axis, size_t offset)
{
    const size_t place = irf_find_angle(table->columns, axis)->place + offset;
    if (place >= table->width)
        return NULL;
    const irf_column *column = &table->columns->items[place];
    const irf_column_record *record = irf_record_of(table, column);
    const bool is_free = column->role == IRF_ROLE_NONE ||
                         (column->role == IRF_ROLE_VALUE && !table->request->columns);
    return is_free && lies_within(record, 0, 60) && record->most > 0 && !record[-1].point_line &&
                   !record[-1].comma_line
               ? column
               : NULL;
}

/* Adds the changes that would make use of the columns which look like parts of the angles. */
static size_t find_unused_parts(const irf_table *table, irf_role_change *changes)
{
    size_t count = 0;
    for (irf_angle_part part = 0; part < IRF_PART_HEMISPHERE; part++) {
        const irf_column *found[] = {possible_part(table, 0, part + 1),
                                     possible_part(table, 1, part + 1)};
        if (!found[0] || !found[1] || found[0] == found[1])
            break;
        for (int axis = 0; axis < 2; axis++)
            changes[count++] =
                (irf_role_change){found[axis], irf_role_name(irf_part_role(axis, part))};
    }
    for (int axis = 0; axis < 2; axis++) {
        const irf_column *angle = irf_find_angle(table->columns, axis);
        const irf_role role = irf_part_role(axis, IRF_PART_HEMISPHERE);
        if (irf_record_of(table, angle)->least < 0 || irf_find_column(table->columns, role, role) ||
            (axis == 1 && angle->role != IRF_ROLE_LAT))
            continue;
        for (size_t place = 0; place < table->width; place++) {
            const irf_column_record *record = &table->record.columns[place];
            if (irf_holds_hemispheres(record) &&
                record->directions & (axis == 0 ? IRF_WEST : IRF_SOUTH)) {
                changes[count++] =
                    (irf_role_change){&table->columns->items[place], irf_role_name(role)};
                break;
            }
        }
    }
    return count;
}

static irf_status question_parts(const irf_table *table, irf_error *error)
{
    irf_role_change changes[2 * IRF_PART_COUNT + 1] = {{0}};
    const size_t count = find_unused_parts(table, changes);
    if (count == 0)
        return IRF_OK;
    char problem[512] = "";
    for (size_t i = 0; i < count; i++)
        irf_append(problem, sizeof problem, ", ", irf_column_label(changes[i].column).text);
    irf_append(problem, sizeof problem, " ",
               "could hold the angles' minutes, seconds or hemispheres");
    return ask_or_warn(table, problem, changes, error);
}

/* Whether it seems to hold the angle's hemispheres, though they cannot be read. */
static bool hides_hemispheres(const irf_table *table, const irf_column *column, int axis)
{
    const irf_column *angle = irf_find_angle(table->columns, axis);
    const irf_column_record *record = irf_record_of(table, column);
    const irf_heading heading = irf_parse_heading(column->name.text);
    const bool is_flag =
        !heading.stem.text[0] && heading.style.direction == (axis == 0 ? IRF_WEST : IRF_SOUTH);
    const bool is_its_own =
        is_flag || (irf_is_angle(heading.role) && irf_axis_of(heading.role) == axis);
    if (irf_holds_hemispheres(record) || !irf_filled_count(record))
        return false;
    if (irf_holds_numbers(table, column->place))
        return is_its_own && (record->least == -1 || record->least == 0) && record->most == 1;
    return is_its_own || (heading.part == IRF_PART_HEMISPHERE && !heading.stem.text[0]) ||
           (column->place == angle->place + 1 &&
            (record->directions & (axis == 0 ? IRF_EAST_WEST : IRF_NORTH_SOUTH)) &&
            !(record->directions & (axis == 0 ? IRF_NORTH_SOUTH : IRF_EAST_WEST)));
}

static irf_status question_signs(const irf_table *table, int axis, irf_error *error)
{
    const irf_columns *columns = table->columns;
    const irf_column *angle = irf_find_angle(columns, axis);
    const irf_role side = irf_part_role(axis, IRF_PART_HEMISPHERE);
    if (table->request->columns || angle->role > IRF_ROLE_LAT || angle->letters ||
        !lies_within(irf_record_of(table, angle), 0, 180) || irf_find_column(columns, side, side))
        return IRF_OK;
    for (const irf_column *column = columns->items; column < columns->items + table->width;
         column++)
        if ((column->role == IRF_ROLE_NONE || column->role == IRF_ROLE_VALUE) &&
            hides_hemispheres(table, column, axis))
            return irf_fail(error, IRF_INVALID,
                            "%s: %s has no signs, and %s may hold its hemispheres; if so, write "
                            "them as %s, and if not, give %s",
                            columns->source, irf_column_label(angle).text,
                            irf_column_label(column).text, axis == 0 ? "E and W" : "N and S",
                            irf_advise_columns(table, (irf_role_change[]){{0}}).text);
    return IRF_OK;
}

/* Mapping programs write longitude, latitude and height as X, Y and Z. A surface about the origin
 * has both signs of x and y, and a sphere no wider than latitudes is not as long as longitudes. */
static bool look_like_angles(const irf_column_record *first, const irf_column_record *second,
                             double least)
{
    return lies_within(first, -360, 360) && lies_within(second, least, least + 180) &&
           first->most - first->least > 200 && second->most - second->least > 45;
}

static bool is_off_centre(const irf_table *table, const irf_column *const axes[3])
{
    const irf_column_record *x = irf_record_of(table, axes[0]), *y = irf_record_of(table, axes[1]);
    return lies_within(x, -360, 360) && lies_within(y, -90, 90) &&
           (x->least > 0 || x->most < 0 || y->least > 0 || y->most < 0) &&
           fmax(fmax(x->most, -x->least), fmax(y->most, -y->least)) > 2;
}

static irf_status question_axes(const irf_table *table, irf_error *error)
{
    const irf_column *axes[3];
    for (irf_role role = IRF_ROLE_X; role <= IRF_ROLE_Z; role++)
        axes[role - IRF_ROLE_X] = irf_find_column(table->columns, role, role);
    const irf_column_record *x = irf_record_of(table, axes[0]), *y = irf_record_of(table, axes[1]);
    const bool is_swapped = look_like_angles(y, x, -90),
               is_colatitude = !look_like_angles(x, y, -90) && look_like_angles(x, y, 0);
    const bool lacks_values = table->request->needs_values &&
                              !irf_find_column(table->columns, IRF_ROLE_VALUE, IRF_ROLE_IM);
    const irf_role_change changes[] = {{axes[is_swapped], "lon"},
                                       {axes[!is_swapped], is_colatitude ? "colat" : "lat"},
                                       {axes[2], lacks_values ? "value" : "_"},
                                       {0}};
    if (is_swapped || is_colatitude || look_like_angles(x, y, -90))
        return ask_or_warn(table,
                           "x and y fill the ranges of longitude and latitude, and may be those",
                           changes, error);
    if (is_off_centre(table, axes))
        irf_add_warning(
            table->request->notes,
            "%s: x, y and z are read as Cartesian, but do not surround the origin; if x "
            "and y are longitude and latitude, give %s",
            table->columns->source, irf_advise_columns(table, changes).text);
    return IRF_OK;
}

irf_status irf_question_table_positions(const irf_table *table, irf_error *error)
{
    const irf_columns *columns = table->columns;
    const irf_column *longitude = irf_find_angle(columns, 0);
    if (!table->request->wants_points)
        return IRF_OK;
    if (!longitude)
        return irf_find_column(columns, IRF_ROLE_X, IRF_ROLE_X) && !table->request->columns &&
                       !table->is_guessed
                   ? question_axes(table, error)
                   : IRF_OK;
    irf_status status = question_parts(table, error);
    if (status == IRF_OK)
        status = question_hours(table, longitude, error);
    for (int axis = 0; axis < 2 && status == IRF_OK; axis++) {
        status = question_signs(table, axis, error);
        if (status == IRF_OK)
            status = question_direction(table, axis, error);
    }
    return status;
}
