/* The positions of a table whose header, if it has one, does not name them. */
#include "io/samples/table/advice.h"

#include "base/error.h"
#include "io/samples/positions.h"
#include "io/samples/roles.h"
#include "io/samples/table/vocabulary.h"

#include <math.h>

static const irf_role readings[][2] = {
    {IRF_ROLE_LON, IRF_ROLE_LAT},
    {IRF_ROLE_LAT, IRF_ROLE_LON},
    {IRF_ROLE_LON, IRF_ROLE_COLAT},
    {IRF_ROLE_COLAT, IRF_ROLE_LON},
};

/* Whether all its angles, in that unit, could have that role, and its cells and heading allow it.
 */
static bool could_be(const irf_table *table, const irf_column *column, irf_role role,
                     irf_angle_unit unit)
{
    const irf_column_record *record = irf_record_of(table, column);
    const unsigned allowed = irf_axis_of(role) == 0 ? IRF_EAST_WEST
                             : role == IRF_ROLE_LAT ? IRF_NORTH_SOUTH
                                                    : 0;
    const bool in_hours = record->units == 1U << IRF_ANGLES_HOURS;
    const double half_turn = irf_half_turn(in_hours ? IRF_ANGLES_HOURS : unit);
    if (((record->directions | column->direction) & ~allowed) ||
        (in_hours && irf_axis_of(role) != 0) ||
        (unit == IRF_ANGLES_RADIANS && (record->units || record->counts[IRF_CONTENT_ANGLE])))
        return false;
    return record->least > record->most || !(irf_is_out_of_range(role, record->least, half_turn) ||
                                             irf_is_out_of_range(role, record->most, half_turn));
}

static bool lie_on_a_sphere(irf_column *const axes[3], size_t rows)
{
    double least = INFINITY, most = 0;
    for (size_t row = 0; row < rows; row++) {
        const double radius =
            hypot(hypot(irf_cell(axes[0], row), irf_cell(axes[1], row)), irf_cell(axes[2], row));
        least = fmin(least, radius);
        most = fmax(most, radius);
    }
    /* Large values alone, such as a planet's radii, make the length steady too. */
    for (int axis = 0; axis < 3; axis++) {
        double extent = 0;
        for (size_t row = 0; row < rows; row++)
            extent = fmax(extent, fabs(irf_cell(axes[axis], row) - irf_cell(axes[axis], 0)));
        if (extent < 0.5 * most)
            return false;
    }
    return rows > 3 && most < 1.01 * least;
}

static irf_role in_radians(irf_role role)
{
    return role == IRF_ROLE_LON ? IRF_ROLE_PHI : role == IRF_ROLE_COLAT ? IRF_ROLE_THETA : role;
}

/* The columns that could be positions or values, and what they could be. */
typedef struct guess {
    irf_table *table;
    irf_column *numeric[4];
    size_t count, used; /* of all those, and of those that the position takes */
    int readings;
    char names[80], advice[600]; /* of each reading */
} guess;

static void give_angles(guess *work, const irf_role roles[2], irf_angle_unit unit)
{
    const bool has_latitude = roles[0] == IRF_ROLE_LAT || roles[1] == IRF_ROLE_LAT;
    for (int k = 0; k < 2; k++) {
        irf_column *column = work->numeric[k];
        column->role =
            unit == IRF_ANGLES_RADIANS && !has_latitude ? in_radians(roles[k]) : roles[k];
        column->unit = irf_record_of(work->table, column)->units ? IRF_ANGLES_DEFAULT : unit;
    }
}

/* Lists the readings that fit, and gives the columns the last one's roles. */
static void try_angles(guess *work, irf_angle_unit unit)
{
    const irf_table *table = work->table;
    irf_column *const *pair = work->numeric;
    /* Right ascension goes with declination, which is a latitude. */
    const bool in_hours =
        (irf_record_of(table, pair[0])->units | irf_record_of(table, pair[1])->units) &
        1U << IRF_ANGLES_HOURS;
    for (size_t i = 0; i < (in_hours ? 2 : sizeof readings / sizeof *readings); i++) {
        if (!could_be(table, pair[0], readings[i][0], unit) ||
            !could_be(table, pair[1], readings[i][1], unit))
            continue;
        give_angles(work, readings[i], unit);
        work->readings++;
        irf_append(work->names, sizeof work->names, " or ", irf_role_name(pair[0]->role));
        irf_append(work->names, sizeof work->names, ",", irf_role_name(pair[1]->role));
        const irf_role_change value[] = {
            {table->request->wants_values && !table->request->field ? pair[2] : NULL, "value"},
            {0}};
        irf_append(work->advice, sizeof work->advice, " or ",
                   irf_advise_columns(table, value).text);
    }
}

