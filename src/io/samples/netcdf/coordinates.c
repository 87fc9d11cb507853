#include "io/samples/netcdf/coordinates.h"

#include "base/error.h"
#include "base/memory.h"

enum { LONGEST_LIST = 1024 };

static const struct {
    irf_role role;
    const char *standard_name, *units, *axis_type, *names, *axis;
} angles[] = {
    {IRF_ROLE_LON, "longitude ",
     "degrees_east degree_east degree_e degrees_e degreee degreese degrees_west degree_west "
     "degree_w degrees_w degreew degreesw ",
     "lon ", "lon long longitude lons longitudes nav_lon xlon xlong loncell ", "x "},
    {IRF_ROLE_LAT, "latitude ",
     "degrees_north degree_north degree_n degrees_n degreen degreesn degrees_south degree_south "
     "degree_s degrees_s ",
     "lat ", "lat latitude lats latitudes nav_lat xlat ylat latcell ", "y "},
    {IRF_ROLE_COLAT, "colatitude ", "", "", "colat colatitude ", ""},
    {IRF_ROLE_PHI, "", "", "", "phi ", ""},
    {IRF_ROLE_THETA, "", "", "", "theta ", ""},
};

static bool says(irf_cf_file *file, const irf_cf_variable *variable, const char *attribute,
                 const char *words)
{
    const irf_name text = irf_netcdf_text(&file->netcdf, variable->stored.id, attribute);
    return text.text[0] && irf_is_one_of(irf_span_of(text.text), words);
}

/* In the atmosphere, theta and phi are also a temperature and a potential. */
static irf_evidence weigh(irf_cf_file *file, const irf_cf_variable *variable, size_t k)
{
    const irf_span name = irf_span_of(variable->stored.name.text);
    const bool is_greek = angles[k].role == IRF_ROLE_PHI || angles[k].role == IRF_ROLE_THETA;
    if (says(file, variable, "standard_name", angles[k].standard_name))
        return IRF_EVIDENCE_STANDARD_NAME;
    if (says(file, variable, "units", angles[k].units) ||
        says(file, variable, "_CoordinateAxisType", angles[k].axis_type))
        return IRF_EVIDENCE_UNITS;
    if (is_greek ? irf_is_one_of(name, angles[k].names) && variable->stored.rank == 1
                 : irf_is_one_of(name, angles[k].names) ||
                       says(file, variable, "long_name", angles[k].standard_name))
        return IRF_EVIDENCE_NAME;
    return variable->stored.rank == 1 && (irf_is_one_of(name, angles[k].axis) ||
                                          says(file, variable, "axis", angles[k].axis))
               ? IRF_EVIDENCE_AXIS
               : IRF_EVIDENCE_NONE;
}

static void classify(irf_cf_file *file, irf_cf_variable *variable)
{
    if (!variable->stored.holds_numbers || variable->stored.rank == 0)
        return;
    for (size_t k = 0; k < sizeof angles / sizeof *angles; k++) {
        const irf_evidence evidence = weigh(file, variable, k);
        if (evidence > variable->evidence) {
            variable->evidence = evidence;
            variable->role = angles[k].role;
        }
    }
    variable->is_projected =
        says(file, variable, "standard_name",
             "projection_x_coordinate projection_y_coordinate grid_longitude grid_latitude "
             "projection_x_angular_coordinate projection_y_angular_coordinate ") ||
        irf_is_one_of(irf_span_of(variable->stored.name.text), "rlon rlat ") ||
        (variable->evidence == IRF_EVIDENCE_AXIS &&
         says(file, variable, "units",
              "m km meter meters metre metres kilometer kilometers "
              "kilometre kilometres ft feet "));
    if (variable->is_projected) {
        variable->role = IRF_ROLE_NONE;
        variable->evidence = IRF_EVIDENCE_NONE;
    }
}

int irf_dimension_place(const irf_netcdf_variable *variable, int dimension)
{
    for (int k = 0; k < variable->rank; k++)
        if (variable->dimensions[k] == dimension)
            return k;
    return -1;
}

static bool lies_within(const irf_cf_variable *part, const irf_cf_variable *whole)
{
    for (int k = 0; whole && k < part->stored.rank; k++)
        if (irf_dimension_place(&whole->stored, part->stored.dimensions[k]) < 0)
            return false;
    return true;
}

