#include "io/samples/positions.h"

#include "io/samples/missing.h"
#include "io/samples/roles.h"

#include <math.h>

static bool is_usual(irf_angle_unit unit)
{
    return unit <= IRF_ANGLES_RADIANS;
}

static irf_angle_unit choose_unit(const irf_positions *positions, int k, irf_angle_unit given)
{
    const irf_column *axis = positions->axes[k], *other = positions->axes[1 - k];
    const bool yields = is_usual(axis->unit) && !axis->unit_is_firm;
    if (given && (yields || axis->unit == IRF_ANGLES_UNKNOWN) && !positions->columns->own_angles)
        return given;
    if (axis->unit)
        return axis->unit;
    /* A file that gives the unit of one angle means it for both, but no latitude is in hours. */
    if (other->unit && other->unit != IRF_ANGLES_HOURS && other->unit != IRF_ANGLES_UNKNOWN)
        return other->unit;
    return axis->role == IRF_ROLE_PHI || axis->role == IRF_ROLE_THETA ? IRF_ANGLES_RADIANS
                                                                      : IRF_ANGLES_DEGREES;
}

irf_positions irf_find_positions(const irf_columns *columns, irf_angle_unit angles)
{
    irf_positions positions = {.columns = columns,
                               .axes = {irf_find_angle(columns, 0), irf_find_angle(columns, 1)},
                               .unit_is_given = angles != IRF_ANGLES_DEFAULT};
    if (!positions.axes[0]) {
        for (irf_role role = IRF_ROLE_X; role <= IRF_ROLE_Z; role++)
            positions.axes[role - IRF_ROLE_X] = irf_find_column(columns, role, role);
        return positions;
    }
    for (int k = 0; k < 2; k++) {
        unsigned letters = positions.axes[k]->letters;
        for (irf_angle_part part = 0; part < IRF_PART_COUNT; part++) {
            const irf_role role = irf_part_role(k, part);
            const irf_column *column = irf_find_column(columns, role, role);
            positions.parts[k][part] = column;
            positions.has_parts |= column != NULL;
            letters |= column ? column->letters : 0;
        }
        positions.units[k] = choose_unit(&positions, k, angles);
        positions.half_turn[k] = irf_half_turn(positions.units[k]);
        positions.sign[k] = (positions.axes[k]->direction & IRF_BACKWARD) && !letters ? -1 : 1;
        positions.unit_is_given |= positions.axes[k]->unit_is_firm;
    }
    return positions;
}

bool irf_is_out_of_range(irf_role role, double angle, double half_turn)
{
    const double rounding = 1e-4;
    if (role == IRF_ROLE_LON || role == IRF_ROLE_PHI)
        return fabs(angle) > 2 * half_turn + rounding;
    return fabs(role == IRF_ROLE_LAT ? angle : angle - half_turn / 2) > half_turn / 2 + rounding;
}

/* The sign of any part is that of the whole, so that -0 30 and 0 -30 are both half a degree south.
 * The equator and the meridians 0 and 180 need no hemisphere. */
static double join_parts(const irf_positions *positions, int k, size_t row)
{
    static const double per_whole[] = {[IRF_PART_MINUTES] = 60, [IRF_PART_SECONDS] = 3600};
    const irf_column *const *parts = positions->parts[k];
    const double whole = irf_cell(positions->axes[k], row);
    double size = fabs(whole);
    bool negative = signbit(whole);
    for (irf_angle_part part = 0; part < IRF_PART_HEMISPHERE && parts[part]; part++) {
        size += fabs(irf_cell(parts[part], row)) / per_whole[part];
        negative |= signbit(irf_cell(parts[part], row)) && !parts[part]->is_unsigned;
    }
    const double side = parts[IRF_PART_HEMISPHERE] ? irf_cell(parts[IRF_PART_HEMISPHERE], row) : 1;
    if (isnan(side) && size != 0 && size != positions->half_turn[k])
        return NAN;
    return negative || side < 0 ? -size : size;
}

static double coordinate_at(const irf_positions *positions, int k, size_t row)
{
    return positions->has_parts ? join_parts(positions, k, row) : irf_cell(positions->axes[k], row);
}

bool irf_position_is_missing(const irf_positions *positions, size_t row,
                             const irf_sample_options *options)
{
    int marked = 0;
    for (int k = 0; k < 3 && positions->axes[k]; k++) {
        const irf_column *axis = positions->axes[k];
        const double coordinate = irf_cell(axis, row);
        if (positions->has_parts && isnan(join_parts(positions, k, row)))
            return true;
        if (!irf_is_missing(coordinate, options))
            continue;
        if (isnan(coordinate) || ++marked == 3 ||
            (!positions->axes[2] &&
             irf_is_out_of_range(axis->role, coordinate, positions->half_turn[k])))
            return true;
    }
    return false;
}

