/* The positions of a table whose header, if it has one, does not name them. */
#include "io/samples/table/table.h"

#include "base/error.h"
#include "io/samples/positions.h"
#include "io/samples/roles.h"

#include <math.h>

static const irf_role readings[][2] = {
    {IRF_ROLE_LON, IRF_ROLE_LAT},
    {IRF_ROLE_LAT, IRF_ROLE_LON},
    {IRF_ROLE_LON, IRF_ROLE_COLAT},
    {IRF_ROLE_COLAT, IRF_ROLE_LON},
};

/* Whether all its angles, in a unit of which `half_turn` make 180 degrees, could have that role. */
static bool could_be(const irf_column *column, size_t rows, irf_role role, double half_turn)
{
    for (size_t row = 0; row < rows; row++)
        if (isfinite(irf_cell(column, row)) &&
            irf_is_out_of_range(role, irf_cell(column, row), half_turn))
            return false;
    return true;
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

/* Returns how many readings fit, lists them, and gives the columns the last one's roles. */
static int try_angles(irf_column *const pair[2], size_t rows, irf_angle_unit unit, char *list,
                      size_t capacity)
{
    const bool radians = unit == IRF_ANGLES_RADIANS;
    const double half_turn = radians ? M_PI : 180;
    int count = 0;
    for (size_t i = 0; i < sizeof readings / sizeof *readings; i++) {
        const irf_role *roles = readings[i];
        if (!could_be(pair[0], rows, roles[0], half_turn) ||
            !could_be(pair[1], rows, roles[1], half_turn))
            continue;
        const bool has_latitude = roles[0] == IRF_ROLE_LAT || roles[1] == IRF_ROLE_LAT;
        for (int k = 0; k < 2; k++) {
            pair[k]->role = radians && !has_latitude ? in_radians(roles[k]) : roles[k];
            pair[k]->unit = unit;
        }
        const size_t used = strlen(list);
        (void)snprintf(list + used, capacity - used, "%s%s,%s", count++ ? " or " : "",
                       irf_role_name(pair[0]->role), irf_role_name(pair[1]->role));
    }
    return count;
}

static irf_status ask_for_columns(const irf_table *table, const irf_column_request *request,
                                  const char *reason, const char *detail, irf_error *error)
{
    return irf_fail(error, IRF_INVALID,
                    "%s has no header that names its columns, and %s%s; give each column's role, "
                    "as in %s lon,lat%s",
                    table->columns->source, reason, detail, request->flag,
                    request->needs_values ? ",value" : "");
}

irf_status irf_guess_table_positions(irf_table *table, const irf_column_request *request,
                                     irf_error *error)
{
    irf_columns *columns = table->columns;
    irf_column *numeric[4] = {0};
    size_t count = 0;
    for (size_t i = 0; i < columns->count; i++)
        if (irf_holds_numbers(table, i) && count++ < 4)
            numeric[count - 1] = &columns->items[i];
    if (count < 2)
        return ask_for_columns(table, request, "fewer than two columns of numbers", "", error);
    char list[80] = "";
    size_t used = 2;
    int found = 0;
    if (count >= (request->needs_values ? 4U : 3U) &&
        lie_on_a_sphere(numeric, columns->row_count)) {
        for (used = 0; used < 3; used++)
            numeric[used]->role = (irf_role)(IRF_ROLE_X + used);
        found = snprintf(list, sizeof list, "x,y,z") > 0;
    }
    /* Angles that all fit in radians would, in degrees, cover too little of the sphere to fit. */
    if (!found && request->angles != IRF_ANGLES_DEGREES)
        found = try_angles(numeric, columns->row_count, IRF_ANGLES_RADIANS, list, sizeof list);
    if (!found && request->angles != IRF_ANGLES_RADIANS)
        found = try_angles(numeric, columns->row_count, IRF_ANGLES_DEGREES, list, sizeof list);
    if (found == 0)
        return ask_for_columns(table, request, "its first columns are not in the range of angles",
                               "", error);
    if (found > 1)
        return ask_for_columns(table, request, "its first columns could be ", list, error);
    if (request->wants_values && !request->field && count > used + 1)
        return ask_for_columns(table, request, "several columns that could be values or weights",
                               "", error);
    /* A comment that names no position may be a title, so it has no say in this either. */
    if (request->wants_values && !request->field && count > used && table->layout.header_is_comment)
        numeric[used]->role = IRF_ROLE_VALUE;
    irf_add_note(request->notes, "%s: no header names the columns; by their ranges, read as %s%s%s",
                 columns->source, list, count > used && request->wants_values ? ",value" : "",
                 used == 3                                ? ""
                 : numeric[0]->unit == IRF_ANGLES_RADIANS ? " in radians"
                                                          : " in degrees");
    return IRF_OK;
}
