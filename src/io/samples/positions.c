#include "io/samples/positions.h"

#include "io/samples/missing.h"
#include "io/samples/roles.h"

#include <math.h>

irf_positions irf_find_positions(const irf_columns *columns, irf_angle_unit angles)
{
    irf_positions positions = {.columns = columns,
                               .axes = {irf_find_column(columns, IRF_ROLE_LON, IRF_ROLE_PHI),
                                        irf_find_column(columns, IRF_ROLE_LAT, IRF_ROLE_THETA)},
                               .unit_is_given = angles != IRF_ANGLES_DEFAULT};
    if (!positions.axes[0]) {
        for (irf_role role = IRF_ROLE_X; role <= IRF_ROLE_Z; role++)
            positions.axes[role - IRF_ROLE_X] = irf_find_column(columns, role, role);
        return positions;
    }
    for (int k = 0; k < 2; k++) {
        const irf_column *axis = positions.axes[k];
        /* A header that gives the unit of one angle means it for both. */
        const irf_angle_unit stated = axis->unit ? axis->unit : positions.axes[1 - k]->unit;
        const irf_angle_unit unit = angles && !columns->own_angles ? angles : stated;
        const bool greek = axis->role == IRF_ROLE_PHI || axis->role == IRF_ROLE_THETA;
        positions.half_turn[k] = (unit ? unit == IRF_ANGLES_RADIANS : greek) ? M_PI : 180;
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

bool irf_position_is_missing(const irf_positions *positions, size_t row,
                             const irf_sample_options *options)
{
    int marked = 0;
    for (int k = 0; k < 3 && positions->axes[k]; k++) {
        const irf_column *axis = positions->axes[k];
        const double coordinate = irf_cell(axis, row);
        if (!irf_is_missing(coordinate, options))
            continue;
        if (isnan(coordinate) || ++marked == 3 ||
            (!positions->axes[2] &&
             irf_is_out_of_range(axis->role, coordinate, positions->half_turn[k])))
            return true;
    }
    return false;
}

static const char *likely_cause(irf_role role, double angle, double half_turn)
{
    if (fabs(angle) > 360)
        return "if that marks a missing sample, give it to --missing; otherwise check --columns";
    if (half_turn != 180 && fabs(angle) > 2 * M_PI)
        return "the angles are probably in degrees: give --angles deg, or use the roles lon, lat "
               "and "
               "colat in --columns";
    if (role != IRF_ROLE_LAT && angle < 0)
        return "it is probably a latitude (use the role lat in --columns), or the two angles are "
               "swapped";
    if (half_turn != 180)
        return "the angles are probably in degrees (give --angles deg) or swapped (see --columns)";
    return role == IRF_ROLE_LAT && angle > 0 && angle <= 180
               ? "it is probably a colatitude (use the role colat in --columns), or longitude and "
                 "latitude are swapped"
               : "longitude and latitude are probably swapped; give their order with --columns";
}

static irf_status refuse_angle(const irf_positions *positions, int k, size_t row, irf_error *error)
{
    const irf_role role = positions->axes[k]->role;
    const double angle = irf_cell(positions->axes[k], row), half_turn = positions->half_turn[k];
    const bool degrees = half_turn == 180;
    const char *range = k == 0 ? "-720 to 720 degrees"
                        : role == IRF_ROLE_LAT
                            ? (degrees ? "-90 to 90 degrees" : "-pi/2 to pi/2 radians")
                            : (degrees ? "0 to 180 degrees" : "0 to pi radians");
    const char *noun = role == IRF_ROLE_LON     ? "longitude"
                       : role == IRF_ROLE_LAT   ? "latitude"
                       : role == IRF_ROLE_COLAT ? "colatitude"
                                                : irf_role_name(role);
    return irf_refuse_row(error, positions->columns, row, "%s %.10g is outside the range %s; %s",
                          noun, angle, range, likely_cause(role, angle, half_turn));
}

irf_status irf_get_position(const irf_positions *positions, size_t row, double *theta, double *phi,
                            irf_error *error)
{
    const double first = irf_cell(positions->axes[0], row),
                 second = irf_cell(positions->axes[1], row);
    const double z = positions->axes[2] ? irf_cell(positions->axes[2], row) : 0;
    if (isinf(first) || isinf(second) || isinf(z))
        return irf_refuse_row(
            error, positions->columns, row,
            "a coordinate is infinite; correct it, or write NaN to drop the sample");
    if (positions->axes[2]) {
        if (first == 0 && second == 0 && z == 0)
            return irf_refuse_row(
                error, positions->columns, row,
                "x, y and z are all 0, which gives no direction; remove the sample");
        *theta = atan2(hypot(first, second), z);
        *phi = atan2(second, first);
        return IRF_OK;
    }
    const irf_role role = positions->axes[1]->role;
    const double *half_turn = positions->half_turn;
    if (irf_is_out_of_range(role, second, half_turn[1]))
        return refuse_angle(positions, 1, row, error);
    if (half_turn[0] == 180 && fabs(first) > 720)
        return refuse_angle(positions, 0, row, error);
    const double colatitude = role == IRF_ROLE_LAT ? half_turn[1] / 2 - second : second;
    *theta = fmin(fmax(half_turn[1] == 180 ? colatitude / 180 * M_PI : colatitude, 0), M_PI);
    *phi = half_turn[0] == 180 ? first / 180 * M_PI : first;
    return IRF_OK;
}

/* The least and the greatest length of x, y, z, or size of one angle, among the samples kept. */
static void find_extent(const irf_positions *positions, const irf_samples *samples, int k,
                        double extent[2])
{
    const irf_column *const *axes = positions->axes;
    extent[0] = INFINITY;
    extent[1] = 0;
    for (size_t p = 0; p < samples->count; p++) {
        const size_t row = samples->rows[p];
        double size = fabs(irf_cell(axes[k], row));
        if (axes[2])
            size = hypot(hypot(size, irf_cell(axes[1], row)), irf_cell(axes[2], row));
        extent[0] = size < extent[0] ? size : extent[0];
        extent[1] = size > extent[1] ? size : extent[1];
    }
}

void irf_review_positions(const irf_positions *positions, const irf_samples *samples,
                          irf_notes *notes)
{
    const char *source = positions->columns->source;
    double first[2], second[2];
    find_extent(positions, samples, 0, first);
    if (positions->axes[2]) {
        if (positions->columns->mesh.bytes && first[1] > 1.1 * first[0])
            irf_add_warning(notes,
                            "%s is not a sphere (its radius runs from %.3g to %.3g); the positions "
                            "should come from the surface's spherical map, such as lh.sphere",
                            source, first[0], first[1]);
        return;
    }
    if (positions->unit_is_given)
        return;
    find_extent(positions, samples, 1, second);
    if (positions->half_turn[0] == 180 && samples->count > 2 && first[1] + second[1] > 0 &&
        first[1] < 6.3 && second[1] < 3.15)
        irf_add_warning(notes,
                        "%s: the angles are read as degrees, but all are so small that they are "
                        "probably radians; if so, give --angles rad",
                        source);
    if (positions->half_turn[0] != 180 && first[1] > 4 * M_PI)
        irf_add_warning(notes,
                        "%s: the longitudes are read as radians, but reach %.6g, so they may be "
                        "degrees; if so, use the role lon in --columns",
                        source, first[1]);
}