/* Whether every angle on axis k could have that role. */
static bool could_all_be(const irf_positions *positions, int k, irf_role role, double half_turn)
{
    for (size_t row = 0; row < positions->columns->row_count; row++)
        if (irf_is_out_of_range(role, coordinate_at(positions, k, row), half_turn))
            return false;
    return true;
}

/* It names only the readings that all the rows allow. */
static void explain_latitude(const irf_positions *positions, char *text, size_t capacity)
{
    const irf_role role = positions->axes[1]->role;
    const irf_role other = role == IRF_ROLE_LAT ? IRF_ROLE_COLAT : IRF_ROLE_LAT;
    const bool radians = positions->units[1] == IRF_ANGLES_RADIANS;
    const double half_turn = positions->half_turn[1];
    const bool exceeds_radians = radians && !could_all_be(positions, 1, IRF_ROLE_LON, M_PI);
    if (could_all_be(positions, 1, other, half_turn))
        (void)snprintf(text, capacity, "it is probably a %s (use the role %s%s in --columns)",
                       other == IRF_ROLE_LAT ? "latitude" : "colatitude", irf_role_name(other),
                       radians ? "_rad" : "");
    else if (exceeds_radians && could_all_be(positions, 0, IRF_ROLE_LON, M_PI))
        (void)snprintf(
            text, capacity,
            "it alone is probably in degrees (use the roles %s_rad and %s_deg in --columns)",
            irf_role_name(positions->axes[0]->role), irf_role_name(role));
    else if (exceeds_radians)
        irf_append(text, capacity, "", "the angles are probably in degrees (give --angles deg)");
    if (could_all_be(positions, 0, role, positions->half_turn[0]))
        irf_append(text, capacity, ", or ",
                   "the two angles may be swapped (give their order with --columns)");
    if (!text[0])
        irf_append(text, capacity, "", "correct it, or check the order of the angles in --columns");
}

static irf_status refuse_angle(const irf_positions *positions, int k, size_t row, irf_error *error)
{
    const irf_role role = positions->axes[k]->role;
    const irf_angle_unit unit = positions->units[k];
    const double angle = coordinate_at(positions, k, row), half_turn = positions->half_turn[k];
    const double most = k == 0                 ? (unit == IRF_ANGLES_HOURS ? 2 : 4) * half_turn
                        : role == IRF_ROLE_LAT ? half_turn / 2
                                               : half_turn;
    const char *noun = role == IRF_ROLE_LON     ? "longitude"
                       : role == IRF_ROLE_LAT   ? "latitude"
                       : role == IRF_ROLE_COLAT ? "colatitude"
                                                : irf_role_name(role);
    char cause[200] = "";
    if (fabs(angle) > fmax(360, 2 * half_turn))
        irf_append(cause, sizeof cause, "",
                   "if that marks a missing sample, give it to --missing; otherwise check the "
                   "column's role and unit");
    else if (k == 0)
        irf_append(cause, sizeof cause, "",
                   "if it is in degrees, use the role ra_deg in --columns");
    else
        explain_latitude(positions, cause, sizeof cause);
    return irf_refuse_row(
        error, positions->columns, row, "%s %.10g is outside the range %.6g to %.6g %s; %s", noun,
        angle, k == 0 || role == IRF_ROLE_LAT ? -most : 0, most, irf_unit_noun(unit), cause);
}

static irf_status check_parts(const irf_positions *positions, int k, size_t row, irf_error *error)
{
    const irf_column *const *parts = positions->parts[k], *side = parts[IRF_PART_HEMISPHERE];
    const double whole = irf_cell(positions->axes[k], row);
    double previous = whole;
    for (irf_angle_part part = 0; part < IRF_PART_HEMISPHERE && parts[part]; part++) {
        const double size = irf_cell(parts[part], row);
        const bool has_stray_sign =
            size < 0 && previous > 0 && !parts[part]->letters && !parts[part]->is_unsigned;
        if (fabs(size) > 60 || (previous != trunc(previous) && size != 0) || has_stray_sign)
            return irf_refuse_row(error, positions->columns, row,
                                  "%.10g in %s cannot be the %s that follow %.10g; correct it, or "
                                  "skip that column with _ in --columns",
                                  size, irf_column_label(parts[part]).text,
                                  part == IRF_PART_MINUTES ? "minutes" : "seconds", previous);
        previous = size;
    }
    /* Where both hemispheres occur, -26 N may be either, and so may 200 W. */
    if (side && (side->letters & IRF_BACKWARD) && (side->letters & ~(unsigned)IRF_BACKWARD) &&
        (irf_cell(side, row) > 0 ? whole < 0 : whole > positions->half_turn[0] && k == 0))
        return irf_refuse_row(error, positions->columns, row,
                              "the angle %.10g contradicts its hemisphere in %s; correct it, or "
                              "skip that column with _ in --columns",
                              whole, irf_column_label(side).text);
    return IRF_OK;
}