bool irf_are_axes(const irf_cf_variable *const position[2])
{
    return position[0]->stored.rank == 1 && position[1]->stored.rank == 1 &&
           !lies_within(position[0], position[1]);
}

/* Whether `name` is among the words of the list, or ends a path there. */
static bool is_listed(const char *name, const char *list)
{
    const size_t size = strlen(name);
    for (const char *at = list; size > 0 && (at = strstr(at, name)); at++)
        if ((at == list || at[-1] == ' ' || at[-1] == '/') && (at[size] == ' ' || at[size] == '\0'))
            return true;
    return false;
}

static bool is_coordinate_variable(irf_cf_file *file, const irf_netcdf_variable *variable)
{
    return variable->rank == 1 &&
           strcmp(irf_netcdf_dimension_name(&file->netcdf, variable->dimensions[0]).text,
                  variable->name.text) == 0;
}

/* Among several, a field's own list of coordinates decides first, and then its group. 0 if it
 * cannot serve. */
static int score(irf_cf_file *file, const irf_cf_variable *angle, const irf_cf_variable *field,
                 const char *listed)
{
    if (!angle->role || angle == field || !lies_within(angle, field))
        return 0;
    if (angle->evidence == IRF_EVIDENCE_AXIS)
        return 1 + (field && field->stored.group == angle->stored.group);
    return 2 * (int)angle->evidence + is_coordinate_variable(file, &angle->stored) +
           16 * (field && field->stored.group == angle->stored.group) +
           32 * is_listed(angle->stored.name.text, listed);
}

bool irf_find_position(irf_cf_file *file, const irf_cf_variable *field,
                       const irf_cf_variable *position[2])
{
    char listed[LONGEST_LIST] = "";
    if (field)
        irf_netcdf_long_text(&file->netcdf, field->stored.id, "coordinates", listed, sizeof listed);
    const irf_cf_variable *first = file->variables, *end = first + file->count;
    int best = 0;
    position[0] = position[1] = NULL;
    for (const irf_cf_variable *east = first; east < end; east++) {
        const int east_score = irf_axis_of(east->role) == 0 ? score(file, east, field, listed) : 0;
        for (const irf_cf_variable *north = first; east_score && north < end; north++) {
            const irf_cf_variable *const pair[] = {east, north};
            const int north_score =
                irf_axis_of(north->role) ? score(file, north, field, listed) : 0;
            if (north_score && east_score + north_score > best &&
                (irf_are_axes(pair) || (lies_within(east, north) && lies_within(north, east)))) {
                best = east_score + north_score;
                position[0] = east;
                position[1] = north;
            }
        }
    }
    return best > 0;
}

static void mark_auxiliaries(irf_cf_file *file, int owner)
{
    static const char *const lists[] = {"coordinates",   "bounds",        "climatology",
                                        "cell_measures", "formula_terms", "ancillary_variables"};
    for (size_t k = 0; k < sizeof lists / sizeof *lists; k++) {
        char listed[LONGEST_LIST];
        irf_netcdf_long_text(&file->netcdf, owner, lists[k], listed, sizeof listed);
        for (size_t i = 0; listed[0] && i < file->count; i++)
            file->variables[i].is_auxiliary |=
                (int)i != owner && is_listed(file->variables[i].stored.name.text, listed);
    }
}

irf_status irf_survey_netcdf(irf_cf_file *file, irf_error *error)
{
    const size_t count = (size_t)file->netcdf.variable_count;
    if (!(file->variables = irf_allocate(count, sizeof *file->variables)))
        return irf_out_of_memory(error);
    file->count = count;
    for (size_t i = 0; i < count; i++) {
        irf_cf_variable *variable = &file->variables[i];
        variable->stored = irf_netcdf_describe(&file->netcdf, (int)i);
        classify(file, variable);
        variable->is_auxiliary = is_coordinate_variable(file, &variable->stored) ||
                                 irf_netcdf_text(&file->netcdf, (int)i, "cf_role").text[0] ||
                                 says(file, variable, "axis", "z t ") ||
                                 says(file, variable, "standard_name", "time ");
    }
    for (int owner = IRF_NETCDF_GLOBAL; owner < (int)count; owner++)
        mark_auxiliaries(file, owner);
    for (irf_cf_variable *field = file->variables; field < file->variables + count; field++)
        if (field->stored.holds_numbers && field->evidence <= IRF_EVIDENCE_AXIS)
            (void)irf_find_position(file, field, field->position);
    return irf_netcdf_status(&file->netcdf, error);
}
