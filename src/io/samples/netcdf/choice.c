#include "io/samples/netcdf/choice.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/samples/netcdf/locations.h"
#include "io/stream/cells.h"

/* A list of points has weights as in HDF5. A grid's would be its areas, which irf works out. */
static bool is_weights(const irf_cf_variable *variable)
{
    return variable->position[0] && variable->stored.rank == 1 &&
           strcmp(variable->stored.name.text, "weights") == 0;
}

static bool is_offered(const irf_cf_variable *variable)
{
    return variable->position[0] && !variable->is_auxiliary && !is_weights(variable) &&
           !variable->role;
}

/* The offered variable of that number, from 1; NULL if there is none. */
static const irf_cf_variable *offered_at(const irf_cf_file *file, double number)
{
    for (size_t i = 0; i < file->count; i++)
        if (is_offered(&file->variables[i]) && --number == 0)
            return &file->variables[i];
    return NULL;
}

static irf_status refuse_choice(irf_cf_file *file, const irf_column_request *request,
                                const char *problem, irf_error *error)
{
    char list[600] = "";
    for (const irf_cf_variable *field = file->variables; field < file->variables + file->count;
         field++) {
        if (!is_offered(field))
            continue;
        irf_append(list, sizeof list, ", ", irf_netcdf_path(&file->netcdf, field->stored.id).text);
        for (int k = 0; k < field->stored.rank; k++)
            irf_append(list, sizeof list, k ? " " : " (",
                       irf_netcdf_dimension_name(&file->netcdf, field->stored.dimensions[k]).text);
        irf_append(list, sizeof list, "", ")");
    }
    if (!list[0])
        return irf_fail(error, IRF_INVALID,
                        "%s %s: none lies on the dimensions of its longitude and latitude",
                        file->netcdf.name, problem);
    if (request->is_vector)
        return irf_fail(error, IRF_INVALID, "%s %s; choose with --vector, among %s",
                        file->netcdf.name, problem, list);
    return irf_fail(error, IRF_INVALID, "%s %s; choose with --field, as in --field %s, among %s",
                    file->netcdf.name, problem,
                    irf_netcdf_path(&file->netcdf, offered_at(file, 1)->stored.id).text, list);
}

/* netCDF tells T from t. Another letter case, or a name without its groups, will do if it can mean
 * only one variable. */
static const irf_cf_variable *find_named(irf_cf_file *file, irf_span word)
{
    (void)irf_skip_prefix(&word, "/");
    const irf_cf_variable *found = NULL;
    size_t matches = 0;
    for (size_t i = 0; i < file->count; i++) {
        const irf_name path = irf_netcdf_path(&file->netcdf, (int)i);
        if (strcmp(irf_span_name(word).text, path.text) == 0)
            return &file->variables[i];
        if (irf_span_is(word, path.text) ||
            irf_span_is(word, file->variables[i].stored.name.text)) {
            found = &file->variables[i];
            matches++;
        }
    }
    return matches == 1 ? found : offered_at(file, irf_parse_number(word).value);
}

static irf_status choose_named(irf_cf_file *file, const irf_column_request *request,
                               irf_cf_choice *choice, irf_error *error)
{
    for (irf_cells words = irf_split(irf_span_of(request->field), ','); irf_next_cell(&words);) {
        const irf_cf_variable *field = find_named(file, words.text);
        char problem[160];
        (void)snprintf(problem, sizeof problem, "has no variable '%s'%s",
                       irf_span_name(words.text).text, field ? " with numbers at positions" : "");
        if (!field || !field->position[0])
            return refuse_choice(file, request, problem, error);
        choice->fields[choice->count++] = field;
    }
    return IRF_OK;
}

static bool share_positions(const irf_cf_variable *first, const irf_cf_variable *second)
{
    return first->position[0] == second->position[0] && first->position[1] == second->position[1];
}

