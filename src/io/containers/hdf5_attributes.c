/* Reading the attributes of HDF5 objects. */
#include "io/containers/hdf5_state.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

typedef struct attribute {
    hid_t id, type;
    H5T_class_t kind;
    size_t count;
} attribute;

/* Its `id` is invalid if there is none. */
static attribute open_attribute(irf_hdf5 *file, const char *object, const char *name)
{
    attribute found = {H5I_INVALID_HID, H5I_INVALID_HID, H5T_NO_CLASS, 0};
    if (!irf_hdf5_has(file, object, name))
        return found;
    found.id = H5Aopen_by_name(file->id, object, name, H5P_DEFAULT, H5P_DEFAULT);
    found.type = H5Aget_type(found.id);
    found.kind = H5Tget_class(found.type);
    const hid_t space = H5Aget_space(found.id);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    found.count = count > 0 ? (size_t)count : 0;
    irf_hdf5_drop(space);
    return found;
}

static void close_attribute(attribute found)
{
    irf_hdf5_drop(found.type);
    irf_hdf5_drop(found.id);
}

static bool get_number(irf_hdf5 *file, const char *object, const char *name, hid_t type,
                       void *value)
{
    const attribute found = open_attribute(file, object, name);
    const bool read = found.count == 1 && H5Aread(found.id, type, value) >= 0;
    if (found.count != 1)
        irf_hdf5_refuse(file, name, "is missing, or is not an attribute with one value");
    else if (!read)
        irf_hdf5_refuse(file, name, "has the wrong type: the attribute must be a number");
    close_attribute(found);
    return read;
}

int64_t irf_hdf5_get_integer(irf_hdf5 *file, const char *object, const char *name)
{
    int64_t value;
    return get_number(file, object, name, H5T_NATIVE_INT64, &value) ? value : 0;
}

double irf_hdf5_get_real(irf_hdf5 *file, const char *object, const char *name)
{
    double value;
    return get_number(file, object, name, H5T_NATIVE_DOUBLE, &value) ? value : NAN;
}

/* Each string of a list is cut to the length of a name, so that all of them fit. */
static void join(const attribute *found, const char *items, size_t size, bool are_pointers,
                 char *text, size_t capacity)
{
    const size_t longest = found->count > 1 ? sizeof(irf_name) - 1 : capacity;
    for (size_t i = 0, used = 0; i < found->count && used < capacity; i++) {
        const char *item = are_pointers ? ((char *const *)items)[i] : items + i * size;
        size_t length = item ? strnlen(item, are_pointers || longest < size ? longest : size) : 0;
        while (!are_pointers && length > 0 && item[length - 1] == ' ')
            length--;
        const irf_name name = irf_make_name(item, length);
        used +=
            (size_t)(found->count > 1
                         ? snprintf(text + used, capacity - used, "%s%s", i ? "\n" : "", name.text)
                         : snprintf(text, capacity, "%.*s", (int)length, item ? item : ""));
    }
}

static bool read_text(irf_hdf5 *file, const attribute *found, char *text, size_t capacity)
{
    const bool are_pointers = H5Tis_variable_str(found->type) > 0;
    const size_t size = are_pointers ? sizeof(char *) : H5Tget_size(found->type);
    char *items = irf_allocate(found->count, size);
    if (!items) {
        (void)irf_out_of_memory(&file->failure);
        return false;
    }
    const bool read = found->count == 0 || H5Aread(found->id, found->type, items) >= 0;
    if (read)
        join(found, items, size, are_pointers, text, capacity);
    for (size_t i = 0; read && are_pointers && i < found->count; i++)
        (void)H5free_memory(((char **)items)[i]);
    irf_release(items);
    return read;
}

void irf_hdf5_get_text(irf_hdf5 *file, const char *object, const char *name, char *text,
                       size_t capacity)
{
    text[0] = '\0';
    const attribute found = open_attribute(file, object, name);
    if (found.id < 0)
        irf_hdf5_refuse(file, name, "is missing, or is not an attribute");
    else if (found.kind != H5T_STRING || !read_text(file, &found, text, capacity))
        irf_hdf5_refuse(file, name, "has the wrong type: the attribute must be text");
    close_attribute(found);
}

