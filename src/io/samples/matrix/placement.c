#include "io/samples/matrix/placement.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/grid.h"
#include "io/samples/positions.h"
#include "io/stream/cells.h"

#include <gsl/gsl_sf_legendre.h>
#include <math.h>

static bool is_named_grid(const char *extent)
{
    return irf_is_one_of(irf_span_of(extent), "dh glq ");
}

static bool parse_extent(const char *extent, double ends[4])
{
    size_t count = 0;
    for (irf_cells cells = irf_split(irf_span_of(extent), ','); irf_next_cell(&cells); count++)
        if (count == 4 || !isfinite(ends[count] = irf_parse_number(cells.text).value))
            return false;
    return count == 4;
}

static bool parse_axes(const char *axes, irf_listed_role roles[2])
{
    for (size_t k = 0; k < 2; k++)
        roles[k] = irf_role_at(axes, k);
    return irf_count_listed(axes, IRF_ROLE_NONE, IRF_ROLE_COUNT) == 2 &&
           irf_is_angle(roles[0].role) && irf_is_angle(roles[1].role) &&
           irf_axis_of(roles[0].role) != irf_axis_of(roles[1].role);
}

irf_status irf_check_placement(const irf_sample_options *options, irf_error *error)
{
    double ends[4];
    irf_listed_role roles[2];
    const bool has_ends = options->extent && !is_named_grid(options->extent);
    if (options->axes && !parse_axes(options->axes, roles))
        return irf_fail(error, IRF_INVALID,
                        "--axes needs the angle that changes from row to row and the one that "
                        "changes along a row, as in --axes lat,lon");
    if (has_ends && !parse_extent(options->extent, ends))
        return irf_fail(
            error, IRF_INVALID,
            "--extent is dh, glq or four numbers: the first and the last longitude, then "
            "the first and the last latitude");
    if (has_ends && !options->registration)
        return irf_fail(
            error, IRF_INVALID,
            "--extent needs --registration nodes, if its numbers are those of the outermost "
            "values, or --registration cells, if they are the outer edges of the cells");
    if (!has_ends && options->registration)
        return irf_fail(error, IRF_INVALID,
                        "--registration goes only with an --extent of four numbers");
    if (options->extent && !has_ends && (options->axes || options->angles))
        return irf_fail(error, IRF_INVALID, "--extent %s fixes the grid, so %s does not apply",
                        options->extent, options->axes ? "--axes" : "--angles");
    if ((options->extent || options->axes) && options->points_path)
        return irf_fail(error, IRF_INVALID,
                        "--points gives the positions, so --extent and --axes do not apply");
    return IRF_OK;
}

/* The two dimensions' angles as they are given, and then in degrees east and north. */
typedef struct placement {
    const char *source;
    const size_t *counts;
    double *angles[2];
    irf_listed_role roles[2];
} placement;

static void space_evenly(double *angles, size_t count, double first, double last, bool are_edges)
{
    const double steps = are_edges ? (double)count : fmax((double)count - 1, 1);
    for (size_t i = 0; i < count; i++)
        angles[i] = first + (last - first) * ((double)i + (are_edges ? 0.5 : 0)) / steps;
}

/* Of zero `row` of the Legendre polynomial, from the north, by Newton's method. */
static double gauss_latitude(size_t row, int degree)
{
    double latitude = M_PI * (0.5 - ((double)row + 0.75) / (degree + 0.5));
    for (int step = 0; step < 6; step++) {
        const double x = sin(latitude), value = gsl_sf_legendre_Pl(degree, x);
        latitude -=
            value * cos(latitude) / (degree * (gsl_sf_legendre_Pl(degree - 1, x) - x * value));
    }
    return latitude / M_PI * 180;
}

/* The grids of SHTOOLS. Driscoll and Healy's has n rows, n even, from the north pole, and n or 2n
 * columns; the Gauss-Legendre one has n and 2n - 1. Extended, they gain 360 east, and the first of
 * them the south pole. */
static irf_status place_named_grid(placement *work, const char *name, irf_error *error)
{
    enum { MOST_GAUSS_ROWS = 1 << 14 };
    const size_t rows = work->counts[0], width = work->counts[1];
    const bool is_gauss = irf_span_is(irf_span_of(name), "glq");
    const size_t extra = is_gauss ? width == 2 * rows : rows % 2, meridians = width - extra;
    if (is_gauss ? meridians != 2 * rows - 1 || rows > MOST_GAUSS_ROWS
                 : rows < 2 || (meridians != rows - extra && meridians != 2 * (rows - extra)))
        return irf_fail(error, IRF_INVALID,
                        "%s has %zu rows of %zu values, which is not the shape of a %s grid; give "
                        "--extent its four numbers",
                        work->source, rows, width, name);
    for (size_t row = 0; row < rows; row++)
        work->angles[0][row] = is_gauss ? gauss_latitude(row, (int)rows)
                                        : 90 - 180 * (double)row / (double)(rows - extra);
    for (size_t i = 0; i < width; i++)
        work->angles[1][i] = 360 * (double)i / (double)meridians;
    return IRF_OK;
}

