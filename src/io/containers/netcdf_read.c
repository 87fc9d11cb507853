#include "io/containers/netcdf_file.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/containers/hdf5_signals.h"
#include "io/containers/netcdf_classic.h"
#include "io/containers/packing.h"
#include "io/stream/span.h"

#include <math.h>
#include <netcdf.h>
#include <netcdf_mem.h>
#include <string.h>

static bool usable(const irf_netcdf *file)
{
    return file->failure.status == IRF_OK;
}

static bool check(irf_netcdf *file, int code)
{
    if (code == NC_ENOMEM && usable(file))
        (void)irf_out_of_memory(&file->failure);
    else if (code == NC_EFILTER || code == NC_ENOFILTER)
        irf_set_error(&file->failure, IRF_INVALID,
                      "%s is compressed by a filter that this netCDF library lacks; save it again "
                      "with zlib, or with no compression",
                      file->name);
    else if (code != NC_NOERR && usable(file))
        irf_set_error(&file->failure, IRF_INVALID, "%s is truncated, damaged or not netCDF (%s)",
                      file->name, nc_strerror(code));
    return usable(file);
}

irf_status irf_is_netcdf_4(const irf_input *input, bool *found, irf_error *error)
{
    *found = false;
    if (!irf_is_hdf5(input) || !(input->is_file || input->complete))
        return IRF_OK;
    irf_input view = *input;
    irf_hdf5 *file = irf_hdf5_open_input(&view);
    *found = irf_hdf5_is_netcdf(file);
    return irf_hdf5_finish(file, IRF_OK, error);
}

static void list_variables(irf_netcdf *file, int group)
{
    int count = 0;
    if (!check(file, nc_inq_nvars(group, &count)) || count == 0)
        return;
    const size_t known = (size_t)file->variable_count;
    irf_netcdf_place *places =
        irf_reallocate(file->places, known, known + (size_t)count, sizeof *places);
    if (!places) {
        (void)check(file, NC_ENOMEM);
        return;
    }
    file->places = places;
    for (int id = 0; id < count; id++)
        places[file->variable_count++] = (irf_netcdf_place){group, id};
}

static void list_groups(irf_netcdf *file, int group, int depth)
{
    enum { MAX_DEPTH = 16 };
    int count = 0;
    list_variables(file, group);
    if (depth == MAX_DEPTH || !check(file, nc_inq_grps(group, &count, NULL)) || count == 0)
        return;
    int *children = irf_allocate((size_t)count, sizeof *children);
    (void)check(file, children ? nc_inq_grps(group, NULL, children) : NC_ENOMEM);
    for (int i = 0; children && i < count && usable(file); i++)
        list_groups(file, children[i], depth + 1);
    irf_release(children);
}

static irf_netcdf_place place_of(const irf_netcdf *file, int variable)
{
    return variable >= 0 && variable < file->variable_count
               ? file->places[variable]
               : (irf_netcdf_place){file->id, variable};
}

/* The library reads a classic header in blocks, and fails if one of them passes the end. */
static void open_bytes(irf_netcdf *file, const irf_input *input)
{
    enum { BLOCK = 4096 };
    size_t size = input->size, header_size = 0;
    if (irf_is_classic_netcdf(input)) {
        if (irf_check_classic_netcdf(input, &header_size, &file->failure) != IRF_OK)
            return;
    } else if (!irf_is_hdf5(input)) {
        (void)check(file, NC_ENOTNC);
        return;
    }
    if (size < 2 * header_size + BLOCK) {
        size = 2 * header_size + BLOCK;
        if (!check(file, (file->padded = irf_allocate(size, 1)) ? NC_NOERR : NC_ENOMEM))
            return;
        memcpy(file->padded, input->bytes, input->size);
    }
    void *bytes = file->padded ? file->padded : (void *)input->bytes;
    file->is_open = check(file, nc_open_mem("input", NC_NOWRITE, size, bytes, &file->id));
    if (file->is_open)
        list_groups(file, file->id, 0);
}

irf_status irf_netcdf_open(irf_netcdf *file, irf_input *input, irf_error *error)
{
    *file = (irf_netcdf){.name = input->name};
    if (irf_input_load(input, &file->failure) == IRF_OK)
        open_bytes(file, input);
    return irf_netcdf_status(file, error);
}

irf_status irf_netcdf_peek(irf_netcdf *file, const irf_input *input, irf_error *error)
{
    *file = (irf_netcdf){.name = input->name};
    if (input->complete || !input->is_file)
        open_bytes(file, input);
    else if (irf_input_open(&file->own_input, input->name, &file->failure) == IRF_OK &&
             irf_input_load(&file->own_input, &file->failure) == IRF_OK)
        open_bytes(file, &file->own_input);
    return irf_netcdf_status(file, error);
}

