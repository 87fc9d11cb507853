#include "io/samples/netcdf/locations.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/grid.h"
#include "io/samples/netcdf/regular.h"

#include <float.h>
#include <math.h>

static irf_status refuse_projection(const irf_cf_file *file, const char *sign, irf_error *error)
{
    return irf_fail(
        error, IRF_INVALID,
        "%s is a projected or rotated grid (see its %s), and has no true longitudes and "
        "latitudes; add them as two-dimensional coordinates, or reproject it, as "
        "gdalwarp -t_srs EPSG:4326 does",
        file->netcdf.name, sign);
}

irf_status irf_refuse_unlocated(const irf_cf_file *file, irf_error *error)
{
    char names[400] = "";
    for (size_t i = 0; i < file->count; i++) {
        if (file->variables[i].is_projected)
            return refuse_projection(file, file->variables[i].stored.name.text, error);
        irf_append(names, sizeof names, ", ", file->variables[i].stored.name.text);
    }
    if (strstr(names, "x_range"))
        return irf_fail(error, IRF_INVALID,
                        "%s is a grid in the format of GMT 3; convert it: gmt grdconvert FILE "
                        "-Gmap.nc -fg",
                        file->netcdf.name);
    return irf_fail(error, IRF_INVALID,
                    "%s has no longitude and latitude among its variables (%s); "
                    "give them the units degrees_east and degrees_north",
                    file->netcdf.name, names[0] ? names : "there are none");
}

/* Axes that are called longitude and latitude may still be those of a rotated pole. */
static irf_status check_mapping(irf_cf_file *file, const irf_cf_variable *field, irf_error *error)
{
    irf_netcdf *netcdf = &file->netcdf;
    const irf_name name = irf_netcdf_text(netcdf, field->stored.id, "grid_mapping");
    const irf_name mapping = irf_netcdf_text(
        netcdf, irf_netcdf_find_near(netcdf, field->stored.id, name.text), "grid_mapping_name");
    const bool is_rotated = strstr(mapping.text, "rotated");
    const bool is_other = mapping.text[0] && strcmp(mapping.text, "latitude_longitude") != 0;
    if (is_rotated || (is_other && field->position[0]->evidence < IRF_EVIDENCE_UNITS))
        return refuse_projection(file, "grid_mapping", error);
    return IRF_OK;
}

typedef struct angles {
    const irf_cf_variable *variable;
    double *values;
    size_t count;
    bool has_unit;
} angles;

/* In degrees east or north. */
static irf_status convert(irf_cf_file *file, angles *read, irf_angle_unit given, irf_error *error)
{
    const irf_cf_variable *variable = read->variable;
    const irf_name text = irf_netcdf_text(&file->netcdf, variable->stored.id, "units");
    irf_words words;
    irf_split_words(text.text, &words);
    const irf_angle_style style = irf_unit_style(&words);
    read->has_unit = words.count > 0;
    if (read->has_unit && (!style.unit || style.unit == IRF_ANGLES_UNKNOWN || style.is_sexagesimal))
        return irf_fail(error, IRF_INVALID,
                        "%s: %s has the units '%s', which are not those of an angle; if it is one, "
                        "make them degrees_east or degrees_north",
                        file->netcdf.name, variable->stored.name.text, text.text);
    const bool is_greek = variable->role == IRF_ROLE_PHI || variable->role == IRF_ROLE_THETA;
    const irf_angle_unit usual = is_greek ? IRF_ANGLES_RADIANS : IRF_ANGLES_DEGREES;
    const double half_turn = irf_half_turn(style.unit ? style.unit : given ? given : usual);
    const double sign = style.direction & IRF_BACKWARD ? -1 : 1;
    const bool from_pole = variable->role == IRF_ROLE_COLAT || variable->role == IRF_ROLE_THETA;
    for (size_t i = 0; i < read->count; i++) {
        const double value = read->values[i];
        const double degrees = sign * (half_turn == 180 ? value : value / half_turn * 180);
        read->values[i] = from_pole ? 90 - degrees : degrees;
    }
    return IRF_OK;
}

/* Rounding moves a point by up to 2e-5 degrees, and the grid is then no longer quite regular. */
static irf_status finish_axis(irf_cf_file *file, angles *axis, irf_error *error)
{
    bool is_single = true;
    for (size_t i = 0; i < axis->count; i++) {
        if (!(fabs(axis->values[i]) <= FLT_MAX))
            return irf_fail(error, IRF_INVALID,
                            "%s: entry %zu of the axis %s is missing or invalid; the file was not "
                            "fully written, or the axis has a wrong valid range",
                            file->netcdf.name, i + 1, axis->variable->stored.name.text);
        is_single &= (float)axis->values[i] == axis->values[i];
    }
    if (is_single || axis->variable->stored.is_single)
        (void)irf_restore_regular_axis(axis->values, axis->count, 2 * FLT_EPSILON);
    return IRF_OK;
}