static irf_status place_by_extent(placement *work, const irf_column_request *request,
                                  irf_error *error)
{
    double ends[4] = {0};
    if (!request->extent)
        return irf_fail(
            error, IRF_INVALID,
            "%s has %zu rows of %zu values, but no coordinates. Give the first and last "
            "longitude and the first and last latitude, in the file's order, with --extent, and "
            "say "
            "with --registration whether they are those of the outermost values (nodes) "
            "or of the outer edges (cells). A grid of pyshtools needs only --extent dh or glq",
            work->source, work->counts[0], work->counts[1]);
    if (!parse_extent(request->extent, ends))
        return place_named_grid(work, request->extent, error);
    for (int k = 0; k < 2; k++) {
        const double *pair = irf_axis_of(work->roles[k].role) == 0 ? ends : ends + 2;
        space_evenly(work->angles[k], work->counts[k], pair[0], pair[1],
                     strcmp(request->registration, "cells") == 0);
    }
    return IRF_OK;
}

static double half_turn_of(irf_listed_role role, irf_angle_unit given)
{
    const bool is_greek = role.role == IRF_ROLE_PHI || role.role == IRF_ROLE_THETA;
    return irf_half_turn(role.style.unit ? role.style.unit
                         : given         ? given
                         : is_greek      ? IRF_ANGLES_RADIANS
                                         : IRF_ANGLES_DEGREES);
}

/* The first of the dimension's angles that is out of range for the role; NULL if there is none. */
static const double *find_outlier(const placement *work, int k, irf_role role, double half_turn)
{
    for (size_t i = 0; i < work->counts[k]; i++)
        if (irf_is_out_of_range(role, work->angles[k][i] / (irf_axis_of(role) == 0 ? 2 : 1),
                                half_turn))
            return &work->angles[k][i];
    return NULL;
}

/* Takes the one reading that the ranges of the coordinates and the file's own words allow. */
static irf_status choose_axes(placement *work, const irf_matrix_shape *shape, irf_angle_unit given,
                              irf_error *error)
{
    static const irf_role readings[][2] = {{IRF_ROLE_LAT, IRF_ROLE_LON},
                                           {IRF_ROLE_LON, IRF_ROLE_LAT},
                                           {IRF_ROLE_COLAT, IRF_ROLE_LON},
                                           {IRF_ROLE_LON, IRF_ROLE_COLAT}};
    char advice[200] = "";
    int found = 0;
    for (size_t i = 0; i < sizeof readings / sizeof *readings; i++) {
        irf_listed_role roles[2] = {shape->stated[0], shape->stated[1]};
        bool fits = true;
        for (int k = 0; k < 2; k++) {
            const irf_role stated = roles[k].role;
            const irf_role plain = stated == IRF_ROLE_PHI     ? IRF_ROLE_LON
                                   : stated == IRF_ROLE_THETA ? IRF_ROLE_COLAT
                                                              : stated;
            roles[k].role = stated ? stated : readings[i][k];
            fits &= (!stated || plain == readings[i][k]) &&
                    roles[k].style.unit != IRF_ANGLES_UNKNOWN &&
                    !(roles[k].style.direction & IRF_UNCLEAR) &&
                    !find_outlier(work, k, roles[k].role, half_turn_of(roles[k], given));
        }
        if (!fits)
            continue;
        memcpy(work->roles, roles, sizeof roles);
        irf_append(advice, sizeof advice, " or ", "--axes");
        irf_append(advice, sizeof advice, " ", irf_role_name(roles[0].role));
        irf_append(advice, sizeof advice, ",", irf_role_name(roles[1].role));
        found++;
    }
    if (found == 1)
        return IRF_OK;
    const bool may_be_radians = !given && !find_outlier(work, 0, IRF_ROLE_LON, M_PI / 2) &&
                                !find_outlier(work, 1, IRF_ROLE_LON, M_PI / 2);
    return irf_fail(
        error, IRF_INVALID,
        "%s is a matrix, but it is unclear which angles its coordinates are; name that of "
        "the first column and then that of the first row, with %s%s",
        work->source, found ? advice : "--axes",
        may_be_radians ? ", and give --angles rad if they are radians" : "");
}

