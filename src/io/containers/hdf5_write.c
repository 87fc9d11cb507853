/* HDF5 never writes to disk itself: after a failed write, version 1.10 cannot close the file and
 * crashes at exit. We write its image from memory instead. */
#include "io/containers/hdf5_state.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

static void check(irf_hdf5 *file, bool succeeded, const char *what)
{
    if (!succeeded && irf_hdf5_usable(file))
        irf_set_error(&file->failure, IRF_IO, "HDF5 could not store %s; memory may have run out",
                      what);
}

/* Time stamps would make the bytes differ from run to run. */
static hid_t timeless(hid_t list_class)
{
    const hid_t list = H5Pcreate(list_class);
    (void)H5Pset_obj_track_times(list, false);
    return list;
}

irf_hdf5 *irf_hdf5_create(void)
{
    return irf_hdf5_create_version(IRF_FORMAT_VERSION);
}

irf_hdf5 *irf_hdf5_create_version(int version)
{
    irf_hdf5 *file = irf_hdf5_new("the new HDF5 file");
    if (!irf_hdf5_usable(file))
        return file;
    const hid_t creation = timeless(H5P_FILE_CREATE);
    file->id = irf_hdf5_in_memory(file, NULL, 0, creation);
    irf_hdf5_drop(creation);
    check(file, file->id >= 0, "a new file");
    irf_hdf5_set_integer(file, "/", "format_version", version);
    return file;
}

/* Makes each missing group along the first `length` characters of `path`. */
static void make_groups(irf_hdf5 *file, const char *path, size_t length)
{
    char partial[512];
    check(file, length < sizeof partial, path);
    for (size_t end = 1; end <= length && irf_hdf5_usable(file); end++) {
        if (end < length && path[end] != '/')
            continue;
        memcpy(partial, path, end);
        partial[end] = '\0';
        if (irf_hdf5_has(file, partial, NULL))
            continue;
        const hid_t creation = timeless(H5P_GROUP_CREATE);
        const hid_t group = H5Gcreate2(file->id, partial, H5P_DEFAULT, creation, H5P_DEFAULT);
        check(file, group >= 0, partial);
        irf_hdf5_drop(group);
        irf_hdf5_drop(creation);
    }
}

void irf_hdf5_put(irf_hdf5 *file, const char *path, irf_hdf5_shape shape, const void *data)
{
    const char *slash = strrchr(path, '/');
    make_groups(file, path, slash ? (size_t)(slash - path) : 0);
    if (!irf_hdf5_usable(file))
        return;
    const hsize_t extents[2] = {shape.rows, shape.columns};
    const hid_t type = irf_hdf5_memory_type(file, shape.type);
    const hid_t space = H5Screate_simple(shape.columns ? 2 : 1, extents, NULL);
    const hid_t creation = timeless(H5P_DATASET_CREATE);
    const hid_t dataset =
        H5Dcreate2(file->id, path, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    check(file, dataset >= 0, path);
    if (shape.rows > 0)
        check(file, H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data) >= 0, path);
    irf_hdf5_drop(dataset);
    irf_hdf5_drop(creation);
    irf_hdf5_drop(space);
}

void irf_hdf5_put_reals(irf_hdf5 *file, const char *path, size_t count, const double *data)
{
    irf_hdf5_put(file, path, (irf_hdf5_shape){IRF_HDF5_REAL, count, 0}, data);
}

void irf_hdf5_put_complexes(irf_hdf5 *file, const char *path, size_t count, const irf_complex *data)
{
    irf_hdf5_put(file, path, (irf_hdf5_shape){IRF_HDF5_COMPLEX, count, 0}, data);
}

static void set_attribute(irf_hdf5 *file, const char *object, const char *name, hid_t type,
                          const void *value)
{
    make_groups(file, object, strlen(object));
    if (!irf_hdf5_usable(file))
        return;
    const hid_t owner = H5Oopen(file->id, object, H5P_DEFAULT);
    const hid_t space = H5Screate(H5S_SCALAR);
    const hid_t attribute = H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    check(file, H5Awrite(attribute, type, value) >= 0, name);
    irf_hdf5_drop(attribute);
    irf_hdf5_drop(space);
    irf_hdf5_drop(owner);
}

void irf_hdf5_set_integer(irf_hdf5 *file, const char *object, const char *name, int64_t value)
{
    set_attribute(file, object, name, H5T_NATIVE_INT64, &value);
}

void irf_hdf5_set_real(irf_hdf5 *file, const char *object, const char *name, double value)
{
    set_attribute(file, object, name, H5T_NATIVE_DOUBLE, &value);
}

void irf_hdf5_set_text(irf_hdf5 *file, const char *object, const char *name, const char *value)
{
    /* h5py reads variable-length UTF-8 as str, and other strings as bytes. */
    const hid_t type = H5Tcopy(H5T_C_S1);
    check(file, H5Tset_size(type, H5T_VARIABLE) >= 0 && H5Tset_cset(type, H5T_CSET_UTF8) >= 0,
          name);
    set_attribute(file, object, name, type, &value);
    irf_hdf5_drop(type);
}

irf_status irf_hdf5_write(irf_hdf5 *file, irf_output *output, irf_error *error)
{
    if (!irf_hdf5_usable(file))
        return irf_hdf5_status(file, error);
    const ssize_t size =
        H5Fflush(file->id, H5F_SCOPE_GLOBAL) < 0 ? -1 : H5Fget_file_image(file->id, NULL, 0);
    void *image = size > 0 ? irf_allocate_uncleared((size_t)size, 1) : NULL;
    const irf_status status = image && H5Fget_file_image(file->id, image, (size_t)size) == size
                                  ? irf_output_write(output, image, (size_t)size, error)
                                  : irf_out_of_memory(error);
    irf_release(image);
    return status;
}

irf_status irf_hdf5_save(irf_hdf5 *file, const char *path, irf_error *error)
{
    irf_output output;
    irf_status status = irf_output_open(&output, path, error);
    if (status == IRF_OK)
        status = irf_hdf5_write(file, &output, error);
    return irf_output_finish(&output, status, error);
}