irf_name irf_hdf5_get_word(irf_hdf5 *file, const char *object, const char *name)
{
    char text[sizeof(irf_name)] = "";
    const attribute found = open_attribute(file, object, name);
    if (found.kind == H5T_STRING)
        (void)read_text(file, &found, text, sizeof text);
    close_attribute(found);
    return irf_make_name(text, strlen(text));
}

typedef struct attribute_owner {
    irf_hdf5 *file;
    const char *path;
} attribute_owner;

static irf_attribute get_numbers(const void *context, const char *name)
{
    const attribute_owner *owner = context;
    const attribute found = open_attribute(owner->file, owner->path, name);
    irf_attribute result = {.exists = found.id >= 0, .is_floating = found.kind == H5T_FLOAT};
    if (found.kind == H5T_STRING)
        result = irf_attribute_from_text(irf_hdf5_get_word(owner->file, owner->path, name).text);
    else if (result.exists && found.count <= IRF_MAX_ATTRIBUTE_NUMBERS &&
             H5Aread(found.id, H5T_NATIVE_DOUBLE, result.numbers) >= 0)
        result.count = found.count;
    close_attribute(found);
    return result;
}

/* netCDF-4 records its default fill value as HDF5's, and in no attribute. Any other value there is
 * only what the writer began with, and is often a true one, such as 0. */
static double netcdf_fill(hid_t dataset, hid_t type, const irf_stored_array *array)
{
    const hid_t creation = H5Dget_create_plist(dataset);
    const double usual = irf_netcdf_default_fill(array->item_size, array->is_floating,
                                                 H5Tget_sign(type) != H5T_SGN_NONE);
    double fill = NAN;
    const bool is_usual =
        H5Pget_fill_value(creation, H5T_NATIVE_DOUBLE, &fill) >= 0 && fill == usual;
    irf_hdf5_drop(creation);
    return is_usual || array->is_floating ? usual : NAN;
}

irf_packing irf_hdf5_get_packing(irf_hdf5 *file, const char *path)
{
    irf_packing packing = {0};
    if (!irf_hdf5_usable(file))
        return packing;
    const hid_t dataset = H5Dopen2(file->id, path, H5P_DEFAULT), stored = H5Dget_type(dataset);
    const bool is_complex = H5Tget_class(stored) == H5T_COMPOUND;
    irf_stored_array array = {.file_name = file->name,
                              .name = path,
                              .item_size = H5Tget_size(stored) / (is_complex ? 2 : 1),
                              .is_floating = is_complex || H5Tget_class(stored) == H5T_FLOAT,
                              .get_attribute = get_numbers,
                              .owner = &(attribute_owner){file, path}};
    array.unwritten = netcdf_fill(dataset, stored, &array);
    irf_hdf5_drop(stored);
    irf_hdf5_drop(dataset);
    irf_error failure;
    if (irf_read_packing(&array, &packing, &failure) != IRF_OK && irf_hdf5_usable(file))
        file->failure = failure;
    return packing;
}

/* Ours is a single number. Samples are often written by other programs, which may have versions of
 * their own, so there it counts only beside our signature. */
double irf_hdf5_version(irf_hdf5 *file)
{
    const attribute found = open_attribute(file, "/", "format_version");
    const hid_t space = H5Aget_space(found.id);
    bool is_ours = H5Sget_simple_extent_type(space) == H5S_SCALAR &&
                   (found.kind == H5T_INTEGER || found.kind == H5T_FLOAT);
    irf_hdf5_drop(space);
    close_attribute(found);
    if (irf_hdf5_has(file, "/theta", NULL) || irf_hdf5_has(file, "/values", NULL))
        is_ours &= strcmp(irf_hdf5_get_word(file, "/", IRF_HDF5_SIGNATURE).text, "irf") == 0;
    return is_ours ? irf_hdf5_get_real(file, "/", "format_version") : NAN;
}