/* A file that we wrote is taken whole. */
static void choose_marked(irf_cf_file *file, irf_cf_choice *choice)
{
    for (size_t i = 0; i < file->count; i++)
        if (is_offered(&file->variables[i]) &&
            irf_netcdf_text(&file->netcdf, (int)i, IRF_NETCDF_SIGNAL_KEY).text[0])
            choice->fields[choice->count++] = &file->variables[i];
    choice->are_marked = choice->count > 0;
}

static irf_status choose_only(irf_cf_file *file, const irf_column_request *request,
                              irf_cf_choice *choice, irf_error *error)
{
    choose_marked(file, choice);
    if (choice->are_marked)
        return IRF_OK;
    const irf_cf_variable *first = offered_at(file, 1);
    if (!first)
        return request->needs_values ? refuse_choice(file, request, "has no variable to fit", error)
                                     : IRF_OK;
    choice->fields[choice->count++] = first;
    for (const irf_cf_variable *other = first + 1; other < file->variables + file->count; other++) {
        if (is_offered(other) && request->wants_values)
            return refuse_choice(file, request, "has several variables", error);
        if (is_offered(other) && !share_positions(first, other))
            return irf_fail(error, IRF_INVALID,
                            "%s: %s and %s lie on different grids; save the one whose points you "
                            "want in a file of its own",
                            file->netcdf.name, first->stored.name.text, other->stored.name.text);
    }
    return IRF_OK;
}

static void order_cells(irf_cf_choice *choice)
{
    const irf_netcdf_variable *east = &choice->position[0]->stored,
                              *north = &choice->position[1]->stored;
    const irf_netcdf_variable *sources[] = {choice->count ? &choice->fields[0]->stored : north,
                                            east};
    irf_netcdf_variable *cells = &choice->cells;
    for (size_t i = 0; i < 2; i++)
        for (int k = 0; k < sources[i]->rank; k++) {
            const int dimension = sources[i]->dimensions[k];
            if (irf_dimension_place(cells, dimension) < 0 &&
                (irf_dimension_place(east, dimension) >= 0 ||
                 irf_dimension_place(north, dimension) >= 0)) {
                cells->dimensions[cells->rank] = dimension;
                cells->lengths[cells->rank++] = sources[i]->lengths[k];
            }
        }
}

static irf_status settle_positions(irf_cf_file *file, irf_cf_choice *choice, irf_error *error)
{
    if (choice->count > 0)
        memcpy(choice->position, choice->fields[0]->position, sizeof choice->position);
    for (size_t i = 1; i < choice->count; i++)
        if (!share_positions(choice->fields[0], choice->fields[i]))
            return irf_fail(error, IRF_INVALID,
                            "%s: %s and %s lie on different grids; fit each by itself, or "
                            "interpolate one to the other's points",
                            file->netcdf.name, choice->fields[0]->stored.name.text,
                            choice->fields[i]->stored.name.text);
    for (size_t i = 0; i < file->count && choice->count > 0; i++)
        if (is_weights(&file->variables[i]) &&
            share_positions(&file->variables[i], choice->fields[0]))
            choice->weights = &file->variables[i];
    order_cells(choice);
    return IRF_OK;
}

irf_status irf_choose_variables(irf_cf_file *file, const irf_column_request *request,
                                irf_cf_choice *choice, irf_error *error)
{
    /* No list has more fields than characters. */
    const size_t most = 1 + (request->field ? strlen(request->field) : file->count);
    *choice = (irf_cf_choice){.fields = irf_allocate(most, sizeof(const irf_cf_variable *))};
    if (!choice->fields)
        return irf_out_of_memory(error);
    if (!irf_find_position(file, NULL, choice->position))
        return irf_refuse_unlocated(file, error);
    const irf_status status = request->field ? choose_named(file, request, choice, error)
                                             : choose_only(file, request, choice, error);
    return status == IRF_OK ? settle_positions(file, choice, error) : status;
}