static double to_radians(double angle, double half_turn)
{
    return half_turn == M_PI ? angle : angle / half_turn * M_PI;
}

static irf_status get_angles(const irf_positions *positions, size_t row, double first,
                             double second, double *theta, double *phi, irf_error *error)
{
    for (int k = 0; k < 2 && positions->has_parts; k++) {
        const irf_status status = check_parts(positions, k, row, error);
        if (status != IRF_OK)
            return status;
    }
    const irf_role role = positions->axes[1]->role;
    const double *half_turn = positions->half_turn;
    if (irf_is_out_of_range(role, second, half_turn[1]))
        return refuse_angle(positions, 1, row, error);
    if (positions->units[0] != IRF_ANGLES_RADIANS &&
        fabs(first) > (positions->units[0] == IRF_ANGLES_HOURS ? 2 : 4) * half_turn[0])
        return refuse_angle(positions, 0, row, error);
    const double colatitude =
        to_radians(role == IRF_ROLE_LAT ? half_turn[1] / 2 - positions->sign[1] * second : second,
                   half_turn[1]);
    *theta = colatitude < 0 ? 0 : colatitude > M_PI ? M_PI : colatitude;
    *phi = to_radians(positions->sign[0] * first, half_turn[0]);
    return IRF_OK;
}

irf_status irf_get_position(const irf_positions *positions, size_t row, double *theta, double *phi,
                            irf_error *error)
{
    const double first = coordinate_at(positions, 0, row),
                 second = coordinate_at(positions, 1, row);
    const double z = positions->axes[2] ? irf_cell(positions->axes[2], row) : 0;
    if (isinf(first) || isinf(second) || isinf(z))
        return irf_refuse_row(
            error, positions->columns, row,
            "a coordinate is infinite; correct it, or write NaN to drop the sample");
    if (!positions->axes[2])
        return get_angles(positions, row, first, second, theta, phi, error);
    if (first == 0 && second == 0 && z == 0)
        return irf_refuse_row(error, positions->columns, row,
                              "x, y and z are all 0, which gives no direction; remove the sample");
    *theta = atan2(hypot(first, second), z);
    *phi = atan2(second, first);
    return IRF_OK;
}

void irf_tally_positions(const irf_positions *positions, const size_t *rows, size_t count,
                         irf_position_tally *tally)
{
    const irf_column *const *axes = positions->axes;
    for (size_t p = 0; p < count && !axes[2]; p++)
        for (int k = 0; k < 2; k++) {
            const double size = fabs(irf_cell(axes[k], rows[p]));
            tally->largest[k] = size > tally->largest[k] ? size : tally->largest[k];
        }
    for (size_t p = 0; p < count && axes[2] && positions->columns->mesh.bytes; p++) {
        const double length = hypot(hypot(irf_cell(axes[0], rows[p]), irf_cell(axes[1], rows[p])),
                                    irf_cell(axes[2], rows[p]));
        tally->shortest = tally->count + p == 0 ? length : fmin(tally->shortest, length);
        tally->longest = fmax(tally->longest, length);
    }
    tally->count += count;
}

void irf_review_positions(const irf_positions *positions, const irf_position_tally *tally,
                          irf_notes *notes)
{
    const char *source = positions->columns->source;
    const double *largest = tally->largest;
    if (tally->longest > 1.1 * tally->shortest)
        irf_add_warning(notes,
                        "%s is not a sphere (its radius runs from %.3g to %.3g); the positions "
                        "should come from the surface's spherical map, such as lh.sphere",
                        source, tally->shortest, tally->longest);
    if (positions->axes[2] || positions->unit_is_given)
        return;
    if (positions->units[0] == IRF_ANGLES_DEGREES && tally->count > 2 &&
        largest[0] + largest[1] > 0 && largest[0] < 6.3 && largest[1] < 3.15)
        irf_add_warning(notes,
                        "%s: the angles are read as degrees, but all are so small that they are "
                        "probably radians; if so, give --angles rad",
                        source);
    if (positions->units[0] == IRF_ANGLES_RADIANS && largest[0] > 4 * M_PI)
        irf_add_warning(notes,
                        "%s: the longitudes are read as radians, but reach %.6g, so they may be "
                        "degrees; if so, give --angles deg",
                        source, largest[0]);
}