static irf_status convert_to_degrees(placement *work, irf_angle_unit given, irf_error *error)
{
    for (int k = 0; k < 2; k++) {
        const irf_listed_role role = work->roles[k];
        const double half_turn = half_turn_of(role, given);
        const double *outlier = find_outlier(work, k, role.role, half_turn);
        if (outlier)
            return irf_fail(error, IRF_INVALID,
                            "%s: %.10g is out of range for %s; check --axes, and that --extent has "
                            "the longitudes first",
                            work->source, *outlier, irf_role_name(role.role));
        const double scale = (role.style.direction & IRF_BACKWARD ? -180 : 180) / half_turn;
        for (double *angle = work->angles[k]; angle < work->angles[k] + work->counts[k]; angle++)
            *angle = role.role >= IRF_ROLE_COLAT ? 90 - *angle * scale : *angle * scale;
    }
    return IRF_OK;
}

static irf_status question_direction(const placement *work, int k, size_t line, irf_error *error)
{
    static const char *const words[][2] = {{"west", "east"}, {"south", "north"}};
    const irf_listed_role *roles = work->roles;
    if (!line || roles[k].style.direction || roles[k].role > IRF_ROLE_LAT)
        return IRF_OK;
    const char *const *ways = words[irf_axis_of(roles[k].role)];
    char advice[2][64];
    for (int i = 0; i < 2; i++)
        (void)snprintf(advice[i], sizeof advice[i], "--axes %s%s%s,%s%s%s",
                       irf_role_name(roles[0].role), k == 0 ? "_" : "", k == 0 ? ways[i] : "",
                       irf_role_name(roles[1].role), k == 1 ? "_" : "", k == 1 ? ways[i] : "");
    return irf_fail(error, IRF_INVALID,
                    "%s, line %zu: this speaks of angles to the %s; if the matrix's grow that way, "
                    "give %s and if to the %s, %s",
                    work->source, line, ways[0], advice[0], ways[1], advice[1]);
}

static irf_status find_angles(placement *work, const irf_matrix_shape *shape,
                              const irf_column_request *request, irf_error *error)
{
    irf_status status = IRF_OK;
    if (request->axes)
        (void)parse_axes(request->axes, work->roles);
    for (int k = 0; k < 2 && shape->coordinates[k]; k++) {
        memcpy(work->angles[k], shape->coordinates[k], work->counts[k] * sizeof(double));
        /* What the file says of a unit or a direction stands unless --axes says otherwise. */
        irf_angle_style *style = &work->roles[k].style;
        const irf_angle_style stated = shape->stated[k].style;
        style->unit = style->unit || stated.unit == IRF_ANGLES_UNKNOWN ? style->unit : stated.unit;
        style->direction = style->direction ? style->direction : stated.direction;
    }
    if (!shape->coordinates[0])
        status = place_by_extent(work, request, error);
    else if (!request->axes)
        status = choose_axes(work, shape, request->angles, error);
    for (int k = 0; k < 2 && status == IRF_OK; k++)
        status = question_direction(work, k,
                                    shape->backward_lines[irf_axis_of(work->roles[k].role)], error);
    return status == IRF_OK ? convert_to_degrees(work, request->angles, error) : status;
}

irf_status irf_place_matrix(const irf_matrix_shape *shape, const irf_column_request *request,
                            irf_columns *columns, irf_error *error)
{
    const size_t *counts = shape->counts;
    double *angles = irf_allocate(counts[0] + counts[1], sizeof *angles);
    if (!angles)
        return irf_out_of_memory(error);
    placement work = {columns->source,
                      counts,
                      {angles, angles + counts[0]},
                      {{.role = IRF_ROLE_LAT}, {.role = IRF_ROLE_LON}}};
    irf_status status = find_angles(&work, shape, request, error);
    const int east = irf_axis_of(work.roles[0].role), north = 1 - east;
    const irf_grid grid = {work.angles[east], work.angles[north], counts[east], counts[north],
                           east == 0};
    if (status == IRF_OK)
        status = irf_expand_grid(&grid, columns, columns->items + columns->count - 2, error);
    if (status == IRF_OK)
        irf_add_note(request->notes,
                     "%s: read as a grid whose rows run from %s %.6g to %.6g, and whose columns "
                     "from %s %.6g to %.6g",
                     columns->source, east ? "latitude" : "longitude", work.angles[0][0],
                     work.angles[0][counts[0] - 1], east ? "longitude" : "latitude",
                     work.angles[1][0], work.angles[1][counts[1] - 1]);
    irf_release(angles);
    return status;
}