static irf_status ask_for_columns(const irf_table *table, const char *reason, irf_error *error)
{
    return irf_fail(error, IRF_INVALID,
                    "%s has no header that names its columns, and %s; give the roles with "
                    "%s " IRF_ROLES_IN_ORDER "%s",
                    table->columns->source, reason, table->request->flag,
                    table->request->wants_values && table->width > 3
                        ? ", or, if it is a matrix of values, its place on the sphere with --extent"
                        : "");
}

static bool is_hemisphere(const irf_table *table, size_t place, unsigned letters)
{
    const irf_column_record *record = &table->record.columns[place];
    return irf_holds_hemispheres(record) && (record->directions & letters);
}

/* Takes the columns from `first` on as an angle and its parts, unless they have signs. */
static bool give_group(irf_table *table, int axis, size_t first, size_t size, size_t side)
{
    irf_column *items = table->columns->items;
    for (size_t i = 0; i < size; i++) {
        const irf_column_record *record = &table->record.columns[first + i];
        if (!(record->least >= 0 && record->most <= (i > 0 ? 60 : axis == 0 ? 360 : 90)))
            return false;
        items[first + i].role = i > 0       ? irf_part_role(axis, (irf_angle_part)(i - 1))
                                : axis == 0 ? IRF_ROLE_LON
                                            : IRF_ROLE_LAT;
    }
    items[side].role = irf_part_role(axis, IRF_PART_HEMISPHERE);
    return true;
}

/* As in "26 52.2 S 4 15.6 E": the two hemispheres stand alike, before or after their numbers. */
static bool try_hemispheres(irf_table *table)
{
    size_t sides[2] = {0, 0};
    for (int axis = 0; axis < 2; axis++)
        while (sides[axis] < table->width &&
               !is_hemisphere(table, sides[axis], axis == 0 ? IRF_EAST_WEST : IRF_NORTH_SOUTH))
            sides[axis]++;
    const size_t first = sides[sides[1] < sides[0]], second = sides[sides[1] > sides[0]],
                 size = second - first - 1;
    if (second == table->width || size < 1 || size > 3)
        return false;
    const bool follow = first >= size && irf_holds_numbers(table, first - 1);
    bool fits = follow || second + size < table->width;
    for (int axis = 0; axis < 2 && fits; axis++)
        fits = give_group(table, axis, follow ? sides[axis] - size : sides[axis] + 1, size,
                          sides[axis]);
    for (size_t place = 0; place < table->width && !fits; place++)
        table->columns->items[place].role = IRF_ROLE_NONE;
    return fits;
}

static void find_numeric(guess *work)
{
    const irf_table *table = work->table;
    for (size_t i = 0; i < table->width; i++) {
        const irf_column_record *record = &table->record.columns[i];
        const size_t numbers = record->counts[IRF_CONTENT_NUMBER] + record->evident_count;
        if (table->columns->items[i].role == IRF_ROLE_NONE &&
            2 * numbers > irf_filled_count(record) && work->count++ < 4)
            work->numeric[work->count - 1] = &table->columns->items[i];
    }
}

/* Whether its heading says something that a guess at an angle would go against. */
static bool forbids_guess(const irf_table *table, const irf_column *column)
{
    const irf_heading heading = irf_parse_heading(column->name.text);
    const bool names_another =
        heading.role > IRF_ROLE_Z || (heading.is_label && column->name.text[0]);
    return column->unit > IRF_ANGLES_RADIANS || column->is_sexagesimal ||
           heading.is_right_ascension || (column->direction & (IRF_BACKWARD | IRF_UNCLEAR)) ||
           (names_another && !table->layout.header_is_comment);
}

static irf_status refuse_to_guess(const irf_table *table, size_t line, const char *what,
                                  irf_error *error)
{
    return irf_fail(
        error, IRF_INVALID,
        "%s, line %zu: the header names no position that irf knows, and a guess could go "
        "against its '%s'; give the roles with %s " IRF_ROLES_IN_ORDER
        ". A longitude that grows to the west is lon_west, and one in hours is ra_hours",
        table->columns->source, line, what, table->request->flag);
}

