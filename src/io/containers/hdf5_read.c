#include "io/containers/hdf5_state.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

static void refuse(irf_hdf5 *file, const char *what, const char *problem)
{
    if (irf_hdf5_usable(file))
        irf_set_error(&file->failure, IRF_INVALID, "%s: %s %s", file->name, what, problem);
}

static hid_t open_on_disk(const char *path)
{
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
#if H5_VERSION_GE(1, 10, 7) && !(H5_VERS_MINOR == 12 && H5_VERS_RELEASE == 0)
    /* Many cluster file systems have no locks. */
    (void)H5Pset_file_locking(access, true, true);
#endif
    const hid_t id = H5Fopen(path, H5F_ACC_RDONLY, access);
    irf_hdf5_drop(access);
    return id;
}

irf_hdf5 *irf_hdf5_open_input(irf_input *input)
{
    irf_hdf5 *file = irf_hdf5_new(input->name);
    if (!irf_hdf5_usable(file))
        return file;
    if (input->is_file)
        file->id = open_on_disk(input->name);
    else if (irf_input_load(input, &file->failure) == IRF_OK)
        file->id = irf_hdf5_in_memory(file, input->bytes, input->size, H5P_DEFAULT);
    if (file->id < 0)
        refuse(file, "HDF5",
               "cannot open it: it is truncated, damaged, not HDF5, or still open for writing");
    if (irf_hdf5_has(file, "/", "format_version")) {
        const int64_t version = irf_hdf5_get_integer(file, "/", "format_version");
        if (version > IRF_NEWEST_FORMAT_VERSION)
            irf_set_error(&file->failure, IRF_INVALID, IRF_NEWER_FORMAT, file->name,
                          (double)version);
    }
    return file;
}

irf_hdf5 *irf_hdf5_open(const char *path)
{
    irf_input input;
    irf_error failure;
    const bool opened = irf_input_open(&input, path, &failure) == IRF_OK;
    irf_hdf5 *file = opened ? irf_hdf5_open_input(&input) : irf_hdf5_new(path);
    if (file && !opened)
        file->failure = failure;
    irf_input_close(&input);
    return file;
}

bool irf_hdf5_has(irf_hdf5 *file, const char *object, const char *name)
{
    if (!irf_hdf5_usable(file))
        return false;
    if (name)
        return H5Aexists_by_name(file->id, object, name, H5P_DEFAULT) > 0;
    return strcmp(object, "/") == 0 || H5Lexists(file->id, object, H5P_DEFAULT) > 0;
}

static bool has_float_member(hid_t compound, const char *name)
{
    const int member = H5Tget_member_index(compound, name);
    return member >= 0 && H5Tget_member_class(compound, (unsigned)member) == H5T_FLOAT;
}

/* h5py stores a mask of booleans as an enumeration. */
static bool classify(hid_t stored, irf_hdf5_type *type)
{
    const H5T_class_t kind = H5Tget_class(stored);
    *type = kind == H5T_FLOAT                         ? IRF_HDF5_REAL
            : kind == H5T_INTEGER || kind == H5T_ENUM ? IRF_HDF5_INTEGER
                                                      : IRF_HDF5_COMPLEX;
    return *type != IRF_HDF5_COMPLEX ||
           (kind == H5T_COMPOUND && H5Tget_nmembers(stored) == 2 && has_float_member(stored, "r") &&
            has_float_member(stored, "i"));
}

/* HDF5 reads what was never written as zeros, which would pass for data. */
static bool is_unwritten(hid_t dataset, hid_t space, int rank, const hsize_t extents[2])
{
    const hid_t creation = H5Dget_create_plist(dataset);
    const H5D_layout_t layout = H5Pget_layout(creation);
    bool unwritten = layout == H5D_CONTIGUOUS && H5Dget_storage_size(dataset) == 0;
    hsize_t chunk[2] = {1, 1}, written = 0;
    if (layout == H5D_CHUNKED && H5Pget_chunk(creation, rank, chunk) == rank && chunk[0] &&
        chunk[1] && H5Dget_num_chunks(dataset, space, &written) >= 0)
        unwritten = (double)written < ceil((double)extents[0] / (double)chunk[0]) *
                                          ceil((double)extents[1] / (double)chunk[1]);
    irf_hdf5_drop(creation);
    return unwritten && extents[0] > 0;
}

