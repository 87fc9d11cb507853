#include "io/containers/hdf5_state.h"

#include "base/error.h"
#include "base/memory.h"

irf_hdf5 *irf_hdf5_new(const char *name)
{
    irf_hdf5 *file = irf_allocate(1, sizeof *file);
    if (!file)
        return NULL;
    /* Failures come back as statuses; HDF5 would also print its stack. */
    (void)H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    (void)snprintf(file->name, sizeof file->name, "%s", name);
    file->id = H5I_INVALID_HID;
    file->complex_type = H5Tcreate(H5T_COMPOUND, sizeof(irf_complex));
    if (H5Tinsert(file->complex_type, "r", 0, H5T_NATIVE_DOUBLE) < 0 ||
        H5Tinsert(file->complex_type, "i", sizeof(double), H5T_NATIVE_DOUBLE) < 0)
        (void)irf_out_of_memory(&file->failure);
    return file;
}

void irf_hdf5_refuse(irf_hdf5 *file, const char *what, const char *problem)
{
    if (irf_hdf5_usable(file))
        irf_set_error(&file->failure, IRF_INVALID, "%s: %s %s", file->name, what, problem);
}

/* Any call clears the stack of errors, which the caller may need. */
static hid_t drop_access(hid_t access, hid_t opened)
{
    const hid_t errors = H5Eget_current_stack();
    irf_hdf5_drop(access);
    (void)H5Eset_current_stack(errors);
    return opened;
}

hid_t irf_hdf5_on_disk(const char *path)
{
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
#if H5_VERSION_GE(1, 10, 7) && !(H5_VERS_MINOR == 12 && H5_VERS_RELEASE == 0)
    /* Many cluster file systems have no locks. */
    (void)H5Pset_file_locking(access, true, true);
#endif
    return drop_access(access, H5Fopen(path, H5F_ACC_RDONLY, access));
}

hid_t irf_hdf5_in_memory(const irf_hdf5 *file, const void *image, size_t size, hid_t creation)
{
    /* HDF5 tells such files apart by name, and looks for that name on disk, where this cannot be.
     */
    char name[64];
    (void)snprintf(name, sizeof name, "/dev/null/%p", (const void *)file);
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    hid_t id = H5I_INVALID_HID;
    if (H5Pset_fapl_core(access, 1 << 20, false) >= 0) {
        if (!image)
            id = H5Fcreate(name, H5F_ACC_TRUNC, creation, access);
        else if (H5Pset_file_image(access, (void *)image, size) >= 0)
            id = H5Fopen(name, H5F_ACC_RDONLY, access);
    }
    return drop_access(access, id);
}

hid_t irf_hdf5_memory_type(const irf_hdf5 *file, irf_hdf5_type type)
{
    if (type == IRF_HDF5_COMPLEX)
        return file->complex_type;
    return type == IRF_HDF5_REAL ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT64;
}

void irf_hdf5_drop(hid_t id)
{
    if (id >= 0)
        (void)H5Idec_ref(id);
}

irf_status irf_hdf5_status(const irf_hdf5 *file, irf_error *error)
{
    if (!file)
        return irf_out_of_memory(error);
    if (error && file->failure.status != IRF_OK)
        *error = file->failure;
    return file->failure.status;
}

void irf_hdf5_close(irf_hdf5 *file)
{
    if (!file)
        return;
    irf_hdf5_drop(file->complex_type);
    irf_hdf5_drop(file->id);
    irf_release(file);
}