irf_status irf_netcdf_status(const irf_netcdf *file, irf_error *error)
{
    if (error && !usable(file))
        *error = file->failure;
    return file->failure.status;
}

irf_status irf_netcdf_finish(irf_netcdf *file, irf_status status, irf_error *error)
{
    if (file->is_open)
        (void)nc_close(file->id);
    file->is_open = false;
    irf_input_close(&file->own_input);
    irf_release(file->padded);
    irf_release(file->places);
    file->padded = file->places = NULL;
    file->variable_count = 0;
    return usable(file) ? status : irf_netcdf_status(file, error);
}

int irf_netcdf_find_near(irf_netcdf *file, int near, const char *name)
{
    int group = place_of(file, near).group, id = IRF_NETCDF_NONE;
    while (usable(file) && nc_inq_varid(group, name, &id) != NC_NOERR)
        if (group == file->id || nc_inq_grp_parent(group, &group) != NC_NOERR)
            return IRF_NETCDF_NONE;
    for (int variable = 0; usable(file) && variable < file->variable_count; variable++)
        if (file->places[variable].group == group && file->places[variable].id == id)
            return variable;
    return IRF_NETCDF_NONE;
}

int irf_netcdf_find(irf_netcdf *file, const char *name)
{
    return irf_netcdf_find_near(file, IRF_NETCDF_GLOBAL, name);
}

irf_name irf_netcdf_path(irf_netcdf *file, int variable)
{
    irf_name path = irf_netcdf_describe(file, variable).name;
    char name[NC_MAX_NAME + 1], longer[sizeof name + sizeof path];
    int group = place_of(file, variable).group;
    while (usable(file) && group != file->id && check(file, nc_inq_grpname(group, name)) &&
           check(file, nc_inq_grp_parent(group, &group)) &&
           snprintf(longer, sizeof longer, "%s/%s", name, path.text) < (int)sizeof path)
        path = irf_make_name(longer, strlen(longer));
    return path;
}

static bool is_numeric(nc_type type)
{
    return type >= NC_BYTE && type <= NC_UINT64 && type != NC_CHAR;
}

irf_netcdf_variable irf_netcdf_describe(irf_netcdf *file, int variable)
{
    const irf_netcdf_place at = place_of(file, variable);
    char name[NC_MAX_NAME + 1] = "";
    nc_type type;
    int rank;
    if (variable < 0 || !usable(file) ||
        !check(file, nc_inq_var(at.group, at.id, name, &type, &rank, NULL, NULL)))
        return (irf_netcdf_variable){.id = IRF_NETCDF_NONE};
    irf_netcdf_variable found = {
        .name = irf_make_name(name, strlen(name)), .id = variable, .group = at.group};
    if (rank > IRF_NETCDF_MAX_RANK ||
        !check(file, nc_inq_vardimid(at.group, at.id, found.dimensions)))
        return found;
    found.rank = rank;
    found.holds_numbers = is_numeric(type);
    found.is_single = type == NC_FLOAT;
    for (int k = 0; k < rank; k++)
        (void)check(file, nc_inq_dimlen(at.group, found.dimensions[k], &found.lengths[k]));
    return found;
}

irf_name irf_netcdf_dimension_name(irf_netcdf *file, int dimension)
{
    char name[NC_MAX_NAME + 1] = "";
    if (usable(file))
        (void)check(file, nc_inq_dimname(file->id, dimension, name));
    return irf_make_name(name, strlen(name));
}

static bool find_attribute(irf_netcdf *file, int variable, const char *name, nc_type *type,
                           size_t *count)
{
    const irf_netcdf_place at = place_of(file, variable);
    return usable(file) && variable != IRF_NETCDF_NONE &&
           nc_inq_att(at.group, at.id, name, type, count) == NC_NOERR;
}

void irf_netcdf_long_text(irf_netcdf *file, int variable, const char *name, char *text,
                          size_t capacity)
{
    nc_type type;
    size_t count;
    text[0] = '\0';
    if (!find_attribute(file, variable, name, &type, &count))
        return;
    const irf_netcdf_place at = place_of(file, variable);
    char *stored = NULL;
    if (type == NC_STRING && count == 1) {
        if (check(file, nc_get_att_string(at.group, at.id, name, &stored)))
            (void)snprintf(text, capacity, "%s", stored ? stored : "");
        (void)nc_free_string(1, &stored);
    } else if (type == NC_CHAR) {
        stored = irf_allocate(count + 1, 1);
        if (check(file, stored ? nc_get_att_text(at.group, at.id, name, stored) : NC_ENOMEM))
            (void)snprintf(text, capacity, "%s", stored ? stored : "");
        irf_release(stored);
    }
}