/* Whether the angles reach to within a step or two of covering `span` degrees, and no further. */
static bool covers(const angles *axis, double span, double limit)
{
    double least = INFINITY, most = -INFINITY;
    for (size_t i = 0; i < axis->count; i++) {
        least = fmin(least, axis->values[i]);
        most = fmax(most, axis->values[i]);
    }
    const double step = fmin((most - least) / (double)axis->count, span / 8);
    return least >= -limit - 1e-4 && most <= limit + 1e-4 && most - least <= span + 1e-4 &&
           most - least >= span - 2.5 * step;
}

/* GMT calls its axes x and y unless it is told that they are geographic. */
static irf_status check_bare_axes(const irf_cf_file *file, const angles read[2], irf_notes *notes,
                                  irf_error *error)
{
    bool is_bare = false;
    for (int k = 0; k < 2; k++)
        is_bare |= read[k].variable->evidence == IRF_EVIDENCE_AXIS && !read[k].has_unit;
    const char *east = read[0].variable->stored.name.text,
               *north = read[1].variable->stored.name.text;
    if (is_bare && !(covers(&read[0], 360, 360) && covers(&read[1], 180, 90)))
        return irf_fail(error, IRF_INVALID,
                        "%s: %s and %s have no units and do not span the globe, so they may be "
                        "projected; if they are longitude and latitude, give them the units "
                        "degrees_east and degrees_north, as gmt grdedit -fg does",
                        file->netcdf.name, east, north);
    if (is_bare)
        irf_add_note(notes, "%s: %s and %s span the globe, and are taken as longitude and latitude",
                     file->netcdf.name, east, north);
    return IRF_OK;
}

static irf_status expand_axes(irf_cf_file *file, angles read[2], const irf_netcdf_variable *cells,
                              irf_columns *columns, irf_column items[2], irf_error *error)
{
    irf_status status = IRF_OK;
    for (int k = 0; k < 2 && status == IRF_OK; k++)
        status = finish_axis(file, &read[k], error);
    const irf_grid grid = {read[0].values, read[1].values, read[0].count, read[1].count,
                           cells->dimensions[1] == read[1].variable->stored.dimensions[0]};
    return status == IRF_OK ? irf_expand_grid(&grid, columns, items, error) : status;
}

static void list_points(irf_cf_file *file, const angles read[2], const irf_netcdf_variable *cells,
                        irf_columns *columns, irf_column items[2], irf_notes *notes)
{
    for (int k = 0; k < 2; k++)
        items[k] = (irf_column){.role = k == 0 ? IRF_ROLE_LON : IRF_ROLE_LAT,
                                .unit = IRF_ANGLES_DEGREES,
                                .name = read[k].variable->stored.name,
                                .data = read[k].values,
                                .stride = 1};
    columns->own_angles = true;
    columns->is_grid = cells->rank > 1;
    const irf_name first = irf_netcdf_dimension_name(&file->netcdf, cells->dimensions[0]);
    if (cells->rank > 2 && cells->lengths[0] > 1 && irf_is_one_of(irf_span_of(first.text), "time "))
        irf_add_warning(notes,
                        "%s: the positions depend on %s, so all its steps are fitted as one signal",
                        columns->source, first.text);
}

irf_status irf_read_locations(irf_cf_file *file, const irf_cf_variable *field,
                              const irf_cf_variable *const position[2],
                              const irf_netcdf_variable *cells, const irf_column_request *request,
                              irf_columns *columns, irf_column items[2], irf_error *error)
{
    const bool are_axes = irf_are_axes(position);
    irf_status status = field && are_axes ? check_mapping(file, field, error) : IRF_OK;
    angles read[2] = {{.variable = position[0]}, {.variable = position[1]}};
    for (int k = 0; k < 2 && status == IRF_OK; k++) {
        const irf_netcdf_variable *stored = &position[k]->stored;
        const irf_slab whole = irf_whole_slab(stored, are_axes ? stored : cells);
        read[k].count = (size_t)whole.cell_count;
        status = irf_check_memory(columns->source, 2 * whole.cell_count, error);
        if (status == IRF_OK && !(read[k].values = columns->storage[k] =
                                      irf_allocate_uncleared(read[k].count, sizeof(double))))
            status = irf_out_of_memory(error);
        if (status == IRF_OK)
            status = irf_read_slab(&file->netcdf, &whole, read[k].values, error);
        if (status == IRF_OK)
            status = convert(file, &read[k], request->angles, error);
    }
    if (status == IRF_OK)
        status = check_bare_axes(file, read, request->notes, error);
    if (status != IRF_OK || are_axes)
        return status == IRF_OK ? expand_axes(file, read, cells, columns, items, error) : status;
    list_points(file, read, cells, columns, items, request->notes);
    return IRF_OK;
}