irf_hdf5_shape irf_hdf5_get_shape(irf_hdf5 *file, const char *path)
{
    irf_hdf5_shape shape = {0};
    if (!irf_hdf5_usable(file))
        return shape;
    const hid_t dataset = H5Dopen2(file->id, path, H5P_DEFAULT);
    const hid_t stored = H5Dget_type(dataset), space = H5Dget_space(dataset);
    const int rank = H5Sget_simple_extent_ndims(space);
    hsize_t extents[2] = {0, 1};
    irf_hdf5_type type;
    if (dataset < 0)
        refuse(file, path, "is missing, or is not a dataset");
    else if (!classify(stored, &type))
        refuse(file, path, "has the wrong type: it must hold numbers (complex ones as r and i)");
    else if (rank < 1 || rank > 2 || H5Sget_simple_extent_dims(space, extents, NULL) < 0 ||
             extents[1] == 0)
        refuse(file, path, "has the wrong shape: it must be a vector or a matrix");
    else if (is_unwritten(dataset, space, rank, extents))
        refuse(file, path, "claims a shape that its data does not fill: it was not fully written");
    else
        shape = (irf_hdf5_shape){type, extents[0], rank == 2 ? extents[1] : 0};
    irf_hdf5_drop(space);
    irf_hdf5_drop(stored);
    irf_hdf5_drop(dataset);
    return shape;
}

static void *allocate_dataset(irf_hdf5 *file, const char *path, irf_hdf5_shape shape, size_t size)
{
    const size_t columns = shape.columns ? shape.columns : 1;
    const double bytes = (double)shape.rows * (double)columns * (double)size;
    if (bytes > irf_memory_available()) {
        irf_set_error(&file->failure, IRF_TOO_LARGE,
                      "%s: %s is %zu x %zu and needs %.3g GB, more memory than there is",
                      file->name, path, shape.rows, columns, bytes / 1e9);
        return NULL;
    }
    void *data = irf_allocate_uncleared(shape.rows * columns, size);
    if (!data)
        (void)irf_out_of_memory(&file->failure);
    return data;
}

void *irf_hdf5_get(irf_hdf5 *file, const char *path, irf_hdf5_type type, irf_hdf5_shape *shape)
{
    const irf_hdf5_shape found = irf_hdf5_get_shape(file, path);
    if (shape)
        *shape = (irf_hdf5_shape){0};
    if ((found.type == IRF_HDF5_COMPLEX) != (type == IRF_HDF5_COMPLEX))
        refuse(file, path,
               type == IRF_HDF5_COMPLEX ? "has the wrong type: it must be complex"
                                        : "has the wrong type: it must be real");
    if (!irf_hdf5_usable(file))
        return NULL;
    const hid_t wanted = irf_hdf5_memory_type(file, type);
    void *data = allocate_dataset(file, path, found, H5Tget_size(wanted));
    const hid_t dataset = H5Dopen2(file->id, path, H5P_DEFAULT);
    if (data && H5Dread(dataset, wanted, H5S_ALL, H5S_ALL, H5P_DEFAULT, data) < 0) {
        refuse(file, path,
               "cannot be read: it is damaged, or compressed by a filter other than gzip");
        irf_release(data);
        data = NULL;
    }
    irf_hdf5_drop(dataset);
    if (data && shape)
        *shape = found;
    return data;
}

/* Invalid, and a failure of the file, unless it exists and holds one item. */
static hid_t open_attribute(irf_hdf5 *file, const char *object, const char *name)
{
    if (!irf_hdf5_usable(file))
        return H5I_INVALID_HID;
    const hid_t attribute = H5Aopen_by_name(file->id, object, name, H5P_DEFAULT, H5P_DEFAULT);
    const hid_t space = H5Aget_space(attribute);
    const bool single = attribute >= 0 && H5Sget_simple_extent_npoints(space) == 1;
    irf_hdf5_drop(space);
    if (single)
        return attribute;
    refuse(file, name, "is missing, or is not an attribute with one value");
    irf_hdf5_drop(attribute);
    return H5I_INVALID_HID;
}

static bool get_number(irf_hdf5 *file, const char *object, const char *name, hid_t type,
                       void *value)
{
    const hid_t attribute = open_attribute(file, object, name);
    const bool read = attribute >= 0 && H5Aread(attribute, type, value) >= 0;
    if (!read)
        refuse(file, name, "has the wrong type: the attribute must be a number");
    irf_hdf5_drop(attribute);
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

static bool read_text(hid_t attribute, hid_t type, char *text, size_t capacity)
{
    if (H5Tget_class(type) != H5T_STRING)
        return false;
    if (H5Tis_variable_str(type) <= 0)
        return H5Tset_size(type, capacity) >= 0 && H5Tset_strpad(type, H5T_STR_NULLTERM) >= 0 &&
               H5Aread(attribute, type, text) >= 0;
    char *stored = NULL;
    if (H5Aread(attribute, type, &stored) < 0)
        return false;
    (void)snprintf(text, capacity, "%s", stored ? stored : "");
    (void)H5free_memory(stored);
    return true;
}

void irf_hdf5_get_text(irf_hdf5 *file, const char *object, const char *name, char *text,
                       size_t capacity)
{
    text[0] = '\0';
    const hid_t attribute = open_attribute(file, object, name);
    if (attribute < 0)
        return;
    const hid_t stored = H5Aget_type(attribute), type = H5Tcopy(stored);
    if (!read_text(attribute, type, text, capacity))
        refuse(file, name, "has the wrong type: the attribute must be text");
    irf_hdf5_drop(type);
    irf_hdf5_drop(stored);
    irf_hdf5_drop(attribute);
}
