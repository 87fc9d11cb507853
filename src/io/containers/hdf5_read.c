/* Opening HDF5 files, and reading their datasets. */
#include "io/containers/hdf5_state.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "io/stream/span.h"

#include <string.h>

/* A user block, as in MATLAB's files, puts the signature at a power of two from 512 up. */
bool irf_is_hdf5(const irf_input *input)
{
    for (size_t at = 0; at + 8 <= input->size; at = at ? 2 * at : 512)
        if (memcmp(input->bytes + at, "\x89HDF\r\n\x1A\n", 8) == 0)
            return true;
    return false;
}

static herr_t find_version_error(unsigned depth, const H5E_error2_t *entry, void *found)
{
    (void)depth;
    *(bool *)found |= entry->desc && strstr(entry->desc, "version");
    return 0;
}

/* Call it straight after the call that failed, while HDF5 still knows why. */
static void refuse_if_newer(irf_hdf5 *file, const char *what)
{
    bool is_newer = false;
    (void)H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, find_version_error, &is_newer);
    if (is_newer)
        irf_hdf5_refuse(file, what,
                        "was written by a newer HDF5 library than this irf has (" H5_VERS_INFO
                        "), or is damaged; save it in the default file format, as h5py does with "
                        "libver='earliest'");
}

irf_hdf5 *irf_hdf5_open_input(irf_input *input)
{
    irf_hdf5 *file = irf_hdf5_new(input->name);
    if (!irf_hdf5_usable(file))
        return file;
    file->is_in_memory = !input->is_file;
    if (input->is_file)
        file->id = irf_hdf5_on_disk(input->name);
    else if (irf_input_load(input, &file->failure) == IRF_OK)
        file->id = irf_hdf5_in_memory(file, input->bytes, input->size, H5P_DEFAULT);
    if (file->id < 0) {
        refuse_if_newer(file, "the file");
        irf_hdf5_refuse(
            file, "HDF5",
            "cannot open it: it is truncated, damaged, not HDF5, or still open for writing");
        return file;
    }
    const double version = irf_hdf5_version(file);
    if (version > IRF_NEWEST_FORMAT_VERSION)
        irf_set_error(&file->failure, IRF_INVALID, IRF_NEWER_FORMAT, file->name, version);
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

static herr_t has_dimensions(hid_t group, const char *name, const H5L_info_t *link, void *context)
{
    (void)context;
    return link->type == H5L_TYPE_HARD &&
           H5Aexists_by_name(group, name, "DIMENSION_LIST", H5P_DEFAULT) > 0;
}

/* Only netCDF since 4.4.1 signs its files. */
bool irf_hdf5_is_netcdf(irf_hdf5 *file)
{
    return irf_hdf5_has(file, "/", "_NCProperties") ||
           (irf_hdf5_usable(file) &&
            H5Literate(file->id, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, has_dimensions, NULL) > 0);
}

/* In memory, with the stored type's own names for the parts; invalid if that is no complex type. */
static hid_t complex_type(hid_t stored)
{
    static const char *const names[] = {"r re real ", "i im imag imaginary "};
    if (H5Tget_class(stored) != H5T_COMPOUND || H5Tget_nmembers(stored) != 2)
        return H5I_INVALID_HID;
    const hid_t type = H5Tcreate(H5T_COMPOUND, sizeof(irf_complex));
    for (unsigned member = 0; member < 2; member++) {
        char *name = H5Tget_member_name(stored, member);
        for (size_t part = 0; name && part < 2; part++)
            if (H5Tget_member_class(stored, member) == H5T_FLOAT &&
                irf_is_one_of(irf_span_of(name), names[part]))
                (void)H5Tinsert(type, name, part * sizeof(double), H5T_NATIVE_DOUBLE);
        (void)H5free_memory(name);
    }
    if (H5Tget_nmembers(type) == 2)
        return type;
    irf_hdf5_drop(type);
    return H5I_INVALID_HID;
}

/* h5py stores a mask of booleans as an enumeration. */
static bool classify(hid_t stored, irf_hdf5_type *type)
{
    const H5T_class_t kind = H5Tget_class(stored);
    *type = kind == H5T_FLOAT                         ? IRF_HDF5_REAL
            : kind == H5T_INTEGER || kind == H5T_ENUM ? IRF_HDF5_INTEGER
                                                      : IRF_HDF5_COMPLEX;
    const hid_t pair = complex_type(stored);
    irf_hdf5_drop(pair);
    return *type != IRF_HDF5_COMPLEX || pair >= 0;
}

static void refuse_link(irf_hdf5 *file, const char *path, size_t size)
{
    char link[2 * PATH_MAX] = "", problem[sizeof file->failure.message];
    const char *name = "another file", *object = "";
    if (size < sizeof link && H5Lget_val(file->id, path, link, size, H5P_DEFAULT) >= 0)
        (void)H5Lunpack_elink_val(link, size, NULL, &name, &object);
    (void)snprintf(problem, sizeof problem,
                   "is a link to %.100s in %.200s, which is missing or unreadable; put that file "
                   "beside this one",
                   object, name);
    irf_hdf5_refuse(file, path, file->is_in_memory ? IRF_HDF5_NEEDS_A_NAME : problem);
}

static hid_t open_dataset(irf_hdf5 *file, const char *path)
{
    H5L_info_t link = {.type = H5L_TYPE_ERROR};
    (void)H5Lget_info(file->id, path, &link, H5P_DEFAULT);
    const bool is_external = link.type == H5L_TYPE_EXTERNAL;
    /* From memory, HDF5 would look for the other file in the same bytes. */
    const hid_t dataset =
        is_external && file->is_in_memory ? H5I_INVALID_HID : H5Dopen2(file->id, path, H5P_DEFAULT);
    if (dataset >= 0)
        return dataset;
    refuse_if_newer(file, path);
    if (is_external)
        refuse_link(file, path, link.u.val_size);
    irf_hdf5_refuse(file, path, "is missing, or is not a dataset");
    return dataset;
}

irf_hdf5_shape irf_hdf5_get_shape(irf_hdf5 *file, const char *path)
{
    if (!irf_hdf5_usable(file))
        return (irf_hdf5_shape){0};
    const hid_t dataset = open_dataset(file, path);
    const hid_t stored = H5Dget_type(dataset), space = H5Dget_space(dataset);
    const int rank = H5Sget_simple_extent_ndims(space);
    hsize_t extents[2] = {0, 1};
    irf_hdf5_type type;
    if (!classify(stored, &type))
        irf_hdf5_refuse(
            file, path,
            "has the wrong type: it must hold numbers (complex ones as r and i, or real "
            "and imag)");
    else if (rank < 1 || rank > 2 || H5Sget_simple_extent_dims(space, extents, NULL) < 0 ||
             extents[1] == 0)
        irf_hdf5_refuse(file, path, "has the wrong shape: it must be a vector or a matrix");
    else
        irf_hdf5_check_sources(file, path, dataset);
    irf_hdf5_drop(space);
    irf_hdf5_drop(stored);
    irf_hdf5_drop(dataset);
    return irf_hdf5_usable(file) ? (irf_hdf5_shape){type, extents[0], rank == 2 ? extents[1] : 0}
                                 : (irf_hdf5_shape){0};
}

static void *allocate_block(irf_hdf5 *file, const char *path, const hsize_t counts[2], size_t size)
{
    const double bytes = (double)counts[0] * (double)counts[1] * (double)size;
    if (bytes > irf_memory_available()) {
        irf_set_error(&file->failure, IRF_TOO_LARGE,
                      "%s: %s is %zu x %zu and needs %.3g GB, more memory than there is",
                      file->name, path, (size_t)counts[0], (size_t)counts[1], bytes / 1e9);
        return NULL;
    }
    void *data = irf_allocate_uncleared(counts[0] * counts[1], size);
    if (!data)
        (void)irf_out_of_memory(&file->failure);
    return data;
}

static bool read_block(hid_t dataset, hid_t type, const hsize_t starts[2], const hsize_t counts[2],
                       void *data)
{
    const hid_t stored = H5Dget_space(dataset);
    const hid_t wanted = H5Screate_simple(H5Sget_simple_extent_ndims(stored), counts, NULL);
    const bool read =
        H5Sselect_hyperslab(stored, H5S_SELECT_SET, starts, NULL, counts, NULL) >= 0 &&
        H5Dread(dataset, type, wanted, stored, H5P_DEFAULT, data) >= 0;
    irf_hdf5_drop(wanted);
    irf_hdf5_drop(stored);
    return read;
}

void *irf_hdf5_get_block(irf_hdf5 *file, const char *path, irf_hdf5_shape block, size_t first_row,
                         size_t first_column)
{
    if (!irf_hdf5_usable(file))
        return NULL;
    const hsize_t starts[] = {first_row, first_column},
                  counts[] = {block.rows, block.columns ? block.columns : 1};
    const hid_t dataset = open_dataset(file, path), stored = H5Dget_type(dataset);
    const hid_t pair = complex_type(stored);
    const hid_t wanted = pair >= 0 ? pair : irf_hdf5_memory_type(file, block.type);
    if ((pair >= 0) != (block.type == IRF_HDF5_COMPLEX))
        irf_hdf5_refuse(file, path,
                        pair >= 0 ? "has the wrong type: it must be real"
                                  : "has the wrong type: it must be complex");
    void *data =
        irf_hdf5_usable(file) ? allocate_block(file, path, counts, H5Tget_size(wanted)) : NULL;
    if (data && block.rows > 0 && !read_block(dataset, wanted, starts, counts, data)) {
        irf_hdf5_refuse(file, path,
                        "cannot be read: it is damaged, or compressed by a filter other than gzip");
        irf_release(data);
        data = NULL;
    }
    irf_hdf5_drop(pair);
    irf_hdf5_drop(stored);
    irf_hdf5_drop(dataset);
    return data;
}

void *irf_hdf5_get(irf_hdf5 *file, const char *path, irf_hdf5_type type, irf_hdf5_shape *shape)
{
    const irf_hdf5_shape found = irf_hdf5_get_shape(file, path);
    void *data =
        irf_hdf5_get_block(file, path, (irf_hdf5_shape){type, found.rows, found.columns}, 0, 0);
    if (shape)
        *shape = data ? found : (irf_hdf5_shape){0};
    return data;
}