irf_name irf_netcdf_text(irf_netcdf *file, int variable, const char *name)
{
    char text[2 * sizeof(irf_name)];
    irf_netcdf_long_text(file, variable, name, text, sizeof text);
    return irf_span_name(irf_trim(irf_span_of(text)));
}

typedef struct attribute_owner {
    irf_netcdf *file;
    int variable;
} attribute_owner;

static irf_attribute get_attribute(const void *owner, const char *name)
{
    irf_netcdf *file = ((const attribute_owner *)owner)->file;
    const int variable = ((const attribute_owner *)owner)->variable;
    nc_type type;
    size_t count;
    if (!find_attribute(file, variable, name, &type, &count))
        return (irf_attribute){0};
    if (type == NC_CHAR || (type == NC_STRING && count == 1))
        return irf_attribute_from_text(irf_netcdf_text(file, variable, name).text);
    const irf_netcdf_place at = place_of(file, variable);
    irf_attribute attribute = {.exists = true,
                               .is_floating = type == NC_FLOAT || type == NC_DOUBLE};
    if (is_numeric(type) && count <= IRF_MAX_ATTRIBUTE_NUMBERS &&
        check(file, nc_get_att_double(at.group, at.id, name, attribute.numbers)))
        attribute.count = count;
    return attribute;
}

double irf_netcdf_number(irf_netcdf *file, int variable, const char *name)
{
    const irf_attribute attribute = get_attribute(&(attribute_owner){file, variable}, name);
    return attribute.count == 1 ? attribute.numbers[0] : NAN;
}

/* Classic files keep a list of strings as a matrix of characters. */
irf_name irf_netcdf_label(irf_netcdf *file, const irf_netcdf_variable *variable, size_t index)
{
    const irf_netcdf_place at = place_of(file, variable->id);
    char text[sizeof(irf_name)] = "";
    nc_type type = NC_NAT;
    if (usable(file) && variable->rank > 0)
        (void)check(file, nc_inq_vartype(at.group, at.id, &type));
    if (type == NC_STRING && variable->rank == 1) {
        char *stored = NULL;
        if (check(file, nc_get_var1_string(at.group, at.id, &index, &stored)) && stored)
            (void)snprintf(text, sizeof text, "%s", stored);
        (void)nc_free_string(1, &stored);
    } else if (type == NC_CHAR && variable->rank == 2) {
        const size_t width = variable->lengths[1], starts[] = {index, 0};
        const size_t counts[] = {1, width < sizeof text ? width : sizeof text - 1};
        (void)check(file, nc_get_vara_text(at.group, at.id, starts, counts, text));
    }
    return irf_span_name(irf_trim(irf_span_of(text)));
}

void irf_netcdf_read(irf_netcdf *file, const irf_netcdf_variable *variable, const size_t *starts,
                     const size_t *counts, double *values)
{
    const irf_netcdf_place at = place_of(file, variable->id);
    irf_stored_array array = {.file_name = file->name,
                              .name = variable->name.text,
                              .get_attribute = get_attribute,
                              .owner = &(attribute_owner){file, variable->id}};
    nc_type type;
    if (!usable(file) || !check(file, nc_inq_vartype(at.group, at.id, &type)) ||
        !check(file, nc_inq_type(at.group, type, NULL, &array.item_size)))
        return;
    array.is_floating = type == NC_FLOAT || type == NC_DOUBLE;
    array.unwritten = irf_netcdf_default_fill(array.item_size, array.is_floating,
                                              type < NC_UBYTE || type == NC_INT64);
    irf_packing packing;
    if (irf_read_packing(&array, &packing, &file->failure) != IRF_OK || !usable(file))
        return;
    /* An infinite float counts as out of a double's range, but arrives as it is. */
    const int code = nc_get_vara_double(at.group, at.id, starts, counts, values);
    size_t count = 1;
    for (int k = 0; k < variable->rank; k++)
        count *= counts[k];
    if (check(file, code == NC_ERANGE ? NC_NOERR : code))
        irf_unpack(&packing, values, count, 1);
}

double *irf_netcdf_get(irf_netcdf *file, const irf_netcdf_variable *variable)
{
    double count = 1;
    for (int k = 0; k < variable->rank; k++)
        count *= (double)variable->lengths[k];
    if (!variable->holds_numbers && usable(file))
        irf_set_error(&file->failure, IRF_INVALID, "%s: the variable %s holds no numbers",
                      file->name, variable->name.text);
    if (!usable(file) || irf_check_memory(file->name, count, &file->failure) != IRF_OK)
        return NULL;
    double *values = irf_allocate_uncleared((size_t)count, sizeof *values);
    if (check(file, values ? NC_NOERR : NC_ENOMEM))
        irf_netcdf_read(file, variable, (const size_t[IRF_NETCDF_MAX_RANK]){0}, variable->lengths,
                        values);
    if (usable(file))
        return values;
    irf_release(values);
    return NULL;
}