static irf_status guess_angles(guess *work, irf_error *error)
{
    const irf_table *table = work->table;
    irf_column *const *pair = work->numeric;
    for (int k = 0; k < 2; k++)
        if (forbids_guess(table, pair[k]))
            return refuse_to_guess(table, table->layout.header_line, pair[k]->name.text, error);
    if (table->west_line)
        return refuse_to_guess(table, table->west_line, "west", error);
    const irf_angle_unit given = table->request->angles;
    const irf_angle_unit stated = given ? given : pair[0]->unit ? pair[0]->unit : pair[1]->unit;
    /* Angles that all fit in radians would, in degrees, cover too little of the sphere to fit. */
    if (stated != IRF_ANGLES_DEGREES)
        try_angles(work, IRF_ANGLES_RADIANS);
    if (!work->readings && stated != IRF_ANGLES_RADIANS)
        try_angles(work, IRF_ANGLES_DEGREES);
    work->used = 2;
    return work->readings
               ? IRF_OK
               : ask_for_columns(table, "its first columns are not in the range of angles", error);
}

static irf_status guess_position(guess *work, irf_error *error)
{
    irf_table *table = work->table;
    const bool has_hemispheres = try_hemispheres(table);
    find_numeric(work);
    if (has_hemispheres)
        return IRF_OK;
    if (work->count < 2)
        return ask_for_columns(table, "fewer than two columns of plain numbers", error);
    if (work->count < (table->request->needs_values ? 4U : 3U) ||
        !lie_on_a_sphere(work->numeric, table->columns->row_count))
        return guess_angles(work, error);
    for (; work->used < 3; work->used++)
        work->numeric[work->used]->role = (irf_role)(IRF_ROLE_X + work->used);
    return IRF_OK;
}

static bool could_be_hours(const irf_table *table, const irf_column *column)
{
    const irf_column_record *record = irf_record_of(table, column);
    return record->least >= 0 && record->most <= 24 && record->most > 2 * M_PI;
}

static void tell_guess(const guess *work)
{
    const irf_table *table = work->table;
    const irf_column *angle = irf_find_angle(table->columns, 1);
    char roles[200] = "";
    for (size_t place = 0; place < table->width; place++)
        if (table->columns->items[place].role != IRF_ROLE_NONE)
            irf_append(roles, sizeof roles, ",", irf_role_name(table->columns->items[place].role));
    irf_add_note(table->request->notes,
                 "%s: no header names the columns; by their %s, read as %s%s%s",
                 table->columns->source, work->used ? "ranges" : "hemispheres", roles,
                 work->count > work->used && table->request->wants_values ? ",value" : "",
                 !angle                              ? ""
                 : angle->unit == IRF_ANGLES_RADIANS ? " in radians"
                                                     : " in degrees");
}

irf_status irf_guess_table_positions(irf_table *table, irf_error *error)
{
    guess work = {.table = table};
    const bool chooses_value = table->request->wants_values && !table->request->field;
    table->is_guessed = true;
    const irf_status status = guess_position(&work, error);
    if (status != IRF_OK)
        return status;
    if (chooses_value && work.count > work.used + 1)
        return ask_for_columns(table, "several columns that could be values or weights", error);
    if (work.readings > 1)
        return irf_fail(
            error, IRF_INVALID,
            "%s has no header that names its columns, and its first columns could be %s; "
            "say which, with %s%s",
            table->columns->source, work.names, work.advice,
            could_be_hours(table, work.numeric[0]) || could_be_hours(table, work.numeric[1])
                ? ". A longitude in hours is ra_hours"
                : "");
    tell_guess(&work);
    /* A comment that names no position may be a title, so it has no say in this either. */
    if (chooses_value && work.count > work.used && table->layout.header_is_comment)
        work.numeric[work.used]->role = IRF_ROLE_VALUE;
    return IRF_OK;
}

irf_status irf_check_table_guess(const irf_table *table, irf_error *error)
{
    for (int axis = 0; axis < 2 && table->is_guessed && table->columns->first_row > 0; axis++) {
        const irf_column *angle = irf_find_angle(table->columns, axis);
        if (angle &&
            !could_be(table, angle, angle->role, angle->unit ? angle->unit : IRF_ANGLES_DEGREES))
            return ask_for_columns(
                table, "later rows leave the ranges that the first ones were read by", error);
    }
    return IRF_OK;
}
